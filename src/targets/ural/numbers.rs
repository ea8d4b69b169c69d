//! Whole numbers and reals in a long cell.
//!
//! A whole number counts units of 2⁻³⁴. The low half of an address is then a distance in short
//! cells, ready for operation 30, and one bit is left over for exact halves.
//!
//! A real has the format of the book's translator (Yushchenko, chapter V): from the top, a sign,
//! 28 bits of mantissa from ½ up to 1, the sign of the exponent and 6 bits of exponent.

use super::Ural;
use super::instruction::LONG;
use super::word::{FRACTION_BITS, MAGNITUDE, is_negative, signed};
use crate::targets::emulator::{Address, Emulator, Word};
use crate::targets::numbers::{Numbers, power_of_two, round};

pub const WHOLE_BITS: u32 = FRACTION_BITS - 1;
pub const MANTISSA_BITS: u32 = 28;
pub const LARGEST_EXPONENT: i32 = 63;

const EXPONENT_BITS: u32 = FRACTION_BITS - MANTISSA_BITS;
const EXPONENT_SIGN: Word = 1 << (EXPONENT_BITS - 1);

impl Numbers for Ural {
    const FRACTION_BITS: u32 = FRACTION_BITS;
    const SPARE_BITS: u32 = FRACTION_BITS - WHOLE_BITS;

    /// Rounds as the routines do, and like them writes an exponent of zero as −0.
    fn encode_real(real: f64) -> Word {
        let Some((mantissa, exponent)) = round(real, MANTISSA_BITS, LARGEST_EXPONENT) else {
            return 0;
        };
        let exponent_sign = if exponent <= 0 { EXPONENT_SIGN } else { 0 };
        signed(
            real < 0.0,
            mantissa << EXPONENT_BITS | exponent_sign | Word::from(exponent.unsigned_abs()),
        )
    }

    fn real(word: Word) -> f64 {
        let mantissa = ((word & MAGNITUDE) >> EXPONENT_BITS) as i64;
        let exponent = (word & (EXPONENT_SIGN - 1)) as i32;
        let exponent = if word & EXPONENT_SIGN == 0 { exponent } else { -exponent };
        let mantissa = if is_negative(word) { -mantissa } else { mantissa };
        mantissa as f64 * power_of_two(exponent - MANTISSA_BITS as i32)
    }

    fn cell_address(location: usize) -> Option<Address> {
        (location < Self::CELLS / 2).then(|| LONG + 2 * location as Address)
    }
}
