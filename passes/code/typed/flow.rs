//! Where each instruction leads, and which work cells are live.

use rustc_hash::FxHashMap;

use super::Code;
use crate::base::graph::{FlowGraph, Liveness, Node, Uses};
use crate::passes::code::{Action, Cell, Instruction, Label, Work};

/// The index of each label.
pub fn places(code: &[Instruction]) -> FxHashMap<Label, usize> {
    code.iter().enumerate().filter_map(|(index, one)| Some((one.action.label()?, index))).collect()
}

/// A node for each instruction. Its jumps come first among its successors.
pub fn graph(code: &[Instruction]) -> FlowGraph {
    let places = &places(code);
    FlowGraph::new(code.iter().enumerate().map(|(index, Instruction { action, .. })| {
        let next = (action.falls_through() && index + 1 < code.len()).then_some(index + 1);
        action.targets().iter().filter_map(|label| places.get(label).copied()).chain(next)
    }))
}

impl Code {
    pub fn liveness(&self) -> Liveness<Work> {
        self.liveness_with(|index| self.instructions[index].action.work_read().collect())
    }

    /// For a selector that reads fewer cells from memory than the actions name. `reads` gives them
    /// for the index of an action.
    pub fn liveness_with(&self, reads: impl Fn(usize) -> Vec<Work>) -> Liveness<Work> {
        let mut uses = Uses::default();
        for (index, Instruction { action, .. }) in self.instructions.iter().enumerate() {
            let read = match action {
                // The legend reads the results after a halt.
                Action::Halt => self.data.result_cells().filter_map(Cell::work).collect(),
                _ => reads(index),
            };
            let node = Node::new(index);
            uses.reads.extend(read.into_iter().map(|work| (node, work)));
            uses.writes.extend(action.destination().and_then(Cell::work).map(|work| (node, work)));
        }
        Liveness::of(graph(&self.instructions), &uses)
    }
}
