//! Counts what needs each label, while a pass removes jumps.

use rustc_hash::FxHashMap;

use crate::address::program::{Label, Line, Program};
use crate::passes::analysis::Jumps;

pub struct LabelUses(FxHashMap<Label, usize>);

impl LabelUses {
    pub fn of(program: &Program) -> Self {
        let jumps = Jumps::of(program);
        let is_value = |label| match label {
            // Several words are a name only as long as they are a label.
            Label::Name(name) if !program.names.is_one_word(name) => true,
            _ => jumps.is_taken(label),
        };
        let values = program.marks().map(|(_, mark)| (mark.label, is_value(mark.label).into()));
        let mut uses: FxHashMap<_, usize> = values.collect();
        program.walk_formulas(&mut |formula| {
            formula.labels(&mut |label| *uses.entry(label).or_default() += 1);
        });
        Self(uses)
    }

    /// Notes that one jump to a label is gone.
    pub fn release(&mut self, label: Label) {
        self.0.entry(label).and_modify(|uses| *uses -= 1);
    }

    pub fn drop_unused(&self, line: &mut Line) {
        line.labels.retain(|mark| self.0[&mark.label] > 0);
    }
}

/// Drops every label that nothing needs. Loops may be present.
pub fn drop_unused_labels(program: &mut Program) {
    let uses = LabelUses::of(program);
    for line in &mut program.lines {
        uses.drop_unused(line);
    }
    program.lines.retain(|line| !line.is_empty());
}
