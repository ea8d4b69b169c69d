//! Lets instructions read a cell itself, an indexed one above all, in place of a copy of it.

use crate::targets::plan::flow::{self, Liveness};
use crate::targets::plan::{Action, Cell, Instruction, Operand, tidy};

/// `takes_indexed` says whether the machine has an action with the indexed cells that it names.
pub fn forward(
    code: &mut Vec<Instruction>,
    results: &[Cell],
    takes_indexed: impl Fn(&Action) -> bool,
) {
    let liveness = tidy::liveness(code, results);
    let mut needed = vec![true; code.len()];
    for index in 0..code.len() {
        let Action::Move { from: Operand::Cell(original), to: copy @ Cell::Work(work) } =
            code[index].action
        else {
            continue;
        };
        let Some(last) = last_reader(code, &liveness, index, original, work) else { continue };
        let mut changed = code[index + 1..=last].to_vec();
        changed.iter_mut().for_each(|one| one.action.replace_operand(copy.into(), original.into()));
        let is_indexed = matches!(original, Cell::Indexed { .. });
        let reads = |one: &&Instruction| one.action.operands().any(|own| own == original.into());
        if !is_indexed || changed.iter().filter(reads).all(|one| takes_indexed(&one.action)) {
            code[index + 1..=last].clone_from_slice(&changed);
            needed[index] = false;
        }
    }
    flow::retain_flagged(code, &needed);
}

/// The instruction after which a copy is dead, if control goes straight there and the original stays.
fn last_reader(
    code: &[Instruction],
    liveness: &Liveness,
    copied_at: usize,
    original: Cell,
    copy: usize,
) -> Option<usize> {
    for (index, Instruction { action, .. }) in code.iter().enumerate().skip(copied_at + 1) {
        let is_live = |node: &usize| liveness.is_live_before(*node, copy);
        let is_overwritten = action.destination() == Some(Cell::Work(copy));
        let elsewhere = &liveness.graph[index][..action.targets().len()];
        if action.is_label() || !action.falls_through() || elsewhere.iter().any(is_live) {
            return None;
        } else if is_overwritten || !liveness.is_live_after(index, copy) {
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
