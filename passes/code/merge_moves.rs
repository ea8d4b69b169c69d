//! Computes a value straight into the cell that it is then moved to.
//! ```text --to kiev
//! 'x = 1    │ '%0 + 2 ⇒ %2 │ '%0 + 2 ⇒ %1
//! Пч 'x + 2 │ '%2 ⇒ %1     │
//! ```

use super::{Action, Cell, Code, Instruction, Operand};
use crate::base::graph::Node;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "merge-moves",
    summary: "computes a value straight into the cell that it is moved to",
    removes: &[],
    run: Run::TypedInfallible(merge_moves),
};

fn merge_moves(code: &mut Code) {
    let (liveness, takes_indexed) = (code.liveness(), code.architecture.indexing.takes_indexed);
    let mut merged: Vec<Instruction> = Vec::new();
    for (index, instruction) in std::mem::take(&mut code.instructions).into_iter().enumerate() {
        if let Action::Move { from: Operand::Cell(from @ Cell::Work(work)), to } =
            instruction.action
            && let Some(Instruction { action: last, .. }) = merged.last_mut()
            && (!matches!(to, Cell::Indexed { .. }) || takes_indexed(last, code.reals))
            && let Some(earlier) = last.destination_mut()
            && *earlier == from
            && !liveness.is_live_after(Node::new(index), work)
        {
            *earlier = to;
        } else {
            merged.push(instruction);
        }
    }
    code.instructions = merged;
}
