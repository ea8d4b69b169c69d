//! Moves the name in `'(α ⊕ 'r)` into the instruction, which saves the addition.

use std::collections::{BTreeMap, BTreeSet};

use crate::targets::plan::Representation::Whole;
use crate::targets::plan::emit::{Emitted, linked};
use crate::targets::plan::{Action, Anchor, Cell, Operand, Origin, Primitive};

pub fn fold(emitted: &mut Emitted) {
    let Emitted { code, data, knowledge, .. } = emitted;
    let offset = |action: &Action| {
        let &Action::Compute { primitive: Primitive::Add(Whole), left, right, to } = action else {
            return None;
        };
        let name = linked(Anchor::Symbol(*knowledge.pointers.get(&to.work()?)?), 0);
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
    let origin = |(&work, &tag): (&usize, &usize)| {
        let origin =
            Origin { sequence: data.storage.fixed_sequence(tag)?, offset: 0, is_short: false };
        (!kept.contains(&work)).then_some((Cell::Work(work), origin))
    };
    let origins: BTreeMap<_, _> = knowledge.pointers.iter().filter_map(origin).collect();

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
