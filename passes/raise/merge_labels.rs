//! Aims all the jumps to a line at one of its labels, the user's if it has one, and drops the rest.
//! ```text --to free
//! style restricted        │ M ... P{'a < 0} M
//! M ... N ... P{'a < 0} N │
//! ```
//! Later passes can then tell two targets apart by name. A label stays if a computed jump may reach
//! it, or if it has several words.

use rustc_hash::FxHashMap;

use super::label_uses::drop_unused_labels;
use crate::address::program::{FormulaKind, Label, Program, Target};
use crate::passes::writer::drop_empty_lines;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "merge-labels",
    summary: "leaves each line the one label that jumps need",
    removes: &[],
    run: Run::Infallible(merge_labels),
};

fn merge_labels(program: &mut Program) {
    drop_empty_lines(program);
    let is_invented =
        |label: &Label| matches!(label, Label::Name(name) if program.names.is_invented(*name));
    let mut chosen = FxHashMap::default();
    for line in &program.lines {
        let labels = || line.labels.iter().map(|mark| mark.label);
        if let Some(best) = labels().min_by_key(is_invented) {
            chosen.extend(labels().map(|label| (label, best)));
        }
    }
    program.walk_formulas_mut(&mut |formula| {
        if let FormulaKind::Jump(Target::Label(label)) = &mut formula.kind {
            *label = chosen[label];
        }
    });
    drop_unused_labels(program);
}
