//! Puts in the values that ranges fix, and drops the branches that they decide.
//!
//! No style may do this with a constant such as `n = 3`, which `--set` can still change there.

use super::infer::Facts;
use super::ranges::{Bounds, Ranges};
use super::steps::{self, Source, Step, StepKind, Term, Unit};
use super::{Machine, flow};
use crate::address::program::Value;

pub fn fold(unit: &mut Unit, facts: &Facts) {
    let ranges = Ranges::of(unit, facts);
    let (mut steps, mut needed) = (unit.steps.clone(), vec![true; unit.steps.len()]);
    for (index, Step { kind, .. }) in steps.iter_mut().enumerate() {
        match *kind {
            StepKind::Branch { .. } if !ranges.may_branch(index, true) => needed[index] = false,
            StepKind::Branch { target, .. } if !ranges.may_branch(index, false) => {
                *kind = StepKind::Jump(target);
            }
            StepKind::Assign { source, to } => {
                if let Some(value) = ranges.result(index, source).and_then(literal) {
                    *kind = StepKind::Assign { source: Source::Copy(value), to };
                }
            }
            StepKind::Stop(_) | StepKind::JumpTo { .. } => continue,
            _ => {}
        }
        for term in kind.reads_mut() {
            *term = ranges.at(index, *term).and_then(literal).unwrap_or(*term);
        }
    }
    flow::retain_flagged(&mut steps, &needed);
    unit.steps = steps;
    unit.drop_unreachable();
}

/// A round number past the word may be kept among reals, so a pass may bring it to a print.
pub fn print_long_numbers_as_reals(unit: &mut Unit, machine: &Machine) {
    for step in &mut unit.steps {
        if let StepKind::Print(Term::Literal(value), _) = &mut step.kind
            && let Value::Whole(whole) = *value
            && whole.unsigned_abs() >> machine.whole_bits > 0
            && machine.is_round(whole)
        {
            *value = Value::Real(whole as f64);
        }
    }
}

fn literal(Bounds { base, range }: Bounds) -> Option<Term> {
    let offset = range.value()?;
    Some(Term::Literal(base.map_or(Value::Whole(offset), |name| steps::address(name, offset))))
}
