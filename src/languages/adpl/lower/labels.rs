//! The labels that a line can see: those of its copy, if an `R` made it, then those of its scope.

use rustc_hash::FxHashMap;

use super::super::scopes::{MAIN, unknown_label};
use super::super::tree::{Line, Word};
use super::Lowering;
use crate::address::build::Writer;
use crate::address::program::{Label, Name};
use crate::base::diagnostics::{Diagnostic, Span};

#[derive(Clone, Copy)]
pub struct Marked {
    pub name: Name,
    /// Of the lines with one label, ADPL goes to the last. This is its place.
    span: Span,
    /// The parameters on the line.
    pub arity: usize,
}

pub type Labels<'a> = FxHashMap<&'a str, Marked>;

pub fn declare<'a>(labels: &mut Labels<'a>, line: &Line<'a>, writer: &mut Writer) {
    let arity = if line.starts_subprogram() { line.statements.len() } else { 0 };
    for label in &line.labels {
        let name = labels.get(label.it).map_or_else(|| writer.name_like(label.it), |it| it.name);
        labels.insert(label.it, Marked { name, span: label.span, arity });
    }
}

impl Lowering<'_, '_> {
    /// Marks the next line, unless a later one has the same label.
    pub(super) fn mark(&mut self, line: &Line) {
        let scope = if line.starts_subprogram() { MAIN } else { self.scope };
        let labels = self.copies.last().unwrap_or(&self.labels[scope]);
        for label in &line.labels {
            if let Some(marked) = labels.get(label.it).filter(|it| it.span == label.span) {
                self.writer.label(Label::Name(marked.name), label.span);
            }
        }
    }

    pub(super) fn jump(&mut self, label: &Word) {
        let message = match self.visible(label.it) {
            Some(Marked { name, arity: 0, .. }) => {
                return self.at(label.span, |this| this.writer.jump(name));
            }
            Some(_) => format!("`{}` is a subprogram, and must be called with `Pg`", label.it),
            None => return self.report_missing(label),
        };
        self.errors.push(Diagnostic::error(label.span, message));
    }

    /// What `&label` stands for.
    pub(super) fn referred(&mut self, label: &Word) -> Option<Marked> {
        self.visible(label.it).or_else(|| self.subprogram(label))
    }

    /// What `Pg label` calls.
    pub(super) fn subprogram(&mut self, label: &Word) -> Option<Marked> {
        let marked = self.labels[MAIN].get(label.it).copied();
        if marked.is_none() {
            self.report_missing(label);
        }
        marked
    }

    fn visible(&self, label: &str) -> Option<Marked> {
        let mut outwards = self.copies.iter().rev().chain([&self.labels[self.scope]]);
        outwards.find_map(|labels| labels.get(label).copied())
    }

    fn report_missing(&mut self, label: &Word) {
        if self.errors.len() >= crate::base::limits::ERRORS {
            return;
        }
        let error = unknown_label(label);
        self.errors.push(match self.labels.iter().find_map(|labels| labels.get(label.it)) {
            Some(other) => error.with_related(other.span, "this one is out of reach").with_note(
                "a subprogram has its own labels, and ends at the first `Ret` alone on a line",
            ),
            None => error,
        });
    }
}
