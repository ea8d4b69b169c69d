//! The arithmetic unit: words of a sign and a 40-bit fraction.

use crate::targets::emulator::Word;

pub const FRACTION_BITS: u32 = 40;
pub const WORD_BITS: u32 = FRACTION_BITS + 1;
pub const SIGN: Word = 1 << FRACTION_BITS;
pub const MAGNITUDE: Word = SIGN - 1;

/// The adder keeps this many bits below the word, and loses what is shifted past them.
const GUARD_BITS: u32 = 5;

/// A longer shift clears the magnitude.
const LONGEST_SHIFT: Word = 63;

#[inline]
pub fn is_negative(word: Word) -> bool {
    word & SIGN != 0
}

#[inline]
pub fn signed(negative: bool, magnitude: Word) -> Word {
    Word::from(negative) << FRACTION_BITS | magnitude
}

/// In units of the lowest bit.
#[inline]
pub fn value(word: Word) -> i64 {
    let magnitude = (word & MAGNITUDE) as i64;
    if is_negative(word) { -magnitude } else { magnitude }
}

/// The place of a word in the machine's order, where −0 is below +0.
#[inline]
pub fn rank(word: Word) -> i64 {
    value(word) - i64::from(is_negative(word))
}

/// A result cut to the word, and whether that lost its top bit.
#[derive(Clone, Copy, Debug)]
pub struct Sum {
    pub word: Word,
    pub overflows: bool,
}

impl Sum {
    #[inline]
    fn new(negative: bool, total: i64) -> Self {
        let magnitude = total.unsigned_abs();
        Self { word: signed(negative, magnitude & MAGNITUDE), overflows: magnitude > MAGNITUDE }
    }
}

/// A sum of zero is −0, unless both terms are +0.
#[inline]
pub fn add(x: Word, y: Word) -> Sum {
    let total = value(x) + value(y);
    Sum::new(total <= 0 && x | y != 0, total)
}

/// A difference of zero is always −0.
#[inline]
pub fn subtract(x: Word, y: Word) -> Sum {
    let total = value(x) - value(y);
    Sum::new(total <= 0, total)
}

/// x + |y|, with the sign of y.
#[inline]
pub fn add_to_magnitude(x: Word, y: Word) -> Sum {
    Sum::new(is_negative(y), value(x) + value(y & MAGNITUDE))
}

/// Adds a shifted copy of y for each bit of x.
#[inline]
pub fn multiply(x: Word, y: Word, rounded: bool) -> Word {
    let (mut bits, term) = (x & MAGNITUDE, (y & MAGNITUDE) << GUARD_BITS);
    let mut total = Word::from(rounded) << (GUARD_BITS - 1);
    while bits != 0 && bits.trailing_zeros() + term.trailing_zeros() < FRACTION_BITS {
        total += term >> (FRACTION_BITS - bits.trailing_zeros());
        bits &= bits - 1;
    }
    // The copies that are left lose nothing, so they can be added at once.
    total += ((u128::from(bits) * u128::from(term)) >> FRACTION_BITS) as Word;
    (x ^ y) & SIGN | total >> GUARD_BITS
}

/// Divides without restoring, by ever shorter copies of y. There is no quotient from 1 up.
#[inline]
pub fn divide(x: Word, y: Word) -> Option<Word> {
    let (dividend, divisor, sign) = (x & MAGNITUDE, y & MAGNITUDE, (x ^ y) & SIGN);
    if dividend >= divisor {
        return None;
    }
    if divisor.is_power_of_two() {
        return Some(sign | dividend << (FRACTION_BITS - divisor.ilog2()));
    }
    let mut term = (divisor << GUARD_BITS) as i64;
    let mut remainder = (dividend << GUARD_BITS) as i64 - term;
    let mut quotient = 0;
    for _ in 0..FRACTION_BITS {
        term >>= 1;
        remainder += if remainder < 0 { term } else { -term };
        quotient = quotient << 1 | Word::from(remainder >= 0);
    }
    Some(sign | quotient)
}

/// Shifts all 41 bits: left for a positive count, right for a negative one.
#[inline]
pub fn shift(count: Word, word: Word) -> Word {
    let distance = count & LONGEST_SHIFT;
    match (is_negative(count), count & MAGNITUDE > LONGEST_SHIFT) {
        (false, false) => word << distance & (SIGN | MAGNITUDE),
        (true, false) => word >> distance,
        (false, true) => 0,
        (true, true) => word >> distance & SIGN,
    }
}

/// The count of places, which is negative, and the word with its top digit set.
#[inline]
pub fn normalize(word: Word) -> (Word, Word) {
    let places = (word & MAGNITUDE).checked_ilog2().map_or(0, |top| FRACTION_BITS - 1 - top);
    (signed(true, places.into()), word & SIGN | (word & MAGNITUDE) << places)
}

/// The nearest fraction to a sign and ten 4-bit digits, if they are all decimal.
pub fn from_decimal(word: Word) -> Option<Word> {
    let digits: u128 = format!("{:X}", word & MAGNITUDE).parse().ok()?;
    let one = 10u128.pow(FRACTION_BITS / 4);
    Some(word & SIGN | (((digits << FRACTION_BITS) + one / 2) / one) as Word)
}
