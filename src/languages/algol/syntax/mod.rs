//! Reads ALGOL 60 with Sharonov's words, in whichever spelling a text uses.
//!
//! [`spelling`] tells from the text how its keywords are marked, [`scan`] turns it into tokens
//! that no longer depend on that, and [`grammar`] builds the tree.
//!
//! It has no pest grammar: one would be needed for each spelling, and pest stops at the first
//! error, while a program is one nested block and cannot be parsed a line at a time.

mod grammar;
mod layout;
mod scan;
mod spelling;
mod symbol;
#[cfg(test)]
mod tests;
mod token;

use super::tree::Statement;
use crate::base::diagnostics::{Diagnostic, Span};
use grammar::Reading;
use spelling::Spelling;

/// Reads a text that lies at `span`. The warnings are of slips that leave no trace in the tree.
pub fn parse(text: &str, span: Span) -> Result<(Statement, Vec<Diagnostic>), Vec<Diagnostic>> {
    read(text, span).map(|reading| (reading.program, reading.warnings))
}

/// Indents a program by its structure, and changes nothing else.
pub fn format(text: &str, span: Span) -> Result<String, Vec<Diagnostic>> {
    read(text, span).map(|reading| layout::indent(text, span, &reading))
}

/// Plain keywords are taken to be in one case, which leaves `Step` free as a name.
/// A text that makes no sense that way gets a second reading, with keywords in any case.
fn read(text: &str, span: Span) -> Result<Reading, Vec<Diagnostic>> {
    let read_in = |spelling| grammar::read(text, span, scan::scan(text, span, spelling));
    let spelling = Spelling::of(text);
    read_in(spelling).or_else(|errors| match spelling.in_any_case().map(read_in) {
        Some(Ok(reading)) => Ok(reading),
        Some(Err(others)) if others[0].span.start > errors[0].span.start => Err(others),
        _ => Err(errors),
    })
}
