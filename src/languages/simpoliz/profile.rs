//! The limits of the Setun's system, and ours for the programs that need more.

use super::real;
use crate::base::limits;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Profile {
    #[default]
    Historical,
    Wide,
}

/// The line after `END` that lifts the limits.
pub const WIDE: &str = "PROFILE WIDE";

impl Profile {
    /// Values on the stack at once.
    pub fn stack(self) -> usize {
        self.choose(6, 1_000_000)
    }

    pub fn largest_integer(self) -> i64 {
        self.choose(1093, i64::MAX)
    }

    pub fn largest_real(self) -> f64 {
        self.choose(real::largest(), f64::MAX)
    }

    /// Long cells: all that eight trits can name, less the one whose address reads as `TRUE`.
    pub fn cells(self) -> usize {
        self.choose(2186, limits::CELLS)
    }

    /// The characters of a name that count.
    pub fn name_length(self) -> usize {
        self.choose(4, usize::MAX)
    }

    /// Codes in a string, with its shifts and its stop.
    pub fn string_length(self) -> usize {
        self.choose(150, limits::FILE_BYTES)
    }

    /// The trits of a syllable below its tag.
    pub fn trits(self) -> u32 {
        self.choose(8, 42)
    }

    #[inline]
    pub fn holds(self, integer: i64) -> bool {
        self == Self::Wide || integer.unsigned_abs() <= Self::Historical.largest_integer() as u64
    }

    /// The nearest real that a long word holds, unless the number is too large.
    pub fn round(self, number: f64) -> Option<f64> {
        match self {
            Self::Historical => real::round(number, real::LONG),
            Self::Wide => number.is_finite().then_some(number),
        }
    }

    /// What is wrong with one value more than the stack holds.
    pub fn overflow(self) -> String {
        match self {
            Self::Historical => "stack overflow: a seventh value does not fit".to_owned(),
            Self::Wide => format!("stack overflow: more than {} values", self.stack()),
        }
    }

    /// What to say to one who has met a limit.
    pub fn advice(self) -> Option<String> {
        (self == Self::Historical).then(|| format!("a line `{WIDE}` after `END` lifts the limit"))
    }

    fn choose<T>(self, historical: T, wide: T) -> T {
        if self == Self::Historical { historical } else { wide }
    }
}
