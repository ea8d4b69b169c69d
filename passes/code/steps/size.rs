//! Refuses a program that is far too large before the analyses, whose work is not linear.

use super::{Source, Step, StepKind, Steps};
use crate::address::program::Label;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::passes::code::{Architecture, Footprint};

/// For a target whose memory sets no lower bound.
const MOST_STEPS: usize = 100_000;

/// A load, an operation and a store are one word on a three-address machine.
const MOST_STEPS_IN_A_WORD: usize = 3;

/// Counts only what is sure to take a word.
pub fn check(steps: &Steps, machine: &Architecture) -> Result<(), Diagnostic> {
    if steps.all.len() > MOST_STEPS && machine.words > MOST_STEPS {
        let (too_large, name) = (Footprint::TOO_LARGE, machine.name);
        let message = format!("{too_large} the {name}: it has over {MOST_STEPS} steps");
        return Err(Diagnostic::error(Span::NONE, message));
    }
    let mut least = Footprint::default();
    for Step { kind, .. } in &steps.all {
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
    let all = steps.all.iter().filter(|step| !matches!(step.kind, StepKind::Mark(_)));
    least.code = least.code.max(all.count() / MOST_STEPS_IN_A_WORD);
    least.check(machine)
}
