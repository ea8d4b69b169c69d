//! The routines that all machines share, written in the Address language.
//!
//! The cells in a routine's header are its parameters, in order, and their values only show the
//! kind: a real, a whole number ≥ 0, or any whole number. Its results are what it returns. The
//! plan gives its constants their values, and makes the lines with labels such as `undefined` stop
//! the machine. A routine uses only sends and `P{…} label`, and no operation that needs another.

use crate::address::program::Program;
use crate::address::syntax;
use crate::base::diagnostics::{Diagnostic, Sources};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Routine {
    Quotient,
    RealDivision,
    Nearest,
    CheckWholeSum,
    CheckRealSum,
    Shift,
    WholePower,
    RealPower,
    SquareRoot,
    Sine,
    Arctangent,
    Logarithm,
    Exponential,
    FixedMultiple,
    FixedShare,
    FixedSquareRoot,
    FixedSine,
    FixedHalfCosine,
    FixedArctangent,
    FixedLogarithm,
    FixedExponential,
}

impl Routine {
    pub fn program(self) -> Result<Program, Vec<Diagnostic>> {
        let text = match self {
            Self::Quotient => include_str!("quotient.adr"),
            Self::RealDivision => include_str!("real-division.adr"),
            Self::Nearest => include_str!("nearest.adr"),
            Self::CheckWholeSum => {
                concat!("'x = -1; 'y = -1; 'z = -1\n", include_str!("check-sum.adr"))
            }
            Self::CheckRealSum => {
                concat!("'x = 0.5; 'y = 0.5; 'z = 0.5\n", include_str!("check-sum.adr"))
            }
            Self::Shift => include_str!("shift.adr"),
            Self::WholePower => include_str!("whole-power.adr"),
            Self::RealPower => include_str!("real-power.adr"),
            Self::SquareRoot => include_str!("square-root.adr"),
            Self::Sine => include_str!("sine.adr"),
            Self::Arctangent => include_str!("arctangent.adr"),
            Self::Logarithm => include_str!("logarithm.adr"),
            Self::Exponential => include_str!("exponential.adr"),
            Self::FixedMultiple => include_str!("fixed/multiple.adr"),
            Self::FixedShare => include_str!("fixed/share.adr"),
            Self::FixedSquareRoot => include_str!("fixed/square-root.adr"),
            Self::FixedSine => include_str!("fixed/sine.adr"),
            Self::FixedHalfCosine => include_str!("fixed/half-cosine.adr"),
            Self::FixedArctangent => include_str!("fixed/arctangent.adr"),
            Self::FixedLogarithm => include_str!("fixed/logarithm.adr"),
            Self::FixedExponential => include_str!("fixed/exponential.adr"),
        };
        syntax::read(text, Sources::default().add("runtime", text).span)
    }
}
