//! The names that may have no value where they are read, since a loop may make no pass.

use std::collections::BTreeSet;

use crate::languages::pawlak::machines::instruction::Instruction;
use crate::languages::pawlak::source::code::{Action, Cell, Code, Operand, Source, Target};

/// A subprogram sees none of them.
pub fn doubtful_cells(code: &Code) -> BTreeSet<Cell> {
    let mut is_skipped = vec![false; code.cells.len()];
    let mut is_set: Vec<_> = code.cells.iter().map(|(_, first)| first.is_some()).collect();
    // The cells in the order of their first values, and for each open loop that may make no pass,
    // how many there were at its start.
    let (mut set, mut loops) = (Vec::new(), Vec::new());
    let mut doubtful = BTreeSet::new();
    for (action, _) in &code.main {
        let (operands, target): (Vec<&Operand>, _) = match action {
            Action::Compute(instructions, _, target) => {
                (instructions.iter().flat_map(Instruction::data).collect(), Some(*target))
            }
            Action::Move(operand, target) => (vec![operand], Some(*target)),
            Action::Call(_, operands) => (operands.iter().collect(), None),
            Action::Begin { count, .. } => {
                let runs = matches!(&count.0, Source::Value(it) if it.as_whole() > Some(0));
                loops.push((!runs).then_some(set.len()));
                (vec![count], None)
            }
            Action::End => {
                if let Some(Some(start)) = loops.pop() {
                    for cell in set.split_off(start) {
                        (is_set[cell], is_skipped[cell]) = (false, true);
                    }
                }
                continue;
            }
            Action::Advance(..) | Action::Rewind(_) => continue,
        };
        for (source, _) in operands {
            if let Source::Cell(cell) = *source
                && is_skipped[cell]
                && !is_set[cell]
            {
                doubtful.insert(cell);
            }
        }
        if let Some(Target::Cell(cell)) = target
            && !std::mem::replace(&mut is_set[cell], true)
        {
            set.push(cell);
        }
    }
    let results = code.results.iter().map(|&(cell, _)| cell);
    doubtful.extend(results.filter(|&cell| is_skipped[cell] && !is_set[cell]));
    doubtful
}
