//! Where the parts of a tree stand in the text.
//!
//! Facts are kept by span, so a tree that holds a piece of text twice has positions of its own.

use crate::address::program::Program;
use crate::base::diagnostics::{Diagnostic, Span};

pub struct Origins<'s> {
    text: &'s str,
    whole: Span,
    /// For each position in a copy of the tree, the one in the text. Empty if there is no copy.
    positions: Vec<u32>,
    /// Each procedure of the copy that is one of several versions, after those inside it, and the
    /// calls in the text that lead to it.
    versions: Vec<(Span, Vec<Span>)>,
}

impl<'s> Origins<'s> {
    /// For the tree that is read from `text`, which lies at `whole`.
    pub fn of_text(text: &'s str, whole: Span) -> Self {
        Self { text, whole, positions: Vec::new(), versions: Vec::new() }
    }

    /// A position that follows all others of the copy.
    pub fn add_position(&mut self, in_text: u32) -> u32 {
        if self.positions.is_empty() {
            self.positions.push(Span::NONE.start);
        }
        self.positions.push(in_text);
        self.positions.len() as u32 - 1
    }

    pub fn add_version(&mut self, in_copy: Span, calls: impl Iterator<Item = Span>) {
        const SHOWN: usize = 4;
        let calls: Vec<_> = calls.take(SHOWN).collect();
        self.versions.extend((!calls.is_empty()).then_some((in_copy, calls)));
    }

    pub fn in_text(&self, span: Span) -> Span {
        let position = |at: u32| self.positions.get(at as usize).copied().unwrap_or(at);
        Span { start: position(span.start), end: position(span.end) }
    }

    pub fn text_at(&self, span: Span) -> &'s str {
        let Span { start, end } = self.in_text(span);
        &self.text[(start - self.whole.start) as usize..(end - self.whole.start) as usize]
    }

    /// Moves a diagnostic about the tree to the text.
    pub fn restored(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.span = self.in_text(diagnostic.span);
        diagnostic.related.iter_mut().for_each(|(span, _)| *span = self.in_text(*span));
        diagnostic
    }

    /// Also says which version of a procedure an error is in.
    pub fn restored_with_calls(&self, error: Diagnostic) -> Diagnostic {
        let version = self.versions.iter().find(|(version, _)| version.holds(error.span));
        let mut error = self.restored(error);
        let calls = version.into_iter().flat_map(|(_, calls)| calls);
        error.related.extend(calls.map(|&call| (call, "in this call".to_owned())));
        error
    }

    /// Moves a program that was written from the tree to the text.
    pub fn restore(&self, program: &mut Program) {
        if !self.positions.is_empty() {
            program.spans_mut(&mut |span| *span = self.in_text(*span));
        }
    }
}
