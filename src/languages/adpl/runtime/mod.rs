//! What ADPL programs need: its memory, pointers, lists and ways to print.
//!
//! A comment starts each routine. A predicate that compares with `real` or `least_pointer` is a case
//! for such values, and is left out of a program that makes none.

use crate::address::program::Program;
use crate::address::syntax;
use crate::base::diagnostics::{Diagnostic, Sources};

pub fn program() -> Result<Program, Vec<Diagnostic>> {
    let text = concat!(
        include_str!("memory.adr"),
        include_str!("pointers.adr"),
        include_str!("print.adr"),
    );
    syntax::read(text, Sources::default().add("runtime", text).span)
}
