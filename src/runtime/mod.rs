//! The routines that all machines share, written in the Address language.
//!
//! The cells in a routine's header are its parameters, in order, and their values only show the
//! kind: a real, a whole number ≥ 0, or any whole number. Its results are what it returns. The
//! plan gives its constants their values, and makes the lines with labels such as `undefined` stop
//! the machine. A routine uses only sends and `P{…} label`, and no operation that needs another.

use crate::diagnostics::{Diagnostic, Sources};
use crate::program::Program;
use crate::syntax;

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

/// What ADPL programs need: its memory, pointers, lists and ways to print.
///
/// A comment starts each routine. A predicate that compares with `real` or `least_pointer` is a case
/// for such values, and is left out of a program that makes none.
pub fn adpl() -> Result<Program, Vec<Diagnostic>> {
    let text = concat!(
        include_str!("adpl/memory.adr"),
        include_str!("adpl/pointers.adr"),
        include_str!("adpl/print.adr"),
    );
    syntax::read(text, Sources::default().add("runtime", text).span)
}

/// What SIMPOLIZ programs need: tapes, print formats, and an interpreter for those that change
/// their own operations. Routines and cases are marked as in [`adpl`].
pub fn simpoliz() -> Result<Program, Vec<Diagnostic>> {
    let text = concat!(
        include_str!("simpoliz/tape.adr"),
        include_str!("simpoliz/print.adr"),
        include_str!("simpoliz/cells.adr"),
        include_str!("simpoliz/interpreter.adr"),
    );
    syntax::read(text, Sources::default().add("runtime", text).span)
}

/// What programs from the Ф-language need: printing, and codes that are wider than a cell.
/// Routines are marked as in [`adpl`].
pub fn phi() -> Result<Program, Vec<Diagnostic>> {
    let text = concat!(
        include_str!("phi/print.adr"),
        include_str!("phi/fields.adr"),
        include_str!("phi/arithmetic.adr"),
    );
    syntax::read(text, Sources::default().add("runtime", text).span)
}

/// What ALGOL programs need: arrays whose bounds a run decides, strings, Sharonov's words, and the
/// library of the Mathematisch Centrum. Routines are marked as in [`adpl`]. Those for words read the
/// program's own `spellings`.
pub fn algol(has_words: bool, has_centre: bool) -> Result<Program, Vec<Diagnostic>> {
    const WORDS: &str = concat!(
        include_str!("algol/word-storage.adr"),
        include_str!("algol/word-functions.adr"),
        include_str!("algol/word-relations.adr"),
        include_str!("algol/word-shift.adr"),
        include_str!("algol/word-addresses.adr"),
        include_str!("algol/word-input-output.adr"),
    );
    const CENTRE: &str = concat!(
        include_str!("algol/centre-numbers.adr"),
        include_str!("algol/centre-symbols.adr"),
        include_str!("algol/centre-printer.adr"),
    );
    let for_words = |text| if has_words { text } else { "" };
    let for_centre = |text| if has_centre { text } else { "" };
    let text = [
        include_str!("algol/header.adr"),
        for_words(include_str!("algol/word-header.adr")),
        for_centre(include_str!("algol/centre-header.adr")),
        include_str!("algol/arrays.adr"),
        include_str!("algol/input-output.adr"),
        for_words(WORDS),
        for_centre(CENTRE),
    ]
    .concat();
    syntax::read(&text, Sources::default().add("runtime", text.as_str()).span)
}
