//! Repeats the test that heads a loop at its end, where a machine's own loop has it.
//!
//! The pass `rotate-loops` has done so, unless the test stops the run.

use super::steps::{Step, StepKind, Unit};
use crate::address::program::Label;

pub fn rotate(unit: &mut Unit) {
    for latch in (0..unit.steps.len()).rev() {
        let StepKind::Jump(label) = unit.steps[latch].kind else { continue };
        let marks =
            |step: &Step, label: Label| matches!(step.kind, StepKind::Mark(own) if own == label);
        let Some(head) = unit.steps[..latch].iter().position(|step| marks(step, label)) else {
            continue;
        };
        if let [test, exit, body, ..] = &unit.steps[head + 1..latch]
            && let (StepKind::Branch { target, .. }, StepKind::Jump(_)) = (&test.kind, &exit.kind)
            && marks(body, *target)
        {
            let copy = [test.clone(), exit.clone()];
            unit.steps.splice(latch..=latch, copy);
        }
    }
}
