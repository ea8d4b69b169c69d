//! The errors with which generated code stops.

use std::fmt;

use crate::passes::code::Footprint;

/// Why a machine stops short. It displays as the message of a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Reason {
    Overflow,
    /// A real of the text is too large or too small.
    OutOfRange,
    DivisionByZero,
    /// An operation has no value for its operands.
    Undefined,
    LargeAngle,
    NoSuchLabel,
    NoSuchCompound,
    NoSuchCell,
    /// This `(*)` sequence is full.
    Exhausted(String),
    /// This name, which has no known extent, is indexed.
    NoExtent(String),
    ConcreteAddress,
    /// A `(*)` sequence at concrete addresses is full.
    ConcreteExhausted,
    DigitsLost,
    UnitsLost,
    NotAFraction,
    NumberLikeName,
    FarAddress,
    SumOfNames,
    /// One of the last three, where the code does not tell which.
    Ambiguous,
    /// The program's own words, from a jump to `error_…`.
    Stated(String),
}

impl Reason {
    /// Whether the message of a stop, which is all that an image keeps of it, tells of a limit of
    /// the machine, where the interpreter would go on.
    pub fn is_limit(message: &str) -> bool {
        let name = message.split('`').nth(1).unwrap_or_default();
        let limits = [
            Self::Overflow,
            Self::OutOfRange,
            Self::LargeAngle,
            Self::NoSuchCompound,
            Self::Exhausted(name.to_owned()),
            Self::NoExtent(name.to_owned()),
            Self::ConcreteAddress,
            Self::ConcreteExhausted,
            Self::DigitsLost,
            Self::UnitsLost,
            Self::NotAFraction,
            Self::NumberLikeName,
            Self::FarAddress,
            Self::SumOfNames,
            Self::Ambiguous,
        ];
        limits.iter().any(|limit| limit.to_string() == message)
    }

    /// Whether a stop or a refusal with this message would not happen with more memory.
    pub fn is_lack_of_memory(message: &str) -> bool {
        let name = message.split('`').nth(1).unwrap_or_default();
        let stops =
            [Self::Exhausted(name.to_owned()), Self::ConcreteAddress, Self::ConcreteExhausted];
        message.starts_with(Footprint::TOO_LARGE)
            || stops.iter().any(|stop| stop.to_string() == message)
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Overflow => "overflow: the result is too large for the machine",
            Self::OutOfRange => "a number is out of the range of the machine's reals",
            Self::DivisionByZero => "division by zero",
            Self::Undefined => "the operation has no value for these operands",
            Self::LargeAngle => "the machine cannot reduce an angle past 1.6e6 accurately",
            Self::NoSuchLabel => "the jump goes to a value that labels no line",
            Self::NoSuchCompound => "the machine has no word for this compound label",
            Self::NoSuchCell => "the value is not the address of a cell that was ever set",
            Self::Exhausted(name) => {
                return write!(formatter, "the machine has no more memory for `{name}`");
            }
            Self::NoExtent(name) => {
                return write!(
                    formatter,
                    "`{name}` is indexed, but no `array` line gives its size"
                );
            }
            Self::ConcreteAddress => "the machine has no cell for this concrete address",
            Self::ConcreteExhausted => "the machine's memory has run out",
            Self::DigitsLost => "a whole number has too many digits to be kept among reals",
            Self::UnitsLost => "a real is too large for the machine to know its last digits",
            Self::NotAFraction => {
                "overflow: a whole number is kept among reals, but is not a fraction"
            }
            Self::NumberLikeName => "a number kept among names is too like one to tell them apart",
            Self::FarAddress => "an address lies too far from its name to tell it from others",
            Self::SumOfNames => "a machine cannot print or compare a sum or a multiple of names",
            Self::Ambiguous => {
                "the machine cannot tell this result from others: it is a sum of names, an \
                 address far from its name, or a number too like a name"
            }
            Self::Stated(words) => words,
        })
    }
}
