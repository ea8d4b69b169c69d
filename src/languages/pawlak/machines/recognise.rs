//! Reads a formula whose notation or order was not named, where only one reading is possible.

use super::data::lines;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::pawlak::{Dialect, Form, Formula, Notation, Spelling};

/// `usual` are the dialects of the machine, and `form` says which form a notation would be in.
pub fn recognise(
    (text, span): (&str, Span),
    spelling: Spelling,
    usual: &[Dialect],
    form: impl Fn(Notation) -> Form,
) -> Result<Formula, Diagnostic> {
    let has_brackets = has_brackets(text);
    let fits = |dialect: &Dialect| {
        let is_bracketed = dialect.notation == Notation::Bracketed;
        // Nearly any row of symbols is some tree in J2, so a slip would pass for one.
        let is_likely =
            dialect.notation != Notation::ParenthesisFree && (is_bracketed || !has_brackets);
        spelling.notation.map_or(is_likely, |notation| notation == dialect.notation)
            && spelling.order.is_none_or(|order| order == dialect.order)
    };
    let mut readings = Readings::default();
    let (own, foreign) =
        Dialect::all().filter(fits).partition::<Vec<_>, _>(|it| usual.contains(it));
    for dialects in [own, foreign] {
        for dialect in dialects {
            let form = spelling.form.unwrap_or_else(|| form(dialect.notation));
            readings.add(dialect, Formula::read(text, span, dialect, Some(form)), span)?;
        }
        if let Some(formula) = readings.formula {
            return Ok(formula);
        }
    }
    Err(match readings.error {
        Some((dialect, error)) if spelling.notation.is_none() && !has_brackets => {
            error.with_note(format!("it was read as {dialect}; `--from` names another notation"))
        }
        Some((_, error)) => error,
        None => Diagnostic::error(Span::NONE, spelling.dialect().err().unwrap_or_default()),
    })
}

/// Whether a formula has any outside its constants, which may be propositions.
pub fn has_brackets(text: &str) -> bool {
    let is_bracketed = |line: &str| {
        line.split('[').any(|part| part.rsplit(']').take(1).any(|it| it.contains('(')))
    };
    lines(text, Span::NONE).any(|(line, _)| !line.contains('=') && is_bracketed(line))
}

#[derive(Default)]
struct Readings {
    formula: Option<Formula>,
    /// That of the reading which came furthest.
    error: Option<(Dialect, Diagnostic)>,
}

impl Readings {
    fn add(
        &mut self,
        dialect: Dialect,
        reading: Result<Formula, Diagnostic>,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let progress = |dialect: Dialect, error: &Diagnostic| match dialect.starts_with_root() {
            true => span.end.saturating_sub(error.span.end),
            false => error.span.start.saturating_sub(span.start),
        };
        match (reading, &self.formula) {
            (Ok(formula), None) => self.formula = Some(formula),
            (Ok(formula), Some(first)) if shape(first) != shape(&formula) => {
                let message =
                    format!("this is one formula in {} and another in {dialect}", first.dialect);
                let help = format!("say which, as in `--from \"{}\"`", first.dialect);
                return Err(Diagnostic::error(span, message).with_help(help));
            }
            (Err(error), _)
                if self.error.as_ref().is_none_or(|(other, best)| {
                    progress(dialect, &error) > progress(*other, best)
                }) =>
            {
                self.error = Some((dialect, error));
            }
            _ => {}
        }
        Ok(())
    }
}

/// Where the nodes of the tree stand in the text.
fn shape(Formula { tree, .. }: &Formula) -> Vec<Span> {
    tree.postfix().into_iter().map(|id| tree.span(id)).collect()
}
