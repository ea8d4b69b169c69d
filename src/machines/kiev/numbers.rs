//! Whole numbers and reals in a word.
//!
//! A whole number counts units of 2⁻⁴⁰. A real has, from the top, a sign, 32 bits of mantissa from
//! ½ up to 1, and 8 bits of exponent plus 128. So one mask gives a signed fraction and another a
//! count for a shift, and zero has a lower exponent than any other number.

use super::Kiev;
use super::word::{self, FRACTION_BITS, signed};
use crate::machines::emulator::{Address, Emulator, Word};
use crate::machines::numbers::Numbers;
use crate::program::Number;

pub const MANTISSA_BITS: u32 = 32;
pub const LARGEST_EXPONENT: i32 = BIAS - 1;

const EXPONENT_BITS: u32 = FRACTION_BITS - MANTISSA_BITS;
const EXPONENT: Word = (1 << EXPONENT_BITS) - 1;
const BIAS: i32 = 1 << (EXPONENT_BITS - 1);

impl Numbers for Kiev {
    const FRACTION_BITS: u32 = FRACTION_BITS;

    fn encode(number: Number) -> Word {
        match number {
            Number::Whole(whole) => signed(whole < 0, whole.unsigned_abs()),
            Number::Real(real) => encode_real(real),
        }
    }

    fn whole(word: Word) -> i64 {
        word::value(word)
    }

    fn real(word: Word) -> f64 {
        Self::fraction(word & !EXPONENT) * power_of_two((word & EXPONENT) as i32 - BIAS)
    }

    fn cell_address(location: usize) -> Option<Address> {
        (location < Self::CELLS).then_some(location as Address)
    }
}

const DOUBLE_FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
const DOUBLE_BIAS: i32 = f64::MAX_EXP - 1;

/// Exact, which `powi` does not promise.
fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + DOUBLE_BIAS) as u64) << DOUBLE_FRACTION_BITS)
}

/// Rounds as the routines do.
fn encode_real(real: f64) -> Word {
    // Rounding the bits of a double carries into its exponent where it has to.
    let dropped = f64::MANTISSA_DIGITS - MANTISSA_BITS;
    let largest = (power_of_two(LARGEST_EXPONENT).to_bits() >> dropped) - 1;
    let rounded = ((real.abs().to_bits() + (1 << (dropped - 1))) >> dropped).min(largest);
    let leading_one = 1 << (MANTISSA_BITS - 1);
    let exponent = (rounded / leading_one) as i32 - DOUBLE_BIAS + 1;
    if exponent < -LARGEST_EXPONENT {
        return 0;
    }
    let mantissa = leading_one | (rounded % leading_one);
    signed(real < 0.0, mantissa << EXPONENT_BITS | (exponent + BIAS) as Word)
}
