//! What is wrong or doubtful in the text of an Address program.
//!
//! Loading may add to a program, so these read the text again, and speak of it as it is written.

use super::lint;
use crate::address::program::{self, Promise, Style};
use crate::address::syntax;
use crate::base::diagnostics::{Diagnostic, Sources, Span};

/// The likely slips of a text that lies at `span`, and all that a style does not allow in it.
pub fn written(text: &str, span: Span, style: Option<Style>) -> Vec<Diagnostic> {
    let (mut program, syntax_errors) = syntax::salvage(text, span);
    let mut found = if syntax_errors.is_empty() {
        lint::warnings(&program)
    } else {
        lint::warnings_of_fragment(&program)
    };
    if let Some(style) = style {
        let accumulator = program.header.accumulator().unwrap_or_else(|| program.names.intern("S"));
        let accumulator = style.has_accumulator().then_some(accumulator);
        found.extend(program::style_errors(&program, Promise { style, accumulator }));
    }
    found
}

/// All the warnings about a valid program, for a view that shows them itself.
pub fn first_file_warnings(sources: &Sources) -> Vec<Diagnostic> {
    let Some(file) = sources.files().first() else { return Vec::new() };
    let (written, _) = syntax::salvage(&file.text, file.span);
    [lint::look_alikes(&written), lint::warnings(&written)].concat()
}
