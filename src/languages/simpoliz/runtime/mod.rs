//! What SIMPOLIZ programs need: tapes, print formats, and an interpreter for those that change
//! their own operations. Routines and cases are marked as in ADPL's.

use crate::address::program::Program;
use crate::address::syntax;
use crate::base::diagnostics::{Diagnostic, Sources};

pub fn program() -> Result<Program, Vec<Diagnostic>> {
    let text = concat!(
        include_str!("tape.adr"),
        include_str!("print.adr"),
        include_str!("cells.adr"),
        include_str!("interpreter.adr"),
    );
    syntax::read(text, Sources::default().add("runtime", text).span)
}
