//! Ternary floating point: `m × 3^p`, with `0.5 < |m| < 1.5` and `|p| ≤ 40`.
//!
//! A real is kept as the double nearest to it, which has three times the digits to spare.

/// The trits of the mantissa in a long word.
pub const LONG: i32 = 13;

/// Those left in a short word after the tag and the exponent.
pub const SHORT: i32 = 4;

const LARGEST_EXPONENT: i32 = 40;

/// `3^n` for every `n` that scales a mantissa.
const POWERS: [f64; 56] = {
    let (mut powers, mut exponent) = ([0.0; 56], 0);
    while exponent < powers.len() {
        powers[exponent] = 3u128.pow(exponent as u32) as f64;
        exponent += 1;
    }
    powers
};

/// The largest real of a long word.
pub fn largest() -> f64 {
    scale(scale(0.5, LONG) - 0.5, LARGEST_EXPONENT - (LONG - 1))
}

/// The nearest real with a mantissa of so many trits. Too small a number becomes zero.
pub fn round(number: f64, trits: i32) -> Option<f64> {
    let size = number.abs();
    if size.is_nan() || size >= scale(1.5, LARGEST_EXPONENT) {
        return None;
    }
    if size <= scale(0.5, -LARGEST_EXPONENT) {
        return Some(0.0);
    }
    let exponent = ((2.0 * size).log2() / 3f64.log2()).floor() as i32;
    let unit = exponent - (trits - 1);
    // A first trit of 1 is followed by no less than all −1, and no more than all +1.
    let (least, most) = (scale(0.5, trits - 1) + 0.5, scale(0.5, trits) - 0.5);
    let mantissa = scale(size, -unit).round().clamp(least, most);
    Some(scale(mantissa, unit).copysign(number))
}

fn scale(number: f64, exponent: i32) -> f64 {
    let power = POWERS[exponent.unsigned_abs() as usize];
    if exponent < 0 { number / power } else { number * power }
}
