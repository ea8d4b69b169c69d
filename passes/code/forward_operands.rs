//! Lets instructions read a cell itself, an indexed one above all, in place of a copy of it.
//! ```text --to kiev -O2
//! 'α = 4, 5, 6   │ 'α[$0+0] ⇒ %2 │ Пч 'α[$0+0] as 0
//! Ц{0 (1) 2 ⇒ i} │ Пч '%2 as 0   │
//! Пч '(α ⊕ 'i)   │               │
//! ```

use super::{Action, Cell, Code, Instruction, Operand, Work};
use crate::base::graph::{Liveness, Node};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "forward-operands",
    summary: "reads a cell itself in place of a copy",
    removes: &[],
    run: Run::TypedInfallible(forward),
};

fn forward(typed: &mut Code) {
    let (liveness, reals) = (typed.liveness(), typed.reals);
    let takes_indexed =
        |action: &Action| (typed.architecture.indexing.takes_indexed)(action, reals);
    let code = &mut typed.instructions;
    let mut needed = vec![true; code.len()];
    for index in 0..code.len() {
        let Action::Move { from: Operand::Cell(original), to: copy @ Cell::Work(work) } =
            code[index].action
        else {
            continue;
        };
        let Some(last) = last_reader(code, &liveness, index, original, work) else { continue };
        let mut changed = code[index + 1..=last].to_vec();
        for one in &mut changed {
            one.action.replace_operand(copy.into(), original.into());
        }
        let is_indexed = matches!(original, Cell::Indexed { .. });
        let reads = |one: &&Instruction| one.action.operands().any(|own| own == original.into());
        if !is_indexed || changed.iter().filter(reads).all(|one| takes_indexed(&one.action)) {
            code[index + 1..=last].clone_from_slice(&changed);
            needed[index] = false;
        }
    }
    typed.retain(|index, _| needed[index]);
}

/// The instruction after which a copy is dead, if control goes straight there and the original stays.
fn last_reader(
    code: &[Instruction],
    liveness: &Liveness<Work>,
    copied_at: usize,
    original: Cell,
    copy: Work,
) -> Option<usize> {
    for (index, Instruction { action, .. }) in code.iter().enumerate().skip(copied_at + 1) {
        let is_live = |node| liveness.is_live_before(node, copy);
        let is_overwritten = action.destination() == Some(Cell::Work(copy));
        let mut elsewhere =
            liveness.graph.successors(Node::new(index)).take(action.targets().len());
        if action.is_label() || !action.falls_through() || elsewhere.any(is_live) {
            return None;
        } else if is_overwritten || !liveness.is_live_after(Node::new(index), copy) {
            return Some(index);
        } else if changes(action, original) {
            return None;
        }
    }
    None
}

fn changes(action: &Action, cell: Cell) -> bool {
    match (action, cell) {
        (Action::Point { index: pointed, .. }, Cell::Indexed { index, .. }) => {
            pointed.number == index.number
        }
        (Action::Loop { .. } | Action::Repeat { .. }, Cell::Indexed { .. }) => true,
        _ => action.may_write(cell),
    }
}
