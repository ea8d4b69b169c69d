//! `.pawlak` files: formulas with their data, and the larger programs of chapters VIII to XII.
//!
//! A text becomes a [`Document`] of statements, which with its data becomes [`Code`].

mod code;
mod compile;
mod convert;
mod document;
mod extent;
mod format;
pub(super) mod inputs;
mod lines;
mod lower;
mod outline;
mod run;
mod step;
mod tape;

use self::code::Code;
pub use self::convert::Batch;
use self::document::Document;
pub use self::extent::Extent;
use super::{Datum, Formula, Spelling};
use crate::address::program::Program;
use crate::base::console::{Console, Outcome};
use crate::base::diagnostics::{Diagnostic, Severity, Sources, Span};
use crate::languages::{Companion, Given};

/// A name, where it stands.
type Word = (String, Span);

struct Source {
    text: String,
    span: Span,
    document: Document,
    code: Code,
}

/// `spelling` holds where the text names no other.
pub fn read_program(
    text: &str,
    span: Span,
    spelling: Spelling,
    given: &Given,
) -> Result<Box<dyn Companion>, Vec<Diagnostic>> {
    let document = Document::read(text, span, spelling, has_tape(given))?;
    let code = compile::compile(&document, given)?;
    Ok(Box::new(Source { text: text.to_owned(), span, document, code }))
}

fn has_tape(given: &Given) -> bool {
    let is_data = |text| inputs::Inputs::of_text(text).is_ok_and(|inputs| !inputs.tape.is_empty());
    !given.tables.is_empty() || given.settings.iter().any(is_data)
}

impl Companion for Source {
    fn warnings(&self) -> Vec<Diagnostic> {
        let Code { missing, shortage, .. } = &self.code;
        let as_warning =
            |each: &Diagnostic| Diagnostic { severity: Severity::Warning, ..each.clone() };
        missing.iter().chain(shortage).map(as_warning).collect()
    }

    fn doubts(&self) -> Vec<Diagnostic> {
        self.code.surplus.iter().cloned().collect()
    }

    fn run(&self, console: &mut Console, _: &mut Sources) -> Outcome {
        run::run(&self.code, console)
    }

    fn lower(&self) -> Result<Program, Vec<Diagnostic>> {
        lower::lower(&self.code)
    }

    fn is_translated(&self) -> bool {
        false
    }

    fn format(&self) -> String {
        format::format(&self.document, &self.text, self.span)
    }
}

fn is_name(word: &str) -> bool {
    word.starts_with(char::is_lowercase)
        && word.chars().all(|it| it.is_lowercase() || it.is_ascii_digit() || it == '_')
}

/// The data of a formula in no particular order, with the arguments of its calls.
fn leaves(formula: &Formula) -> impl Iterator<Item = &Datum> {
    let mut waiting: Vec<_> = formula.tree.leaves().map(|(_, datum)| datum).collect();
    std::iter::from_fn(move || {
        let datum = waiting.pop()?;
        if let Datum::Call(call) = datum {
            waiting.extend(call.arguments.iter().map(|(argument, _)| argument));
        }
        Some(datum)
    })
}

#[cfg(test)]
mod tests;
