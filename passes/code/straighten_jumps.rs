//! Drops idle jumps, moves and labels, and what cannot be reached.
//! ```text --to kiev
//! 'x = 1      │ P{'%0 ≤ 0} @0 │ P{'%0 > 0} @1
//! P{'x > 0} ! │ @1            │
//! Пч 'x       │ @0 ...        │
//! ```
//! A branch that only skips a jump is turned round, and a jump to the stop becomes a stop.

use rustc_hash::FxHashSet;

use super::typed::flow::{graph, places};
use super::{Action, Code, Instruction, Label};
use crate::base::graph::Node;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "straighten-jumps",
    summary: "drops idle jumps and labels, and what cannot be reached",
    removes: &[],
    run: Run::TypedInfallible(straighten),
};

fn straighten(code: &mut Code) {
    loop {
        let (count, runtime) = (code.instructions.len(), code.runtime);
        let needed = shorten_jumps(&mut code.instructions);
        code.retain(|index, _| needed[index]);

        let is_root = |&index: &usize| match code.instructions[index].action {
            Action::Entry(_) => true,
            Action::Label(label) if Some(label) == runtime => true,
            _ => index == 0,
        };
        let roots = (0..code.instructions.len()).filter(is_root).map(Node::new);
        let reached = graph(&code.instructions).reachable(roots);
        code.retain(|index, _| reached[index]);

        let targets = code.instructions.iter().flat_map(|one| one.action.targets());
        let used: FxHashSet<_> = targets.copied().chain(runtime).collect();
        code.retain(|_, action| match *action {
            Action::Label(label) => used.contains(&label),
            Action::Move { from, to } => from != to.into(),
            _ => true,
        });
        if code.instructions.len() == count {
            return;
        }
    }
}

/// Tells for each instruction whether it is still needed.
fn shorten_jumps(code: &mut [Instruction]) -> Vec<bool> {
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
    needed
}
