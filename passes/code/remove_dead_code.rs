//! Drops the moves whose results nothing reads and, in tuned code, the whole arithmetic too.
//! ```text --to kiev
//! result s     │ 1 ⇒ %0 │ 2 ⇒ %1
//! 1 ⇒ s; 2 ⇒ s │ 2 ⇒ %1 │
//! ```
//! An overflow goes with its operation.

use super::Primitive::{Add, Multiply, Subtract};
use super::Representation::Whole;
use super::{Action, Code, Work};
use crate::base::graph::Node;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "remove-dead-code",
    summary: "drops the instructions whose results nothing reads",
    removes: &[],
    run: Run::TypedInfallible(remove_dead_code),
};

fn remove_dead_code(code: &mut Code) {
    loop {
        let (liveness, count, is_tuned) = (code.liveness(), code.instructions.len(), code.is_tuned);
        code.retain(|index, action| {
            let may_go = is_tuned || matches!(action, Action::Move { .. });
            let is_read = |work| liveness.is_live_after(Node::new(index), work);
            !may_go || sole_effect(action).is_none_or(is_read)
        });
        if code.instructions.len() == count {
            return;
        }
    }
}

/// The work cell that an action writes, if that is all that it does.
pub fn sole_effect(action: &Action) -> Option<Work> {
    match action {
        Action::Move { to, .. }
        | Action::Compute {
            primitive: Add(Whole) | Subtract(Whole) | Multiply(Whole), to, ..
        } => to.work(),
        _ => None,
    }
}
