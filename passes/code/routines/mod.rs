//! The routines that all machines share, written in the Address language.
//!
//! The cells in a routine's header are its parameters, in order, and their values only show the
//! kind: a real, a whole number ≥ 0, or any whole number. Its results are what it returns. Typing
//! gives its constants their values, and makes the lines with labels such as `undefined` stop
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

/// A routine, its name and its text. A header may go before the file's own.
macro_rules! routine {
    ($routine:ident, $name:literal) => {
        routine!($routine, $name, "", $name)
    };
    ($routine:ident, $name:literal, $header:literal, $file:literal) => {
        (Routine::$routine, $name, concat!($header, include_str!(concat!($file, ".adr"))))
    };
}

/// In the order of the variants.
const ROUTINES: [(Routine, &str, &str); 21] = [
    routine!(Quotient, "quotient"),
    routine!(RealDivision, "real-division"),
    routine!(Nearest, "nearest"),
    routine!(CheckWholeSum, "check-sum", "'x = -1; 'y = -1; 'z = -1\n", "check-sum"),
    routine!(CheckRealSum, "check-real-sum", "'x = 0.5; 'y = 0.5; 'z = 0.5\n", "check-sum"),
    routine!(Shift, "shift"),
    routine!(WholePower, "whole-power"),
    routine!(RealPower, "real-power"),
    routine!(SquareRoot, "square-root"),
    routine!(Sine, "sine"),
    routine!(Arctangent, "arctangent"),
    routine!(Logarithm, "logarithm"),
    routine!(Exponential, "exponential"),
    routine!(FixedMultiple, "fixed/multiple"),
    routine!(FixedShare, "fixed/share"),
    routine!(FixedSquareRoot, "fixed/square-root"),
    routine!(FixedSine, "fixed/sine"),
    routine!(FixedHalfCosine, "fixed/half-cosine"),
    routine!(FixedArctangent, "fixed/arctangent"),
    routine!(FixedLogarithm, "fixed/logarithm"),
    routine!(FixedExponential, "fixed/exponential"),
];

impl Routine {
    pub fn name(self) -> &'static str {
        ROUTINES[self as usize].1
    }

    pub fn named(name: &str) -> Option<Self> {
        ROUTINES.iter().find(|routine| routine.1 == name).map(|routine| routine.0)
    }

    pub fn program(self) -> Result<Program, Vec<Diagnostic>> {
        let text = ROUTINES[self as usize].2;
        syntax::read(text, Sources::default().add("runtime", text).span)
    }
}
