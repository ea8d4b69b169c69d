//! What the transformations did, and why not, for `--remarks`.

use crate::diagnostics::{Diagnostic, Span};

#[derive(Default)]
pub struct Remarks {
    /// The pass that is running.
    pub(super) pass: &'static str,
    made: Vec<(Span, &'static str, String)>,
}

impl Remarks {
    pub fn add(&mut self, span: Span, text: impl Into<String>) {
        self.made.push((span, self.pass, text.into()));
    }

    /// In the order of the source, and each just once.
    pub fn into_diagnostics(mut self) -> Vec<Diagnostic> {
        let mut seen = rustc_hash::FxHashSet::default();
        self.made
            .retain(|(span, _, text)| *span != Span::NONE && seen.insert((*span, text.clone())));
        self.made.sort_by_key(|&(span, ..)| span);
        let remark = |(span, pass, text)| Diagnostic::remark(span, format!("{text} [{pass}]"));
        self.made.into_iter().map(remark).collect()
    }
}
