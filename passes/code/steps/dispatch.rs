//! Lets many computed jumps go through one, since each costs as much as it has targets.

use rustc_hash::FxHashMap;

use super::{Source, Step, StepKind, Steps, Term, Variable};
use crate::address::program::Label;
use crate::passes::code::analysis::infer::Facts;

/// Jumps times labels. Up to here each jump stays, and an error in it has its own position.
const MOST_APART: usize = 20_000;

/// Leaves one of the jumps through each variable, as of the returns of a subprogram.
pub fn share_by_cell(steps: &mut Steps) {
    let mut counts: FxHashMap<Variable, usize> = FxHashMap::default();
    for variable in steps.all.iter().filter_map(|step| jump(step)?.variable()) {
        *counts.entry(variable).or_default() += 1;
    }
    let labels = steps.open_labels.len();
    share(steps, |value| {
        let count = counts.get(&value.variable()?)?;
        (*count > 1 && count * labels > MOST_APART).then_some(value.variable()?)
    });
}

/// Leaves one of the jumps that compare a number with every numbered label. Tells whether it did.
pub fn share_chain(steps: &mut Steps, facts: &Facts) -> bool {
    let is_chain = |value: Term| value.literal().is_none() && facts.kinds(value).may_be_number();
    let chains = steps.all.iter().filter_map(jump).filter(|&value| is_chain(value)).count();
    let labels = steps.open_labels.iter().filter(|label| matches!(label, Label::Number(_))).count();
    if chains < 2 || chains * labels <= MOST_APART {
        return false;
    }
    let shared = steps.fresh_variable();
    share(steps, |value| is_chain(value).then_some(shared));
    true
}

fn jump(step: &Step) -> Option<Term> {
    match step.kind {
        StepKind::JumpTo { value, .. } => Some(value),
        _ => None,
    }
}

/// `through` gives the variable that a jump shares with others, if it does.
fn share(steps: &mut Steps, through: impl Fn(Term) -> Option<Variable>) {
    let mut firsts = FxHashMap::default();
    for step in std::mem::take(&mut steps.all) {
        let Some((value, variable)) = jump(&step).and_then(|it| Some((it, through(it)?))) else {
            steps.all.push(step);
            continue;
        };
        let (to, mut kinds) = (Term::Variable(variable), Vec::new());
        if value != to {
            kinds.push(StepKind::Assign { source: Source::Copy(value), to });
        }
        if let Some(&first) = firsts.get(&variable) {
            kinds.push(StepKind::Jump(first));
        } else {
            let first = Label::Name(steps.mapping.symbols.names.fresh("dispatch"));
            firsts.insert(variable, first);
            kinds.extend([StepKind::Mark(first), StepKind::JumpTo { value: to, targets: None }]);
        }
        steps.all.extend(kinds.into_iter().map(|kind| Step { kind, span: step.span }));
    }
}
