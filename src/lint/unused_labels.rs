//! Labels that nothing names.

use rustc_hash::FxHashSet;

use super::flow::Flow;
use crate::diagnostics::Diagnostic;
use crate::program::{Item, Label};

/// Leaves out the label that starts the text, which is its title, and lines that are not reached.
pub fn unused_labels(flow: &Flow, reached: &[bool]) -> Vec<Diagnostic> {
    let program = flow.outline.program;
    if flow.is_library() {
        return Vec::new();
    }
    let mut used: FxHashSet<Label> = program.taken_labels().into_iter().collect();
    used.retain(|label| flow.computes_labels || matches!(label, Label::Name(_)));
    program.walk_formulas(&mut |formula| formula.labels(&mut |label| used.extend([label])));
    let warning = |(index, item): (usize, &Item)| match item {
        Item::Mark(mark) if reached[index] && !used.contains(&mark.label) => {
            let label = mark.label.text(&program.names);
            Some(Diagnostic::warning(mark.span, format!("the label `{label}` is never used")))
        }
        _ => None,
    };
    flow.outline.items.iter().enumerate().skip(1).filter_map(warning).collect()
}
