//! What programs from the Ф-language need: printing, and codes that are wider than a cell.
//! Routines are marked as in ADPL's.

use crate::address::program::Program;
use crate::address::syntax;
use crate::base::diagnostics::{Diagnostic, Sources};

pub fn program() -> Result<Program, Vec<Diagnostic>> {
    let text = concat!(
        include_str!("print.adr"),
        include_str!("fields.adr"),
        include_str!("arithmetic.adr"),
    );
    syntax::read(text, Sources::default().add("runtime", text).span)
}
