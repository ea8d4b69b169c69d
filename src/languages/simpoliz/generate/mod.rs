use crate::diagnostics::{Diagnostic, Sources, Span};
use crate::languages::Generated;
use crate::machines::Options;
use crate::program::Program;

pub fn generate(_: &Program, _: &Sources, _: &Options) -> Result<Generated, Vec<Diagnostic>> {
    Err(Diagnostic::error(Span::NONE, "PLACEHOLDER").into())
}
