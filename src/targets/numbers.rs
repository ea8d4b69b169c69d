//! How a machine's cells hold the numbers of generated code.

use super::emulator::{Address, Emulator, Word};
use crate::address::program::Number;
use crate::passes::code::legend::Words;
use crate::passes::code::{Literal, Operand, Reals};

/// The two representations. The word of all zeros is 0 in both.
pub trait Numbers: Emulator {
    /// The bits of a native fraction. Its sign is the bit above them.
    const FRACTION_BITS: u32;

    const SIGN: Word = 1 << Self::FRACTION_BITS;

    /// The bits below the units of a whole number, which is a sign and a magnitude.
    const SPARE_BITS: u32 = 0;

    /// The word for the nearest real.
    fn encode_real(real: f64) -> Word;

    fn real(word: Word) -> f64;

    /// The word for a number in the machine's range; for a real, the nearest.
    fn encode(number: Number) -> Word {
        match number {
            Number::Whole(whole) => {
                let magnitude = whole.unsigned_abs() << Self::SPARE_BITS;
                if whole < 0 { Self::SIGN | magnitude } else { magnitude }
            }
            Number::Real(real) => Self::encode_real(real),
        }
    }

    fn whole(word: Word) -> i64 {
        let magnitude = ((word % Self::SIGN) >> Self::SPARE_BITS) as i64;
        if word & Self::SIGN == 0 { magnitude } else { -magnitude }
    }

    /// The address that names the whole cell at a location, if there is such a cell.
    fn cell_address(location: usize) -> Option<Address> {
        (location < Self::CELLS).then_some(location as Address)
    }

    /// As [`Self::encode`], for either way of holding reals.
    fn encode_as(number: Number, reals: Reals) -> Word {
        let (Number::Real(real), Reals::Fixed) = (number, reals) else {
            return Self::encode(number);
        };
        let one: Word = 1 << Self::FRACTION_BITS;
        let magnitude = ((real.abs() * one as f64).round() as Word).min(one - 1);
        if real < 0.0 && magnitude > 0 { one | magnitude } else { magnitude }
    }

    /// The word of an operand, if that is known before memory is laid out.
    fn known(operand: Operand, reals: Reals) -> Option<Word> {
        match operand {
            Operand::Literal(Literal::Number(number)) => Some(Self::encode_as(number, reals)),
            _ => None,
        }
    }

    /// A word read as a native fraction.
    fn fraction(word: Word) -> f64 {
        let one: Word = 1 << Self::FRACTION_BITS;
        let magnitude = (word % one) as i64;
        (if word & one == 0 { magnitude } else { -magnitude }) as f64 / one as f64
    }
}

const DOUBLE_BIAS: i32 = f64::MAX_EXP - 1;

/// Exact, which `powi` does not promise.
pub fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + DOUBLE_BIAS) as u64) << (f64::MANTISSA_DIGITS - 1))
}

/// The nearest magnitude with a mantissa from ½ up to 1, and its exponent. A half goes away from
/// zero, a real that is too large gives the largest, and one that is too small gives none.
pub fn round(real: f64, mantissa_bits: u32, largest_exponent: i32) -> Option<(Word, i32)> {
    // Rounding the bits of a double carries into its exponent where it has to.
    let dropped = f64::MANTISSA_DIGITS - mantissa_bits;
    let largest = (power_of_two(largest_exponent).to_bits() >> dropped) - 1;
    let rounded = ((real.abs().to_bits() + (1 << (dropped - 1))) >> dropped).min(largest);
    let leading_one = 1 << (mantissa_bits - 1);
    let exponent = (rounded / leading_one) as i32 - DOUBLE_BIAS + 1;
    (exponent >= -largest_exponent).then_some((leading_one | (rounded % leading_one), exponent))
}

/// A machine's memory, as a legend reads it.
pub struct Memory<'a, M>(pub &'a M);

impl<M: Numbers> Words for Memory<'_, M> {
    fn whole(&self, word: Word) -> i64 {
        M::whole(word)
    }

    fn real(&self, word: Word) -> f64 {
        M::real(word)
    }

    fn fraction(&self, word: Word) -> f64 {
        M::fraction(word)
    }

    fn cell(&self, location: usize) -> Option<Word> {
        M::cell_address(location).map(|address| self.0.examine(address))
    }
}
