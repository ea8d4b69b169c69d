//! Which lines lead to each label.

use std::ops::{Bound, Range, RangeBounds};

use super::{LineId, Stretch};
use crate::address::program::{FormulaKind, Label, LabelMap, Program, Target};
use crate::base::lists::Lists;

/// The jumps and calls of a program that has no relative jumps and no replacements.
pub struct Jumps {
    labels: LabelMap<Marked>,
    /// The lines that name a label of each line as a target, in order.
    sources: Lists<LineId>,
    /// The lines that the labels on each line lead to.
    targets: Lists<LineId>,
    /// The lines whose target only a run can tell, in order.
    computed: Vec<LineId>,
    /// Whether those may reach each line.
    taken: Vec<bool>,
}

struct Marked {
    line: LineId,
    /// How many jumps and calls name the label.
    count: u32,
    is_taken: bool,
}

impl Jumps {
    pub fn of(program: &Program) -> Self {
        Self::with_taken(program, || program.taken_labels())
    }

    pub(super) fn with_taken(program: &Program, taken_labels: impl FnOnce() -> Vec<Label>) -> Self {
        let mut labels = LabelMap::default();
        let (mut named, mut computed) = (Vec::new(), Vec::new());
        for (id, line) in LineId::all(&program.lines).iter().zip(&program.lines) {
            for mark in &line.labels {
                *labels.slot(mark.label) = Some(Marked { line: id, count: 0, is_taken: false });
            }
            for formula in &line.formulas {
                formula.walk(&mut |formula| {
                    if let FormulaKind::Jump(target) | FormulaKind::Call { callee: target, .. } =
                        &formula.kind
                    {
                        match target {
                            Target::Label(label) => named.push((*label, id)),
                            Target::Computed(_) => computed.push(id),
                        }
                    }
                });
            }
        }
        let resolve = |(label, source)| {
            let marked = labels.slot(label).as_mut()?;
            marked.count += 1;
            Some((marked.line, source))
        };
        let ways: Vec<_> = named.into_iter().filter_map(resolve).collect();
        let targets = Lists::of(program.lines.len(), ways.iter().map(|&(to, from)| (from, to)));
        let sources = Lists::of(program.lines.len(), ways);
        let mut taken = vec![false; program.lines.len()];
        for label in if computed.is_empty() { Vec::new() } else { taken_labels() } {
            if let Some(marked) = labels.slot(label) {
                (marked.is_taken, taken[marked.line]) = (true, true);
            }
        }
        Self { labels, sources, targets, computed, taken }
    }

    /// Whether a label marks a line.
    pub fn has(&self, label: Label) -> bool {
        self.labels.get(label).is_some()
    }

    pub fn line_of(&self, label: Label) -> LineId {
        self.labels.get(label).expect("a valid program has every label that it names").line
    }

    /// How many jumps and calls name a label.
    pub fn count(&self, label: Label) -> usize {
        self.labels.get(label).map_or(0, |marked| marked.count as usize)
    }

    /// Whether a computed jump or call may reach a label.
    pub fn is_taken(&self, label: Label) -> bool {
        self.labels.get(label).is_some_and(|marked| marked.is_taken)
    }

    /// The lines that a line's jumps and calls name.
    pub fn targets(&self, line: LineId) -> &[LineId] {
        &self.targets[line]
    }

    /// Whether a line names a label above it.
    pub fn goes_back(&self, line: LineId) -> bool {
        self.targets(line).iter().any(|&target| target < line)
    }

    /// The lines that a computed jump or call may reach.
    pub fn taken_lines(&self) -> impl Iterator<Item = LineId> {
        (0..self.taken.len()).map(LineId::new).filter(|&line| self.taken[line])
    }

    /// Whether any jump or call may go to a line.
    pub fn enter(&self, line: LineId) -> bool {
        !self.sources[line].is_empty() || self.taken[line]
    }

    /// Whether one of the lines `from` may go to a label of `line`.
    pub fn lead_to(&self, line: LineId, from: impl RangeBounds<LineId>) -> bool {
        let is_above = |source: &LineId| matches!(from.start_bound(), Bound::Included(first) if source < first);
        let any_within = |sources: &[LineId]| {
            sources.get(sources.partition_point(is_above)).is_some_and(|it| from.contains(it))
        };
        any_within(&self.sources[line]) || (self.taken[line] && any_within(&self.computed))
    }

    /// Whether any line but those `inside` may go to a label of `line`.
    pub fn enter_from_outside(&self, line: LineId, inside: Range<LineId>) -> bool {
        self.lead_to(line, ..inside.start) || self.lead_to(line, inside.end..)
    }
}
