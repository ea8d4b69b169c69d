//! Refuses a program that is far too large before the analyses, whose work is not linear.

use super::steps::{Source, Step, StepKind, Unit};
use super::{Footprint, Machine};
use crate::address::program::Label;
use crate::base::diagnostics::Diagnostic;

/// A load, an operation and a store are one word on a three-address machine.
const MOST_STEPS_IN_A_WORD: usize = 3;

pub fn check_unsimplified(unit: &Unit, machine: &Machine) -> Result<(), Diagnostic> {
    let steps = unit.steps.iter().filter(|step| !matches!(step.kind, StepKind::Mark(_)));
    Footprint { code: steps.count() / MOST_STEPS_IN_A_WORD, ..Footprint::default() }.check(machine)
}

/// Counts only what is sure to take a word.
pub fn check(unit: &Unit, machine: &Machine) -> Result<(), Diagnostic> {
    let mut least = Footprint::default();
    for Step { kind, .. } in &unit.steps {
        match kind {
            StepKind::Assign { source: Source::Initial(_), .. } => {
                least.data += machine.words_per_cell;
            }
            StepKind::Assign { source: Source::Load(_) | Source::Binary(..), .. }
            | StepKind::Store { .. }
            | StepKind::Print(..) => least.code += 1,
            StepKind::JumpTo { targets: Some(targets), .. } => {
                least.code += targets.iter().filter(|to| matches!(to, Label::Number(_))).count();
            }
            _ => {}
        }
    }
    least.check(machine)
}
