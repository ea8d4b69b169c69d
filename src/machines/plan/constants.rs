//! Puts in the values that ranges fix, and drops the branches that they decide.
//!
//! No style may do this with a constant such as `n = 3`, which `--set` can still change there.

use super::flow;
use super::infer::Facts;
use super::ranges::{Bounds, Ranges};
use super::steps::{self, Source, Step, StepKind, Term, Unit};
use crate::program::Value;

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

fn literal(Bounds { base, range }: Bounds) -> Option<Term> {
    let offset = range.value()?;
    Some(Term::Literal(base.map_or(Value::Whole(offset), |name| steps::address(name, offset))))
}
