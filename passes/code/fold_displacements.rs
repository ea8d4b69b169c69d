//! Moves the name in `'(α ⊕ 'r)` into the instruction, which saves the addition.
//! ```text --to ural -O2
//! 'α = 4, 5; 'r = 1 │ α + '%0 ⇒ %1 │ '%0 ⇒ %1
//! Пч '(α ⊕ 'r)      │ '('%1) ⇒ %2  │ 'α('%1) ⇒ %2
//! ```

use std::collections::{BTreeMap, BTreeSet};

use super::Representation::Whole;
use super::typed::builder::linked;
use super::{Action, Anchor, Cell, Code, Operand, Origin, Primitive, Tag, Work};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "fold-displacements",
    summary: "moves the name of a sequence into the instruction that reaches it",
    removes: &[],
    run: Run::TypedInfallible(fold),
};

fn fold(code: &mut Code) {
    let pointers = std::mem::take(&mut code.pointers);
    let Code { instructions: code, data, .. } = code;
    let offset = |action: &Action| {
        let &Action::Compute { primitive: Primitive::Add(Whole), left, right, to } = action else {
            return None;
        };
        let name = linked(Anchor::Symbol(*pointers.get(&to.work()?)?), 0);
        [(left, right), (right, left)].into_iter().find(|own| own.0 == name).map(|own| own.1)
    };

    // A cell that is used or made in any other way has to keep the whole address.
    let given = data.initial.iter().map(|own| own.0).chain(data.result_cells());
    let mut kept: BTreeSet<_> = given.filter_map(Cell::work).collect();
    for action in code.iter().map(|one| &one.action) {
        kept.extend(action.destination().and_then(Cell::work).filter(|_| offset(action).is_none()));
        match *action {
            Action::Load { .. } => {}
            Action::Store { from, .. } => kept.extend(from.cell().and_then(Cell::work)),
            _ => kept.extend(action.work_read()),
        }
    }
    let origin = |(&work, &tag): (&Work, &Tag)| {
        let origin =
            Origin { sequence: data.storage.fixed_sequence(tag)?, offset: 0, is_short: false };
        (!kept.contains(&work)).then_some((Cell::Work(work), origin))
    };
    let origins: BTreeMap<_, _> = pointers.iter().filter_map(origin).collect();

    for action in code.iter_mut().map(|one| &mut one.action) {
        if let Action::Load { address: Operand::Cell(cell), origin, .. }
        | Action::Store { address: Operand::Cell(cell), origin, .. } = action
        {
            *origin = origin.or(origins.get(cell).copied());
        } else if let Some((from, to)) = offset(action).zip(action.destination())
            && origins.contains_key(&to)
        {
            *action = Action::Move { from, to };
        }
    }
}
