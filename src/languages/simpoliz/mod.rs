//! SIMPOLIZ 64, the reverse-Polish language of the Setun (Zhogolev and Lebedeva, 1965).

mod generate;

pub use generate::generate;

use super::{Companion, Given};
use crate::diagnostics::{Diagnostic, Span};

pub fn read(
    _text: &str,
    span: Span,
    _given: &Given,
) -> Result<Box<dyn Companion>, Vec<Diagnostic>> {
    Err(Diagnostic::error(span, "PLACEHOLDER").into())
}
