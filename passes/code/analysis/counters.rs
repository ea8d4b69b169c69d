//! Finds the variables that stay far below the length of a mantissa, such as the counters of loops.
//!
//! One starts small and moves by small steps, so it would take over 60 million of them to grow a
//! digit that a real cannot hold: months, on any of these machines.

use std::collections::BTreeSet;

use crate::address::program::{Operator, Value};
use crate::passes::code::steps::{Source, StepKind, Steps, Term, Variable};

const LARGEST_START: u64 = 1 << 20;
const LARGEST_STEP: u64 = 4;

#[derive(Debug, Default)]
pub struct Counters {
    others: BTreeSet<Variable>,
}

impl Counters {
    pub fn of(steps: &Steps) -> Self {
        let mut counters = Self::default();
        loop {
            let before = counters.others.len();
            for step in steps.all.iter().chain(steps.all.iter().rev()) {
                if let StepKind::Assign { source, to: Term::Variable(variable) } = step.kind
                    && !counters.stays_small(source)
                {
                    counters.others.insert(variable);
                }
            }
            if counters.others.len() == before {
                return counters;
            }
        }
    }

    /// Whether a term is such a variable, or a small whole number.
    pub fn is_small(&self, term: Term) -> bool {
        match term {
            Term::Variable(variable) => !self.others.contains(&variable),
            _ => is_at_most(term, LARGEST_START),
        }
    }

    fn stays_small(&self, source: Source) -> bool {
        match source {
            Source::Initial(value) => self.is_small(Term::Literal(value)),
            Source::Copy(term) => self.is_small(term),
            Source::Binary(left, Operator::Add | Operator::Subtract, right) => {
                self.is_small(left) && is_at_most(right, LARGEST_STEP)
                    || self.is_small(right) && is_at_most(left, LARGEST_STEP)
            }
            Source::Load(_) | Source::Unary(..) | Source::Binary(..) => false,
        }
    }
}

fn is_at_most(term: Term, largest: u64) -> bool {
    matches!(term, Term::Literal(Value::Whole(whole)) if whole.unsigned_abs() <= largest)
}
