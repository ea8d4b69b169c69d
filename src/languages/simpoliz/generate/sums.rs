//! Follows the values that are certainly sums of names, such as `y ⊖ x`, into cells that may hold
//! other values too. No word tells such a sum from a number, so it must never be printed.
//!
//! The kinds alone cannot say this: the sum of two cells of a linked list may be a sum of names too.

use std::collections::BTreeSet;

use crate::passes::code::analysis::infer::{Facts, Home};
use crate::passes::code::steps::{Source, StepKind, Steps, Term, Variable};

/// The cells that a sum of names may reach.
#[derive(Debug, Default)]
pub struct Sums {
    variables: BTreeSet<Variable>,
    sequences: BTreeSet<Home>,
}

impl Sums {
    pub fn of(steps: &Steps, facts: &Facts) -> Self {
        let mut sums = Self::default();
        loop {
            let before = sums.variables.len() + sums.sequences.len();
            for step in steps.all.iter().chain(steps.all.iter().rev()) {
                sums.follow(&step.kind, facts);
            }
            if sums.variables.len() + sums.sequences.len() == before {
                return sums;
            }
        }
    }

    pub fn reach(&self, term: Term, facts: &Facts) -> bool {
        facts.kinds(term).is_sum_of_names()
            || match term {
                Term::Variable(variable) => self.variables.contains(&variable),
                Term::Memory(place) => self.sequences.contains(&place.sequence),
                Term::Literal(_) => false,
            }
    }

    fn follow(&mut self, step: &StepKind, facts: &Facts) {
        match *step {
            StepKind::Store { value, address } if self.reach(value, facts) => {
                self.sequences.extend(facts.homes(address));
            }
            StepKind::Assign { source, to } if self.come_from(source, facts) => match to {
                Term::Variable(variable) => self.variables.extend([variable]),
                Term::Memory(place) => self.sequences.extend([place.sequence]),
                Term::Literal(_) => {}
            },
            _ => {}
        }
    }

    fn come_from(&self, source: Source, facts: &Facts) -> bool {
        // Only another name can make an address or a number of a sum.
        let stays = |sum, other| self.reach(sum, facts) && facts.kinds(other).is_number();
        let carries = match source {
            Source::Initial(_) => false,
            Source::Copy(term) | Source::Unary(_, term) => self.reach(term, facts),
            Source::Load(address) => {
                facts.homes(address).iter().any(|home| self.sequences.contains(home))
            }
            Source::Binary(left, _, right) => stays(left, right) || stays(right, left),
        };
        let kinds = facts.result(source);
        kinds.is_sum_of_names() || carries && kinds.may_be_sum_of_names()
    }
}
