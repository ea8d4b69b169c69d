//! Whole numbers count units of the last bit, and reals are the machine's own.
//!
//! Generated code never makes −0, so every number has just one word.

use super::Minsk;
use super::real::{self, LARGEST_EXPONENT, MANTISSA_BITS};
use super::word::{self, MAGNITUDE_BITS, signed};
use crate::address::program::Number;
use crate::targets::emulator::{Address, Emulator, Word};
use crate::targets::numbers::{Numbers, power_of_two};

impl Numbers for Minsk {
    const FRACTION_BITS: u32 = MAGNITUDE_BITS;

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
        let (digits, scale) = real::unpack(word);
        digits as f64 * power_of_two(scale)
    }

    fn cell_address(location: usize) -> Option<Address> {
        (location < Self::CELLS).then_some(location as Address)
    }
}

/// The nearest real, where a half goes away from zero.
fn encode_real(real: f64) -> Word {
    let fits = |&exponent: &i32| real.abs() < power_of_two(exponent);
    let exponent = (-LARGEST_EXPONENT..LARGEST_EXPONENT).find(fits).unwrap_or(LARGEST_EXPONENT);
    let scale = exponent - MANTISSA_BITS as i32;
    let largest = (1 << MANTISSA_BITS) - i128::from(exponent == LARGEST_EXPONENT);
    let digits = ((real / power_of_two(scale)).round() as i128).clamp(-largest, largest);
    real::pack(digits, scale).expect("the digits are in range")
}
