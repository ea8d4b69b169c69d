//! Which lines lead to each label.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::program::{FormulaKind, Label, Line, Program, Target};

/// The jumps and calls of a program that has no relative jumps and no replacements.
pub struct Jumps {
    /// The line that each label marks.
    lines: FxHashMap<Label, usize>,
    /// The lines that name each label as a target, in order.
    sources: FxHashMap<Label, Vec<usize>>,
    /// The lines whose target only a run can tell, in order.
    computed: Vec<usize>,
    taken: FxHashSet<Label>,
}

impl Jumps {
    pub fn of(program: &Program) -> Self {
        let (mut sources, mut computed) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        for (index, line) in program.lines.iter().enumerate() {
            for formula in &line.formulas {
                formula.walk(&mut |formula| {
                    if let FormulaKind::Jump(target) | FormulaKind::Call { callee: target, .. } =
                        &formula.kind
                    {
                        match target {
                            Target::Label(label) => sources.entry(*label).or_default().push(index),
                            Target::Computed(_) => computed.push(index),
                        }
                    }
                });
            }
        }
        let taken = if computed.is_empty() { Vec::new() } else { program.taken_labels() };
        let lines = program.marks().map(|(line, mark)| (mark.label, line)).collect();
        Self { lines, sources, computed, taken: taken.into_iter().collect() }
    }

    pub fn line_of(&self, label: Label) -> usize {
        self.lines[&label]
    }

    /// How many jumps and calls name a label.
    pub fn count(&self, label: Label) -> usize {
        self.sources.get(&label).map_or(0, Vec::len)
    }

    /// Whether a computed jump or call may reach a label.
    pub fn is_taken(&self, label: Label) -> bool {
        self.taken.contains(&label)
    }

    /// Whether one of the lines `from` may go to a label of `line`.
    pub fn lead_to(&self, line: &Line, from: Range<usize>) -> bool {
        let any_within = |sources: &Vec<usize>| {
            let first = sources.partition_point(|&source| source < from.start);
            sources.get(first).is_some_and(|source| from.contains(source))
        };
        line.labels.iter().any(|mark| {
            self.sources.get(&mark.label).is_some_and(any_within)
                || (self.is_taken(mark.label) && any_within(&self.computed))
        })
    }
}
