//! Drops the copies and the whole arithmetic whose results nothing reads.

use crate::targets::plan::Primitive::{Add, Multiply, Subtract};
use crate::targets::plan::Representation::Whole;
use crate::targets::plan::{Action, Cell, Instruction, flow, tidy};

/// The work cell that an action writes, if that is all that it does.
pub fn sole_effect(action: &Action) -> Option<usize> {
    match action {
        Action::Move { to, .. }
        | Action::Compute {
            primitive: Add(Whole) | Subtract(Whole) | Multiply(Whole), to, ..
        } => to.work(),
        _ => None,
    }
}

pub fn drop(code: &mut Vec<Instruction>, results: &[Cell]) {
    loop {
        let liveness = tidy::liveness(code, results);
        let is_needed = |(index, one): (usize, &Instruction)| {
            sole_effect(&one.action).is_none_or(|cell| liveness.is_live_after(index, cell))
        };
        let needed: Vec<_> = code.iter().enumerate().map(is_needed).collect();
        if !needed.contains(&false) {
            return;
        }
        flow::retain_flagged(code, &needed);
    }
}
