//! Labels that nothing names.

use rustc_hash::FxHashSet;

use crate::address::program::{Flow, Label};
use crate::base::diagnostics::Diagnostic;

/// Leaves out the first line, whose label is a title, lines that are not reached, and those that
/// are used by another of their labels.
pub fn unused_labels(flow: &Flow, reached: &[bool]) -> Vec<Diagnostic> {
    let program = flow.outline.program;
    if flow.is_library() {
        return Vec::new();
    }
    let mut used: FxHashSet<Label> = program.taken_labels().into_iter().collect();
    used.retain(|label| flow.computes_labels || matches!(label, Label::Name(_)));
    program.walk_formulas(&mut |formula| formula.labels(&mut |label| used.extend([label])));
    let mut warnings = Vec::new();
    for (index, line) in program.lines.iter().enumerate().skip(1) {
        if reached[flow.outline.line_start(index)]
            && !line.labels.iter().any(|mark| used.contains(&mark.label))
        {
            warnings.extend(line.labels.iter().map(|mark| {
                let label = mark.label.text(&program.names);
                Diagnostic::warning(mark.span, format!("the label `{label}` is never used"))
            }));
        }
    }
    warnings
}
