//! Lets many computed jumps go through one, since each costs as much as it has targets.

use rustc_hash::FxHashMap;

use super::infer::Facts;
use super::steps::{Source, Step, StepKind, Term, Unit};
use crate::address::program::Label;

/// Jumps times labels. Up to here each jump stays, and an error in it has its own position.
const MOST_APART: usize = 20_000;

/// Leaves one of the jumps through each variable, as of the returns of a subprogram.
pub fn share_by_cell(unit: &mut Unit) {
    let mut counts: FxHashMap<usize, usize> = FxHashMap::default();
    for variable in unit.steps.iter().filter_map(|step| jump(step)?.variable()) {
        *counts.entry(variable).or_default() += 1;
    }
    let labels = unit.open_labels.len();
    share(unit, |value| {
        let count = counts.get(&value.variable()?)?;
        (*count > 1 && count * labels > MOST_APART).then_some(value.variable()?)
    });
}

/// Leaves one of the jumps that compare a number with every numbered label. Tells whether it did.
pub fn share_chain(unit: &mut Unit, facts: &Facts) -> bool {
    let is_chain = |value: Term| value.literal().is_none() && facts.kinds(value).may_be_number();
    let chains = unit.steps.iter().filter_map(jump).filter(|&value| is_chain(value)).count();
    let labels = unit.open_labels.iter().filter(|label| matches!(label, Label::Number(_))).count();
    if chains < 2 || chains * labels <= MOST_APART {
        return false;
    }
    let shared = unit.variables;
    unit.variables += 1;
    share(unit, |value| is_chain(value).then_some(shared));
    true
}

fn jump(step: &Step) -> Option<Term> {
    match step.kind {
        StepKind::JumpTo { value, .. } => Some(value),
        _ => None,
    }
}

/// `through` gives the variable that a jump shares with others, if it does.
fn share(unit: &mut Unit, through: impl Fn(Term) -> Option<usize>) {
    let mut firsts = FxHashMap::default();
    for step in std::mem::take(&mut unit.steps) {
        let Some((value, variable)) = jump(&step).and_then(|it| Some((it, through(it)?))) else {
            unit.steps.push(step);
            continue;
        };
        let (to, mut kinds) = (Term::Variable(variable), Vec::new());
        if value != to {
            kinds.push(StepKind::Assign { source: Source::Copy(value), to });
        }
        if let Some(&first) = firsts.get(&variable) {
            kinds.push(StepKind::Jump(first));
        } else {
            let first = Label::Name(unit.mapping.symbols.names.fresh("dispatch"));
            firsts.insert(variable, first);
            kinds.extend([StepKind::Mark(first), StepKind::JumpTo { value: to, targets: None }]);
        }
        unit.steps.extend(kinds.into_iter().map(|kind| Step { kind, span: step.span }));
    }
}
