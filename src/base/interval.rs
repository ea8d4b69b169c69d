//! Intervals of numbers, and the arithmetic of those of whole numbers.

use std::ops::{Add, Mul, Neg, Sub};

/// It is far beyond every machine's word.
const ENDLESS: i64 = 1 << 60;

/// The numbers from `low` to `high`. There is at least one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Interval<T = i64> {
    pub low: T,
    pub high: T,
}

pub trait End: Copy + PartialOrd + Neg<Output = Self> {
    /// Stands for no bound.
    const ENDLESS: Self;
}

impl End for i64 {
    const ENDLESS: Self = ENDLESS;
}

impl End for f64 {
    const ENDLESS: Self = Self::INFINITY;
}

impl<T: End> Interval<T> {
    pub const fn new(low: T, high: T) -> Self {
        Self { low, high }
    }

    pub fn contains(self, other: Self) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    /// Gives up each end that `next` lies beyond, so that no loop moves it for ever.
    pub fn widened(self, next: Self) -> Self {
        Self {
            low: if next.low < self.low { -T::ENDLESS } else { self.low },
            high: if next.high > self.high { T::ENDLESS } else { self.high },
        }
    }
}

impl Interval {
    pub const ANY: Self = Self { low: -ENDLESS, high: ENDLESS };
    pub const NATURAL: Self = Self { low: 0, high: ENDLESS };

    pub fn exactly(value: i64) -> Self {
        Self::around([value.into()])
    }

    /// An end that gets anywhere near [`ENDLESS`] may have come from it, and so is no bound.
    fn around<const N: usize>(values: [i128; N]) -> Self {
        let far = i128::from(ENDLESS / 4);
        let (low, high) = (values.iter().min().unwrap_or(&0), values.iter().max().unwrap_or(&0));
        Self {
            low: if *low <= -far { -ENDLESS } else { *low.min(&(far - 1)) as i64 },
            high: if *high >= far { ENDLESS } else { *high.max(&(1 - far)) as i64 },
        }
    }

    /// The number, if there is just one.
    pub fn value(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn meet(self, other: Self) -> Option<Self> {
        let (low, high) = (self.low.max(other.low), self.high.min(other.high));
        (low <= high).then_some(Self { low, high })
    }

    /// Of `div`, if the divisor is positive.
    pub fn quotient(self, divisor: Self) -> Option<Self> {
        let divide = |end: i64, by| if end.abs() == ENDLESS { end } else { end.div_euclid(by) };
        let ends = |end| [divide(end, divisor.low), divide(end, divisor.high)].map(i128::from);
        (divisor.low > 0).then(|| Self::around(ends(self.low)).hull(Self::around(ends(self.high))))
    }

    /// Of `mod`, likewise.
    pub fn remainder(divisor: Self) -> Option<Self> {
        (divisor.low > 0).then(|| Self { low: 0, high: (divisor - Self::exactly(1)).high })
    }
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::around([self.low + other.low, self.high + other.high].map(i128::from))
    }
}

impl Neg for Interval {
    type Output = Self;

    fn neg(self) -> Self {
        Self { low: -self.high, high: -self.low }
    }
}

impl Sub for Interval {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let [a, b, c, d] = [self.low, self.high, other.low, other.high].map(i128::from);
        Self::around([a * c, a * d, b * c, b * d])
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// A number, and a range that holds it.
    fn member() -> impl Strategy<Value = (i64, Interval)> {
        let reach = || prop_oneof![0..4_i64, 0..1_i64 << 58, Just(ENDLESS)];
        let value = prop_oneof![-9..9_i64, -(1_i64 << 62)..1 << 62];
        (value, reach(), reach()).prop_map(|(value, below, above)| {
            (value, Interval::around([value - below, value + above].map(i128::from)))
        })
    }

    fn holds(range: Interval, value: i128) -> bool {
        (range.low == -ENDLESS || value >= range.low.into())
            && (range.high == ENDLESS || value <= range.high.into())
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(2000))]

        #[test]
        fn a_range_holds_every_result((x, xs) in member(), (y, ys) in member()) {
            let (wide_x, wide_y) = (i128::from(x), i128::from(y));
            prop_assert!(holds(xs + ys, wide_x + wide_y));
            prop_assert!(holds(xs - ys, wide_x - wide_y));
            prop_assert!(holds(xs * ys, wide_x * wide_y));
            if let Some((quotients, remainders)) = xs.quotient(ys).zip(Interval::remainder(ys)) {
                prop_assert!(holds(quotients, wide_x.div_euclid(wide_y)));
                prop_assert!(holds(remainders, wide_x.rem_euclid(wide_y)));
            }
        }
    }
}
