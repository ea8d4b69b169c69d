//! Whole numbers and reals in a word.
//!
//! A whole number counts units of 2⁻⁴⁰. A real has, from the top, a sign, 32 bits of mantissa from
//! ½ up to 1, and 8 bits of exponent plus 128. So one mask gives a signed fraction and another a
//! count for a shift, and zero has a lower exponent than any other number.

use super::Kiev;
use super::word::{FRACTION_BITS, signed};
use crate::targets::emulator::Word;
use crate::targets::numbers::{Numbers, power_of_two, round};

pub const MANTISSA_BITS: u32 = 32;
pub const LARGEST_EXPONENT: i32 = BIAS - 1;

const EXPONENT_BITS: u32 = FRACTION_BITS - MANTISSA_BITS;
const EXPONENT: Word = (1 << EXPONENT_BITS) - 1;
const BIAS: i32 = 1 << (EXPONENT_BITS - 1);

impl Numbers for Kiev {
    const FRACTION_BITS: u32 = FRACTION_BITS;

    /// Rounds as the routines do.
    fn encode_real(real: f64) -> Word {
        let Some((mantissa, exponent)) = round(real, MANTISSA_BITS, LARGEST_EXPONENT) else {
            return 0;
        };
        signed(real < 0.0, mantissa << EXPONENT_BITS | (exponent + BIAS) as Word)
    }

    fn real(word: Word) -> f64 {
        Self::fraction(word & !EXPONENT) * power_of_two((word & EXPONENT) as i32 - BIAS)
    }
}
