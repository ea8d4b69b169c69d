//! The flow of instructions, and the small savings that it shows.

use rustc_hash::{FxHashMap, FxHashSet};

use super::flow::{self, Effect, Graph, Liveness};
use super::{Action, Cell, Instruction, Label, Operand};

pub fn places(code: &[Instruction]) -> FxHashMap<Label, usize> {
    let place = |(index, instruction): (usize, &Instruction)| match instruction.action {
        Action::Label(label) | Action::Entry(label) => Some((label, index)),
        _ => None,
    };
    code.iter().enumerate().filter_map(place).collect()
}

fn graph(code: &[Instruction]) -> Graph {
    let places = places(code);
    let successors = |(index, Instruction { action, .. }): (usize, &Instruction)| {
        let next = (action.falls_through() && index + 1 < code.len()).then_some(index + 1);
        action.targets().iter().filter_map(|label| places.get(label).copied()).chain(next).collect()
    };
    code.iter().enumerate().map(successors).collect()
}

/// Of the work cells. The legend reads `results` after a halt.
pub fn liveness(code: &[Instruction], results: &[Cell]) -> Liveness {
    liveness_of(code, results, |index| code[index].action.work_read().collect())
}

/// Likewise, where each instruction reads only what `reads` gives for its index.
pub fn liveness_of(
    code: &[Instruction],
    results: &[Cell],
    reads: impl Fn(usize) -> Vec<usize>,
) -> Liveness {
    let effect = |(index, Instruction { action, .. }): (usize, &Instruction)| Effect {
        reads: match action {
            Action::Halt => results.iter().copied().filter_map(Cell::work).collect(),
            _ => reads(index),
        },
        writes: action.destination().and_then(Cell::work),
    };
    Liveness::of(graph(code), &code.iter().enumerate().map(effect).collect::<Vec<_>>())
}

/// Makes an entry of each label whose location is used.
pub fn mark_entries(code: &mut [Instruction]) {
    let indirect = code.iter().filter(|one| matches!(one.action, Action::JumpVia { .. }));
    let entries: FxHashSet<_> = indirect.flat_map(|one| one.action.targets()).copied().collect();
    for Instruction { action, .. } in code {
        if let Action::Label(label) = *action
            && entries.contains(&label)
        {
            *action = Action::Entry(label);
        }
    }
}

/// Computes a value straight into the cell that it is then moved to. If that is indexed,
/// `takes_indexed` says whether the machine can.
pub fn merge_moves(
    code: &mut Vec<Instruction>,
    results: &[Cell],
    takes_indexed: impl Fn(&Action) -> bool,
) {
    let liveness = liveness(code, results);
    let mut merged: Vec<Instruction> = Vec::new();
    for (index, instruction) in std::mem::take(code).into_iter().enumerate() {
        if let Action::Move { from: Operand::Cell(from @ Cell::Work(work)), to } =
            instruction.action
            && let Some(Instruction { action: last, .. }) = merged.last_mut()
            && (!matches!(to, Cell::Indexed { .. }) || takes_indexed(last))
            && let Some(earlier) = last.destination_mut()
            && *earlier == from
            && !liveness.is_live_after(index, work)
        {
            *earlier = to;
        } else {
            merged.push(instruction);
        }
    }
    *code = merged;
}

/// Drops idle jumps, moves and labels, except the label `kept`, and what cannot be reached.
pub fn straighten(code: &mut Vec<Instruction>, kept: Option<Label>) {
    loop {
        let before = code.len();
        shorten_jumps(code);
        let is_root = |&index: &usize| match code[index].action {
            Action::Entry(_) => true,
            Action::Label(label) if Some(label) == kept => true,
            _ => index == 0,
        };
        let reached = flow::reachable(&graph(code), (0..code.len()).filter(is_root));
        flow::retain_flagged(code, &reached);
        let targets = code.iter().flat_map(|one| one.action.targets());
        let used: FxHashSet<_> = targets.copied().chain(kept).collect();
        code.retain(|one| match one.action {
            Action::Label(label) => used.contains(&label),
            Action::Move { from, to } => from != to.into(),
            _ => true,
        });
        if code.len() == before {
            return;
        }
    }
}

fn shorten_jumps(code: &mut Vec<Instruction>) {
    let places = places(code);
    // For each index, the first instruction from there on that does something.
    let mut landings = vec![code.len(); code.len() + 1];
    for (index, Instruction { action, .. }) in code.iter().enumerate().rev() {
        landings[index] = if action.is_label() { landings[index + 1] } else { index };
    }
    let landing = |label: &Label| places.get(label).map(|&place| landings[place]);

    let mut needed = vec![true; code.len()];
    for index in 0..code.len() {
        let next = code.get(index + 1).map(|next| next.action.clone());
        let halts = |label| {
            landing(label).and_then(|at| code.get(at)).is_some_and(|at| at.action == Action::Halt)
        };
        let ends_run = matches!(&code[index].action, Action::Jump(target) if halts(target));
        match (&mut code[index].action, next) {
            (Action::Jump(target), _) if landing(target) == Some(landings[index + 1]) => {
                needed[index] = false;
            }
            (action, _) if ends_run => *action = Action::Halt,
            (Action::Branch { relation, target, .. }, Some(Action::Jump(otherwise)))
                if landing(target) == Some(landings[index + 2]) =>
            {
                (*relation, *target) = (relation.negated(), otherwise);
                needed[index + 1] = false;
            }
            _ => {}
        }
    }
    flow::retain_flagged(code, &needed);
}
