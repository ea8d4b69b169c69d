//! Follows a sum of names from where it is made to where its names cancel, as in `'b ⊖ 'a ⊕ 'p`.
//!
//! Such a sum is not [legible](super::observed), so a check has to look at its terms.

use std::collections::BTreeMap;

use super::infer::Facts;
use super::kinds::Form;
use crate::address::program::Operator;
use crate::passes::code::steps::{Source, StepKind, Steps, Term, Variable};

/// More would need a check that we do not have.
const MOST_TERMS: usize = 3;

/// A narrow style passes a sum through several cells.
const MOST_STEPS: usize = 12;

/// The values that are added or subtracted. Those that are surely numbers are left out.
pub type Terms = Vec<Addend>;

#[derive(Clone, Copy, Debug)]
pub struct Addend {
    pub is_subtracted: bool,
    pub term: Term,
}

#[derive(Debug, Default)]
pub struct Transients {
    /// Of the variables that may hold a sum of names, and that just one step writes.
    definitions: BTreeMap<Variable, Source>,
}

impl Transients {
    pub fn of(steps: &Steps, facts: &Facts) -> Self {
        let mut sources: BTreeMap<Variable, Option<Source>> = BTreeMap::new();
        for step in &steps.all {
            if let StepKind::Assign { source, to: Term::Variable(variable) } = step.kind {
                sources.entry(variable).and_modify(|only| *only = None).or_insert(Some(source));
            }
        }
        let mut definitions = BTreeMap::new();
        for (variable, source) in sources {
            if let Some(source) = source.filter(|&source| operands(source).is_some()) {
                let kinds = facts.kinds(Term::Variable(variable));
                if kinds.may_be_any_sum() && kinds.form().is_none() {
                    definitions.insert(variable, source);
                }
            }
        }
        Self { definitions }
    }

    pub fn definition(&self, term: Term) -> Option<Source> {
        self.definitions.get(&term.variable()?).copied()
    }

    /// None if they are too many.
    pub fn terms(&self, source: Source, facts: &Facts) -> Option<Terms> {
        self.terms_within(source, facts, MOST_STEPS)
    }

    fn terms_within(&self, source: Source, facts: &Facts, steps: usize) -> Option<Terms> {
        let mut terms = Vec::new();
        for Addend { is_subtracted, term } in operands(source)? {
            let own = match self.definition(term) {
                Some(inner) => self.terms_within(inner, facts, steps.checked_sub(1)?)?,
                None => plain_terms(term, facts)?,
            };
            for addend in own {
                terms.push(Addend {
                    is_subtracted: addend.is_subtracted != is_subtracted,
                    ..addend
                });
            }
        }
        (terms.len() <= MOST_TERMS).then_some(terms)
    }
}

/// Of a copy, a sum or a difference.
pub fn operands(source: Source) -> Option<Terms> {
    let added = |term| Addend { is_subtracted: false, term };
    match source {
        Source::Copy(term) => Some(vec![added(term)]),
        Source::Binary(left, Operator::Add, right) => Some(vec![added(left), added(right)]),
        Source::Binary(left, Operator::Subtract, term) => {
            Some(vec![added(left), Addend { is_subtracted: true, term }])
        }
        _ => None,
    }
}

/// Of a value that is not followed back. One that is surely `y ⊖ x` counts as those two names.
pub fn plain_terms(term: Term, facts: &Facts) -> Option<Terms> {
    match facts.kinds(term).form() {
        Some(Form::Number) => Some(Vec::new()),
        Some(Form::Sum(multiples)) => {
            let mut terms = Vec::new();
            for (name, factor) in multiples {
                let times = usize::try_from(factor.abs()).ok().filter(|&n| n <= MOST_TERMS)?;
                let term = Term::Literal(name.into());
                terms.extend(vec![Addend { is_subtracted: factor < 0, term }; times]);
            }
            Some(terms)
        }
        _ => Some(vec![Addend { is_subtracted: false, term }]),
    }
}
