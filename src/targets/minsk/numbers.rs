//! Whole numbers count units of the last bit, and reals are the machine's own.
//!
//! Generated code never makes −0, so every number has just one word.

use super::Minsk;
use super::real::{self, LARGEST_EXPONENT, MANTISSA_BITS};
use super::word::MAGNITUDE_BITS;
use crate::targets::emulator::Word;
use crate::targets::numbers::{Numbers, power_of_two};

impl Numbers for Minsk {
    const FRACTION_BITS: u32 = MAGNITUDE_BITS;

    /// The nearest real, where a half goes away from zero.
    fn encode_real(real: f64) -> Word {
        let fits = |&exponent: &i32| real.abs() < power_of_two(exponent);
        let exponent = (-LARGEST_EXPONENT..LARGEST_EXPONENT).find(fits).unwrap_or(LARGEST_EXPONENT);
        let scale = exponent - MANTISSA_BITS as i32;
        let largest = (1 << MANTISSA_BITS) - i128::from(exponent == LARGEST_EXPONENT);
        let digits = ((real / power_of_two(scale)).round() as i128).clamp(-largest, largest);
        real::pack(digits, scale).expect("the digits are in range")
    }

    fn real(word: Word) -> f64 {
        let (digits, scale) = real::unpack(word);
        digits as f64 * power_of_two(scale)
    }
}
