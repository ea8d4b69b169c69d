//! What the transformations did, and why not, for `--remarks`.

use std::fmt::Display;

use crate::base::diagnostics::{Diagnostic, Span};

/// By default nobody wants them, and none is put into words.
#[derive(Clone, Default)]
pub struct Remarks {
    are_wanted: bool,
    /// The pass that is running.
    pub(super) pass: &'static str,
    made: Vec<(Span, &'static str, String)>,
}

impl Remarks {
    pub fn new(are_wanted: bool) -> Self {
        Self { are_wanted, ..Self::default() }
    }

    pub fn are_wanted(&self) -> bool {
        self.are_wanted
    }

    pub fn add(&mut self, span: Span, text: impl Display) {
        if self.are_wanted {
            self.made.push((span, self.pass, text.to_string()));
        }
    }

    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        let remark = |(span, pass, text)| Diagnostic::remark(span, format!("{text} [{pass}]"));
        self.in_order().map(remark).collect()
    }

    /// The place, the pass and the text of each, in the order of the source, and each just once.
    pub fn in_order(mut self) -> impl Iterator<Item = (Span, &'static str, String)> {
        let mut seen = rustc_hash::FxHashSet::default();
        self.made
            .retain(|(span, _, text)| *span != Span::NONE && seen.insert((*span, text.clone())));
        self.made.sort_by_key(|&(span, ..)| span);
        self.made.into_iter()
    }
}
