//! The loops that a machine could count: natural loops that are one stretch of instructions.

use std::ops::RangeInclusive;

use super::flow::{graph, places};
use crate::base::graph::{Dominators, Loops};
use crate::passes::code::{Action, Instruction, Label};

/// Control enters only by falling into the label at `head`, and goes back to it only at `latch`.
pub struct Region {
    pub label: Label,
    pub head: usize,
    pub latch: usize,
    /// The instructions before the latch that may leave the loop or stop the machine.
    pub exits: Vec<usize>,
    /// From the head on, whether an instruction runs just once in every pass that comes so far.
    is_steady: Vec<bool>,
}

impl Region {
    /// The labels that head the natural loops, those of inner loops first.
    pub fn heads(code: &[Instruction]) -> Vec<Label> {
        let graph = graph(code);
        let mut loops = Loops::of(&graph, &Dominators::of(&graph)).all;
        loops.sort_by_key(|found| found.latches.iter().copied().min());
        loops.iter().filter_map(|found| code[found.header].action.label()).collect()
    }

    pub fn at(code: &[Instruction], label: Label) -> Option<Self> {
        let places = places(code);
        let head = places[&label];
        let latch = code.iter().rposition(|one| one.action.targets().contains(&label))?;
        let is_inside = |index| (head..=latch).contains(&index);
        let (mut exits, mut is_steady) = (Vec::new(), vec![true; latch.checked_sub(head)? + 1]);
        for (from, Instruction { action, .. }) in code.iter().enumerate() {
            match action {
                Action::Entry(_) | Action::JumpVia { .. } if is_inside(from) => return None,
                Action::Halt | Action::Fail(_) if is_inside(from) => exits.push(from),
                _ => {}
            }
            for to in action.targets().iter().map(|label| places[label]).filter(|_| from != latch) {
                match (is_inside(from), is_inside(to)) {
                    (false, false) => {}
                    (true, false) => exits.push(from),
                    (true, true) if to != head => {
                        is_steady[from.min(to) - head..=from.max(to) - head].fill(false);
                    }
                    _ => return None,
                }
            }
        }
        Some(Self { label, head, latch, exits, is_steady })
    }

    pub fn span(&self) -> RangeInclusive<usize> {
        self.head..=self.latch
    }

    pub fn is_steady(&self, index: usize) -> bool {
        self.is_steady[index - self.head]
    }

    /// Whether an instruction is sure to run once the loop is entered.
    pub fn is_reached(&self, index: usize) -> bool {
        self.is_steady(index) && self.exits.first().is_none_or(|&exit| index < exit)
    }
}
