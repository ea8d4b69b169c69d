//! The machine's floating point. From the top, a word has a sign, 28 bits of mantissa, an unused
//! bit, the sign of the exponent and 6 bits of exponent.
//!
//! Operands need not be normalised. A result is the exact one, truncated; at the lowest exponent
//! it loses its digits one by one.

use super::word::{Computed, MAGNITUDE, MAGNITUDE_BITS, is_negative, signed};
use crate::targets::emulator::{Fault, Word};

pub const MANTISSA_BITS: u32 = 28;
pub const LARGEST_EXPONENT: i32 = 63;
pub const EXPONENT_FIELD: Word = 0o177;

const EXPONENT_SIGN: Word = 0o100;
const MANTISSA_SHIFT: u32 = MAGNITUDE_BITS - MANTISSA_BITS;

/// The exponent of a real, which is also the count of a shift.
#[inline]
pub fn exponent(word: Word) -> i32 {
    let magnitude = (word & (EXPONENT_SIGN - 1)) as i32;
    if word & EXPONENT_SIGN == 0 { magnitude } else { -magnitude }
}

/// The field for an exponent that is in range.
pub fn exponent_field(exponent: i32) -> Word {
    Word::from(exponent.unsigned_abs()) | if exponent < 0 { EXPONENT_SIGN } else { 0 }
}

pub fn with_exponent(word: Word, exponent: i32) -> Computed {
    if exponent.abs() > LARGEST_EXPONENT {
        return Err(Fault::Overflow);
    }
    Ok((word & !EXPONENT_FIELD) | exponent_field(exponent))
}

/// A real as `digits × 2^scale`.
pub fn unpack(word: Word) -> (i128, i32) {
    let digits = i128::from((word & MAGNITUDE) >> MANTISSA_SHIFT);
    (if is_negative(word) { -digits } else { digits }, exponent(word) - MANTISSA_BITS as i32)
}

/// The word for `digits × 2^scale`, truncated.
pub fn pack(digits: i128, scale: i32) -> Computed {
    let magnitude = digits.unsigned_abs();
    let Some(top) = magnitude.checked_ilog2() else { return Ok(0) };
    let exponent = (scale + top as i32 + 1).max(-LARGEST_EXPONENT);
    let mantissa = match exponent - MANTISSA_BITS as i32 - scale {
        dropped @ 0.. => magnitude.checked_shr(dropped as u32).unwrap_or(0),
        dropped => magnitude << -dropped,
    };
    match mantissa {
        0 => Ok(0),
        _ => with_exponent(signed(digits < 0, (mantissa as Word) << MANTISSA_SHIFT), exponent),
    }
}

pub fn add(a: Word, b: Word) -> Computed {
    /// From this far below, a term can only borrow from the last bit, however small it is.
    const WIDEST_GAP: i32 = 2 * MANTISSA_BITS as i32 + 1;
    let (high, low) = if exponent(a) >= exponent(b) { (a, b) } else { (b, a) };
    let ((high, high_scale), (low, low_scale)) = (unpack(high), unpack(low));
    if high == 0 {
        return pack(low, low_scale);
    }
    let gap = (high_scale - low_scale).min(WIDEST_GAP);
    pack((high << gap) + low, high_scale - gap)
}

pub fn multiply(a: Word, b: Word) -> Computed {
    let ((a, a_scale), (b, b_scale)) = (unpack(a), unpack(b));
    pack(a * b, a_scale + b_scale)
}

pub fn divide(a: Word, b: Word) -> Computed {
    /// Enough for a full mantissa when the dividend has a single bit.
    const EXTRA_BITS: i32 = 2 * MANTISSA_BITS as i32;
    let ((a, a_scale), (b, b_scale)) = (unpack(a), unpack(b));
    let quotient = (a << EXTRA_BITS).checked_div(b).ok_or(Fault::DivisionByZero)?;
    pack(quotient, a_scale - b_scale - EXTRA_BITS)
}
