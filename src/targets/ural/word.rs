//! The Ural's two number codes and its arithmetic (Yushchenko, chapter VI §2 and §5).
//!
//! Memory holds sign and magnitude; the accumulator holds ones' complement.

use crate::targets::emulator::Word;

/// Bits in a short cell, which is also the high or the low half of a long one.
pub const HALF_BITS: u32 = 18;
pub const HALF: Word = (1 << HALF_BITS) - 1;

pub const FRACTION_BITS: u32 = 35;
pub const SIGN: Word = 1 << FRACTION_BITS;
pub const MAGNITUDE: Word = SIGN - 1;

/// The adder's extra low bits, which only multiplication uses.
const GUARD_BITS: u32 = 6;

/// A long word from its sign and its magnitude.
#[inline]
pub const fn signed(negative: bool, magnitude: Word) -> Word {
    if negative { SIGN | magnitude } else { magnitude }
}

#[inline]
pub const fn is_negative(word: Word) -> bool {
    word & SIGN != 0
}

/// The accumulator: a sign, one integer digit and 35 fraction digits, in ones' complement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sum(u64);

impl Sum {
    const BITS: u32 = 37;
    const ONES: u64 = (1 << Self::BITS) - 1;
    /// 2 − 2⁻³⁵.
    const LARGEST: u64 = Self::ONES >> 1;

    #[inline]
    fn new(negative: bool, magnitude: u64) -> Self {
        Self(if negative { magnitude ^ Self::ONES } else { magnitude })
    }

    /// A small whole number in units of bit 19, as operations 15 and 20 leave it.
    pub fn short(negative: bool, magnitude: u64) -> Self {
        Self::new(negative, magnitude << HALF_BITS)
    }

    #[inline]
    pub fn load(word: Word) -> Self {
        Self::new(is_negative(word), word & MAGNITUDE)
    }

    /// The stored sign is bit 36, so an overflowed value is stored with its sign reversed.
    #[inline]
    pub fn store(self) -> Word {
        (self.0 & SIGN) | (self.magnitude() & MAGNITUDE)
    }

    pub fn bits(self) -> u64 {
        self.0
    }

    /// True of −0 too.
    #[inline]
    pub fn is_negative(self) -> bool {
        self.0 > Self::LARGEST
    }

    #[inline]
    pub fn has_overflowed(self) -> bool {
        self.magnitude() > MAGNITUDE
    }

    #[inline]
    fn magnitude(self) -> u64 {
        self.with_sign(false).0
    }

    #[inline]
    pub fn with_sign(self, negative: bool) -> Self {
        Self::new(negative != self.is_negative(), self.0)
    }

    /// The end-around carry makes every zero sum −0, except that of two +0.
    #[inline]
    pub fn plus(self, other: Self) -> Self {
        let sum = self.0 + other.0;
        Self((sum & Self::ONES) + (sum >> Self::BITS))
    }

    /// Adds the partial products of the magnitudes with the guard bits, and rounds on the highest.
    pub fn times(self, factor: Word) -> Self {
        let (multiplicand, mut digits) = (self.magnitude() << GUARD_BITS, factor & MAGNITUDE);
        if digits == 0 {
            return Self::default();
        }
        let mut product = 1 << (GUARD_BITS - 1);
        while digits != 0 {
            product += multiplicand >> (FRACTION_BITS - digits.trailing_zeros());
            digits &= digits - 1;
        }
        Self::new(self.is_negative() != is_negative(factor), product >> GUARD_BITS)
    }

    /// The quotient of the magnitudes, rounded half up, and no more than the accumulator holds.
    pub fn over(self, divisor: Word) -> Self {
        let negative = self.is_negative() != is_negative(divisor);
        match (self.magnitude(), divisor & MAGNITUDE) {
            (0, 0) if !negative => Self(Self::LARGEST),
            (0, _) => Self::default(),
            (_, 0) => Self::new(negative, Self::LARGEST),
            (dividend, divisor) => {
                let doubled = (u128::from(dividend) << (FRACTION_BITS + 1)) / u128::from(divisor);
                Self::new(negative, doubled.div_ceil(2).min(Self::LARGEST.into()) as u64)
            }
        }
    }

    /// Shifts all 36 bits of a word by the count in bits 19–24: left for plus, right for minus.
    pub fn shift(self, word: Word) -> Word {
        let count = (self.magnitude() >> HALF_BITS) & 0o77;
        if self.is_negative() { word >> count } else { (word << count) & (SIGN | MAGNITUDE) }
    }

    /// The mantissa, from ½ up to 1 unless it is zero, and the exponent.
    pub fn normalize(self) -> (Word, Self) {
        let magnitude = self.magnitude();
        let (mantissa, exponent) = if magnitude == 0 {
            (0, Self::default())
        } else if self.has_overflowed() {
            (magnitude >> 1, Self::short(false, 1))
        } else {
            let shifts = magnitude.leading_zeros() - MAGNITUDE.leading_zeros();
            (magnitude << shifts, Self::short(shifts > 0, shifts.into()))
        };
        (signed(self.is_negative(), mantissa), exponent)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ONE_HALF: Word = 1 << 34;
    const PLUS_ZERO: Word = 0;
    const MINUS_ZERO: Word = SIGN;

    fn sum(left: Word, right: Word) -> Sum {
        Sum::load(left).plus(Sum::load(right))
    }

    #[test]
    fn only_two_plus_zeros_add_to_plus_zero() {
        assert_eq!(sum(PLUS_ZERO, PLUS_ZERO).store(), PLUS_ZERO);
        for (left, right) in [(0, MINUS_ZERO), (MINUS_ZERO, MINUS_ZERO), (9, SIGN | 9)] {
            assert_eq!(sum(left, right).store(), MINUS_ZERO);
        }
    }

    #[test]
    fn the_carry_goes_around() {
        assert_eq!(sum(9, SIGN | 4).store(), 5);
        assert_eq!(sum(SIGN | 9, SIGN | 4).store(), SIGN | 13);
    }

    #[test]
    fn an_overflowed_sum_is_stored_with_the_other_sign() {
        let (above, below) = (sum(MAGNITUDE, 6), sum(SIGN | MAGNITUDE, SIGN | 6));
        assert!(above.has_overflowed() && !above.is_negative());
        assert!(below.has_overflowed() && below.is_negative());
        assert_eq!((above.store(), below.store()), (SIGN | 5, 5));
    }

    #[test]
    fn products_round_half_away_from_zero() {
        assert_eq!(Sum::load(5).times(ONE_HALF).store(), 3);
        assert_eq!(Sum::load(SIGN | 5).times(ONE_HALF).store(), SIGN | 3);
        assert_eq!(Sum::load(5).times(SIGN | ONE_HALF >> 1).store(), SIGN | 1);
    }

    #[test]
    fn a_zero_factor_in_memory_gives_plus_zero() {
        assert_eq!(Sum::load(SIGN | 5).times(PLUS_ZERO).store(), PLUS_ZERO);
        assert_eq!(Sum::load(5).times(MINUS_ZERO).store(), PLUS_ZERO);
        assert_eq!(Sum::load(PLUS_ZERO).times(SIGN | 5).store(), MINUS_ZERO);
        assert_eq!(Sum::load(MINUS_ZERO).times(SIGN | 5).store(), PLUS_ZERO);
    }

    #[test]
    fn quotients_round_and_zeros_follow_the_book() {
        assert_eq!(Sum::load(1).over(SIGN | 3).store(), SIGN | 0o125252525253);
        assert_eq!(Sum::load(MINUS_ZERO).over(7).store(), PLUS_ZERO);
        assert_eq!(Sum::load(MINUS_ZERO).over(MINUS_ZERO).bits(), 0o777777777777);
        assert_eq!(Sum::load(PLUS_ZERO).over(MINUS_ZERO).bits(), 0);
        assert!(Sum::load(7).over(7).has_overflowed());
    }

    #[test]
    fn shifts_move_the_sign_too() {
        assert_eq!(Sum::short(true, 35).shift(SIGN | 1), 1);
        assert_eq!(Sum::short(false, 35).shift(3), SIGN);
        assert_eq!(Sum::short(false, 64 + 2).shift(3), 12);
    }

    #[test]
    fn normalizing_counts_the_shifts() {
        assert_eq!(Sum::load(SIGN | 1).normalize(), (SIGN | ONE_HALF, Sum::short(true, 34)));
        assert_eq!(sum(ONE_HALF, ONE_HALF).normalize(), (ONE_HALF, Sum::short(false, 1)));
        assert_eq!(Sum::load(MINUS_ZERO).normalize(), (MINUS_ZERO, Sum::default()));
    }
}
