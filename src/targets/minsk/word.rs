//! A word as a sign and 36 bits of magnitude, and the fixed-point operations on it.
//!
//! Results are truncated, and an arithmetic zero is +0.

use crate::targets::emulator::{Fault, Word};

pub const MAGNITUDE_BITS: u32 = 36;
pub const SIGN: Word = 1 << MAGNITUDE_BITS;
pub const MAGNITUDE: Word = SIGN - 1;

pub type Computed = Result<Word, Fault>;

#[inline]
pub fn is_negative(word: Word) -> bool {
    word & SIGN != 0
}

/// Zero takes no sign.
#[inline]
pub fn signed(negative: bool, magnitude: Word) -> Word {
    if negative && magnitude != 0 { SIGN | magnitude } else { magnitude }
}

/// In units of the last bit.
#[inline]
pub fn value(word: Word) -> i64 {
    let magnitude = (word & MAGNITUDE) as i64;
    if is_negative(word) { -magnitude } else { magnitude }
}

#[inline]
pub fn add(a: Word, b: Word) -> Computed {
    let sum = value(a) + value(b);
    if sum.unsigned_abs() > MAGNITUDE {
        return Err(Fault::Overflow);
    }
    Ok(signed(sum < 0, sum.unsigned_abs()))
}

/// The high half of the product.
#[inline]
pub fn multiply(a: Word, b: Word) -> Word {
    let product = u128::from(a & MAGNITUDE) * u128::from(b & MAGNITUDE);
    signed(is_negative(a ^ b), (product >> MAGNITUDE_BITS) as Word)
}

/// The low half of the product, without a sign.
#[inline]
pub fn multiply_low(a: Word, b: Word) -> Word {
    a.wrapping_mul(b) & MAGNITUDE
}

pub fn divide(a: Word, b: Word) -> Computed {
    let (dividend, divisor) = (u128::from(a & MAGNITUDE), u128::from(b & MAGNITUDE));
    match divisor {
        0 => Err(Fault::DivisionByZero),
        _ if dividend >= divisor => Err(Fault::Overflow),
        _ => Ok(signed(is_negative(a ^ b), ((dividend << MAGNITUDE_BITS) / divisor) as Word)),
    }
}

/// Of the magnitudes, with the sign of the divisor.
#[inline]
pub fn remainder(a: Word, b: Word) -> Computed {
    let remainder = (a & MAGNITUDE).checked_rem(b & MAGNITUDE).ok_or(Fault::DivisionByZero)?;
    Ok(signed(is_negative(b), remainder))
}

/// Shifts the bits under `mask`, to the left for a positive count. The others stay.
#[inline]
pub fn shift(word: Word, count: i32, mask: Word) -> Word {
    let moved = if count < 0 { (word & mask) >> -count } else { word << count };
    (word & !mask) | (moved & mask)
}

/// A carry out of the magnitude comes back in at the low end.
pub fn add_cyclic(a: Word, b: Word) -> Word {
    let sum = a + b;
    if sum > MAGNITUDE { (sum - MAGNITUDE) & (SIGN | MAGNITUDE) } else { sum }
}

/// The word with the top bit of its magnitude set, and the number of shifts that took.
pub fn normalize(word: Word) -> (Word, Word) {
    let Some(top) = (word & MAGNITUDE).checked_ilog2() else { return (0, 0) };
    let count = MAGNITUDE_BITS - 1 - top;
    (shift(word, count as i32, MAGNITUDE), count.into())
}
