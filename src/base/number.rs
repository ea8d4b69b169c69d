//! Whole numbers and reals, as a text or an input spells them.

use std::fmt;
use std::hash::{Hash, Hasher};

/// A number as it is written. Reals are finite.
#[derive(Clone, Copy, Debug)]
pub enum Number {
    Whole(i64),
    Real(f64),
}

impl Number {
    pub fn as_f64(self) -> f64 {
        match self {
            Self::Whole(whole) => whole as f64,
            Self::Real(real) => real,
        }
    }

    fn bits(self) -> (bool, u64) {
        match self {
            Self::Whole(whole) => (false, whole as u64),
            Self::Real(real) => (true, real.to_bits()),
        }
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.bits() == other.bits()
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.bits().hash(state);
    }
}

/// As a run prints it: the shortest form that reads back exactly, and no `.0`.
impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Whole(whole) => write!(formatter, "{whole}"),
            Self::Real(real) if real.fract() == 0.0 && real.abs() < 1e16 => {
                write!(formatter, "{}", real as i64)
            }
            Self::Real(real) => write!(formatter, "{real:?}"),
        }
    }
}
