//! The least and the greatest that a number may be, which shows where no check is needed.

use super::super::operation::Operation::{self, *};
use super::super::profile::Profile;
use super::super::types::Type;
use crate::base::interval::Interval;

/// The ends are doubles, so past 2⁵³ they are only near.
pub type Range = Interval<f64>;

impl Range {
    pub const ALL: Self = Self::within(f64::INFINITY);

    pub const fn only(number: f64) -> Self {
        Self::new(number, number)
    }

    pub const fn within(size: f64) -> Self {
        Self::new(-size, size)
    }

    /// All the numbers of a type.
    pub fn of(number: Type, profile: Profile) -> Self {
        match number {
            Type::Real => Self::within(profile.largest_real()),
            _ => Self::within(profile.largest_integer() as f64),
        }
    }

    pub fn has(self, number: f64) -> bool {
        self.low <= number && number <= self.high
    }

    pub fn size(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    /// What is left once a check has kept the number inside another range.
    pub fn kept_in(self, other: Self) -> Self {
        self.map(|end| end.clamp(other.low, other.high))
    }

    pub fn plus(self, other: Self) -> Self {
        Self::new(self.low + other.low, self.high + other.high)
    }

    /// The exact results of an operation on finite ranges. With one operand, both are that.
    pub fn result(operation: Operation, x: Self, y: Self) -> Self {
        match operation {
            Add | IPlus => x.plus(y),
            Subtract | IMin => x.corners(y, |x, y| x - y),
            Multiply | IMul => x.corners(y, |x, y| x * y),
            Divide | IDiv if !y.has(0.0) => x.corners(y, |x, y| x / y),
            IDiv => Self::within(x.size()),
            Inverse => Self::result(Divide, Self::only(1.0), x),
            Power if y.low >= 0.0 => Self::within(x.size().max(1.0).powf(y.high)),
            // Never narrower, since the test of the result is what makes a zero divisor show.
            Divide | Power => Self::ALL,
            RNeg | INeg => Self::new(-x.high, -x.low),
            RAbs | IAbs => Self::new(0.0, x.size()),
            Float1 | Float2 => x,
            // A real that is rounded otherwise may lie across a whole number.
            Entier => Self::new(x.low.floor() - 1.0, x.high.floor() + 1.0),
            Sqrt => x.map(|end| end.max(0.0).sqrt()),
            Exp => x.map(f64::exp),
            Ln => Self::within(-f64::from_bits(1).ln()),
            _ => Self::within(1.0),
        }
    }

    fn map(self, rising: impl Fn(f64) -> f64) -> Self {
        Self::new(rising(self.low), rising(self.high))
    }

    fn corners(self, other: Self, apply: fn(f64, f64) -> f64) -> Self {
        let corners = [self.low, self.high].map(|x| [other.low, other.high].map(|y| apply(x, y)));
        let corners = corners.into_iter().flatten();
        let low = corners.clone().fold(f64::INFINITY, f64::min);
        Self::new(low, corners.fold(f64::NEG_INFINITY, f64::max))
    }
}
