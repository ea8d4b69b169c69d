//! Pawlak's notations and addressless machines (*Organisation of Addressless Machines*, 1965).

mod extended;
mod machines;

pub use extended::generate;

use super::{Companion, Given};
use crate::diagnostics::{Diagnostic, Span};

pub fn read(text: &str, span: Span, given: &Given) -> Result<Box<dyn Companion>, Vec<Diagnostic>> {
    if extended::is_announced_by(text) {
        return Ok(Box::new(extended::read(text, span, given)?));
    }
    Err(Diagnostic::error(span, "PLACEHOLDER").into())
}
