//! What one selection learns for the next: where the accumulator can stand in for a cell.

use std::collections::BTreeMap;

use super::Selector;
use crate::base::graph::Node;
use crate::passes::code::{Action, Cell, Label, LiveCode, Operand, Work};

/// What a selection did.
#[derive(Default)]
pub struct Trace {
    /// The index of the action that it has come to.
    pub action: usize,
    /// The work cells that each action read from memory.
    reads: BTreeMap<usize, Vec<Work>>,
    /// What the accumulator held at every jump to a label.
    arrivals: BTreeMap<Label, Vec<Operand>>,
}

#[derive(Default)]
pub struct Choices {
    /// What the accumulator is to hold whenever control comes to a label.
    carried: BTreeMap<Label, Operand>,
    /// By the index of the action. Until that is known, all results are stored.
    storing: Vec<Storing>,
}

/// When the result of an action goes to its cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Storing {
    AtOnce,
    /// It is the last of a pass, and the next pass has it from the accumulator.
    AfterLoop,
    Never,
}

impl Trace {
    pub fn read(&mut self, work: Work) {
        self.reads.entry(self.action).or_default().push(work);
    }

    pub fn arrive(&mut self, label: Label, held: &[Operand]) {
        let common = self.arrivals.entry(label).or_insert_with(|| held.to_vec());
        common.retain(|operand| held.contains(operand));
    }

    fn brings(&self, label: Label, operand: &Operand) -> bool {
        self.arrivals.get(&label).is_some_and(|held| held.contains(operand))
    }
}

impl Choices {
    pub fn carried(&self, label: Label) -> Option<Operand> {
        self.carried.get(&label).copied()
    }

    pub fn storing(&self, action: usize) -> Storing {
        self.storing.get(action).copied().unwrap_or(Storing::AtOnce)
    }

    /// Carries to each label the lead of the action after it, if every jump brought that.
    pub fn carry(&mut self, typed: &LiveCode, trace: &Trace) {
        for pair in typed.instructions.windows(2) {
            if let Action::Label(label) = pair[0].action {
                let would_lead = |&operand: &Operand| {
                    let selector = Selector { held: vec![operand], ..Selector::default() };
                    selector.lead(&pair[1].action) == Some(operand)
                };
                let mut leads = pair[1].action.operands().filter(would_lead);
                let operand = leads.find(|lead| trace.brings(label, lead));
                self.carried.extend(operand.map(|operand| (label, operand)));
            }
        }
    }

    /// Carrying changes the code, and so what the jumps bring. Tells whether any had to go.
    pub fn drop_unkept(&mut self, trace: &Trace) -> bool {
        let before = self.carried.len();
        self.carried.retain(|&label, operand| trace.brings(label, operand));
        self.carried.len() < before
    }

    pub fn spare_stores(&mut self, typed: &LiveCode, trace: &Trace) {
        let liveness =
            typed.liveness_with(|index| trace.reads.get(&index).cloned().unwrap_or_default());
        let storing = |index: usize| {
            let Some(work) = typed.instructions[index].action.destination().and_then(Cell::work)
            else {
                return Storing::AtOnce;
            };
            let ends_pass = matches!(typed.instructions[index + 1].action, Action::Repeat { .. });
            let head = liveness.graph.successors(Node::new(index + 1)).next();
            if !liveness.is_live_after(Node::new(index), work) {
                Storing::Never
            } else if ends_pass && head.is_some_and(|head| !liveness.is_live_before(head, work)) {
                Storing::AfterLoop
            } else {
                Storing::AtOnce
            }
        };
        self.storing = (0..typed.instructions.len()).map(storing).collect();
    }
}
