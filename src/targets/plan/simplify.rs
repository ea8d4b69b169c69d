//! Undoes the detours that a narrow style adds, so that every style gives the same steps.

use rustc_hash::FxHashMap;

use super::flow;
use super::steps::{Source, Step, StepKind, Term, Unit};
use crate::address::program::{Extent, Function, Mapping, Operator, Place, Value};

/// Each send looks through the copies that are remembered.
const MOST_COPIES: usize = 256;

pub fn simplify(unit: &mut Unit) {
    propagate_copies(unit, false);
    drop_dead_copies(unit);
    restore_comparisons(unit);
}

/// Where a result is copied at once, computes it into the copy and reads it there. A style's
/// accumulator so gives way to the program's own cell, and `'i + 1 ⇒ i` shows as a counter.
pub fn prefer_copies(unit: &mut Unit) {
    for index in 1..unit.steps.len() {
        if let [Step { kind: StepKind::Assign { to: result, .. }, .. }, Step { kind: next, .. }] =
            &mut unit.steps[index - 1..=index]
            && let StepKind::Assign { source: Source::Copy(original), to: copy } = next
            && original == result
            && result.variable().and(copy.variable()).is_some()
        {
            (*result, *original, *copy) = (*copy, *copy, *result);
        }
    }
    propagate_copies(unit, true);
    drop_dead_copies(unit);
}

/// From one label to the next, reads the original in place of a copy.
fn propagate_copies(unit: &mut Unit, of_fresh_results: bool) {
    let mut originals: FxHashMap<usize, Term> = FxHashMap::default();
    let mut just_computed = None;
    for step in &mut unit.steps {
        if !matches!(step.kind, StepKind::Stop(_)) {
            for term in step.kind.reads_mut() {
                *term = *term.variable().and_then(|copy| originals.get(&copy)).unwrap_or(term);
            }
        }
        if let Some(simpler) = resolve(&step.kind, &unit.mapping) {
            step.kind = simpler;
        }
        match step.kind {
            StepKind::Mark(_) => originals.clear(),
            StepKind::Store { .. } => originals.retain(|_, term| !matches!(term, Term::Memory(_))),
            StepKind::Assign { source, to } => {
                originals.retain(|&copy, original| *original != to && Term::Variable(copy) != to);
                // A fresh result is better computed straight into the cell that it is copied to.
                if let (Source::Copy(original), Term::Variable(copy)) = (source, to)
                    && (of_fresh_results || Some(original) != just_computed)
                {
                    if originals.len() == MOST_COPIES {
                        originals.clear();
                    }
                    originals.insert(copy, original);
                }
            }
            _ => {}
        }
        let copies = matches!(step.kind, StepKind::Assign { source: Source::Copy(_), .. });
        just_computed = step.kind.writes().filter(|_| !copies);
    }
}

/// Folds what is only spelling: a negative number, `α ⊕ 2`, and a stroke on such an address.
fn resolve(step: &StepKind, mapping: &Mapping) -> Option<StepKind> {
    use Term::Literal;
    let (source, to) = match *step {
        StepKind::Store { value, address } => (Source::Copy(value), cell_at(address, mapping)?),
        StepKind::Assign { source, to } => {
            let term = match source {
                Source::Load(address) => cell_at(address, mapping)?,
                Source::Unary(Function::Negate, Literal(Value::Whole(whole))) => {
                    Literal(Value::Whole(whole.checked_neg()?))
                }
                Source::Unary(Function::Negate, Literal(Value::Real(real))) => {
                    Literal(Value::Real(-real))
                }
                Source::Binary(
                    Literal(Value::Address { base, offset }),
                    Operator::Add,
                    Literal(Value::Whole(further)),
                ) => Literal(Value::Address { base, offset: offset.checked_add(further)? }),
                _ => return None,
            };
            (Source::Copy(term), to)
        }
        _ => return None,
    };
    Some(StepKind::Assign { source, to })
}

/// The cell at a literal address, if it is sure to exist.
fn cell_at(address: Term, mapping: &Mapping) -> Option<Term> {
    let place = Place::of(address.literal()?)?;
    let exists = place.sequence.is_none_or(|name| match mapping.sequences.get(&name) {
        Some(sequence) => !matches!(sequence.extent, Extent::Cells(cells) if place.offset >= cells),
        None => place.offset == 0 && name.device().is_none(),
    });
    exists.then_some(Term::Memory(place))
}

/// Operations stay even if their result is unused, since they may stop the machine.
fn drop_dead_copies(unit: &mut Unit) {
    let liveness = unit.bounded_liveness();
    let is_needed = |index: usize| match unit.steps[index].kind {
        StepKind::Assign { source: Source::Copy(_) | Source::Initial(_), to } => {
            to.variable().is_none_or(|variable| liveness.is_live_after(index, variable))
        }
        _ => true,
    };
    let needed: Vec<_> = (0..unit.steps.len()).map(is_needed).collect();
    flow::retain_flagged(&mut unit.steps, &needed);
}

/// Makes `P{a - b < 0}` into `P{a < b}`, which can neither overflow nor underflow.
fn restore_comparisons(unit: &mut Unit) {
    let liveness = unit.bounded_liveness();
    let mut needed = vec![true; unit.steps.len()];
    for index in 1..unit.steps.len() {
        if let StepKind::Assign { source: Source::Binary(a, Operator::Subtract, b), to } =
            unit.steps[index - 1].kind
            && let StepKind::Branch { left, relation, right, .. } = &mut unit.steps[index].kind
            // `0 - b` may be an address where b is a sum of names, which no machine compares.
            && !(relation.is_equality() && a == Term::Literal(Value::Whole(0)))
            && (*left, *right) == (to, Term::Literal(Value::Whole(0)))
            && to.variable().is_some_and(|difference| !liveness.is_live_after(index, difference))
        {
            (*left, *right) = (a, b);
            needed[index - 1] = false;
        }
    }
    flow::retain_flagged(&mut unit.steps, &needed);
}
