//! Finds the cells whose words a run takes at face value.
//!
//! A name is a number on a machine, so `5 × α`, `α ⊕ 131072` and 53477376 may share a word with
//! some other value. That is harmless in arithmetic, which is linear, and wherever the kinds leave
//! a value one form. Otherwise a word must be *legible* before it is printed or compared: a number
//! that lies outside the symbols, or a word in the band of its own symbol.
//!
//! This analysis follows that demand backwards, from those uses to the operations that must be
//! checked. It ends wherever a value has one form, since there a check can be made on the spot.

use std::collections::BTreeSet;

use super::infer::{Facts, Home};
use super::kinds::{Form, Kinds};
use super::storage::{Size, Storage};
use super::transients::{self, Addend, Terms, Transients};
use crate::address::program::{Operator, Value};
use crate::passes::code::steps::{Source, StepKind, Steps, Term, Variable};

/// From such a number a few operations lead to the words of the names.
const LARGE: f64 = 1e5;

/// The steps through which a narrow style may pass a result on.
const LONGEST_DETOUR: usize = 4;

/// The cells in which every word must be legible.
#[derive(Debug, Default)]
pub struct Observed {
    variables: BTreeSet<Variable>,
    sequences: BTreeSet<Home>,
    /// Whether the fraction of some address may show, and not only be rounded away by a stroke.
    pub sees_fractions: bool,
    pub transients: Transients,
    /// The variables whose terms a check needs.
    expanded: BTreeSet<Variable>,
}

/// A result in which names may cancel: `(x + y) div 2`, or `x + y - z` in any order.
pub struct Cancellation {
    pub sum: Source,
    pub terms: Terms,
}

impl Observed {
    pub fn of(steps: &Steps, facts: &Facts, storage: &Storage) -> Self {
        let mut observed = Self { transients: Transients::of(steps, facts), ..Self::default() };
        let is_large = |value: Value| value.as_number().is_some_and(|n| n.as_f64() >= LARGE);
        let has_large_numbers = steps.literals().any(is_large);
        let picks = |address| picks_sequence(address, facts, storage, has_large_numbers);
        for (index, step) in steps.all.iter().enumerate() {
            if let StepKind::Stop(results) = &step.kind {
                for &result in results {
                    // Of a sequence, the step names only the first cell.
                    if let Term::Memory(place) = result
                        && !facts.kinds(result).is_number()
                    {
                        observed.sequences.insert(place.sequence);
                    }
                }
            }
            observed.sees_fractions |= sees_fraction(&step.kind, facts);
            for term in uses(&step.kind, facts) {
                observed.demand(term, facts);
            }
            if let Some(address) = step.kind.address().filter(|&address| picks(address)) {
                observed.demand(before_short_step(steps, storage, index, address), facts);
            }
        }
        loop {
            let before = observed.variables.len() + observed.sequences.len();
            for index in (0..steps.all.len()).rev().chain(0..steps.all.len()) {
                observed.follow(steps, facts, index);
            }
            if observed.variables.len() + observed.sequences.len() == before {
                return observed;
            }
        }
    }

    pub fn contains(&self, cell: Term) -> bool {
        match cell {
            Term::Variable(variable) => self.variables.contains(&variable),
            Term::Memory(place) => self.sequences.contains(&place.sequence),
            Term::Literal(_) => false,
        }
    }

    fn contains_any(&self, homes: &[Home]) -> bool {
        homes.iter().any(|home| self.sequences.contains(home))
    }

    fn demand(&mut self, term: Term, facts: &Facts) {
        if self.contains(term) || !facts.kinds(term).is_ambiguous() {
            return;
        }
        match term {
            Term::Variable(variable) => _ = self.variables.insert(variable),
            Term::Memory(place) => _ = self.sequences.insert(place.sequence),
            Term::Literal(_) => {}
        }
    }

    fn follow(&mut self, steps: &Steps, facts: &Facts, index: usize) {
        match steps.all[index].kind {
            StepKind::Store { value, address } if self.contains_any(&facts.homes(address)) => {
                self.demand(value, facts);
            }
            StepKind::Assign { source, to }
                if self.contains(to) && facts.result(source).is_ambiguous() =>
            {
                if let Some(Cancellation { sum, terms }) = self.cancellation(source, facts) {
                    self.expand(sum);
                    for addend in terms {
                        self.demand(addend.term, facts);
                    }
                } else if let Source::Load(address) = source {
                    self.sequences.extend(facts.homes(address));
                } else {
                    for term in steps.all[index].kind.reads() {
                        self.demand(term, facts);
                    }
                }
            }
            _ => {}
        }
    }

    /// None if the operands of the operation can be checked as they are.
    pub fn cancellation(&self, source: Source, facts: &Facts) -> Option<Cancellation> {
        let (sum, is_halved) = match source {
            Source::Binary(sum, Operator::Quotient | Operator::Divide, by)
                if whole(by) == Some(2) =>
            {
                (Source::Copy(sum), true)
            }
            Source::Binary(left, Operator::Add | Operator::Subtract, right) => {
                let is_sum = |term| {
                    self.transients.definition(term).is_some()
                        || matches!(facts.kinds(term).form(), Some(Form::Sum(_)))
                };
                (is_sum(left) || is_sum(right)).then_some((source, false))?
            }
            _ => return None,
        };
        let terms = self.transients.terms(sum, facts)?;
        let subtracted = terms.iter().filter(|addend| addend.is_subtracted).count();
        let cancels = matches!(
            (is_halved, terms.len() - subtracted, subtracted),
            (true, 2, 0) | (false, 1, 0) | (false, 1 | 2, 1)
        );
        cancels.then_some(Cancellation { sum, terms })
    }

    fn expand(&mut self, sum: Source) {
        for Addend { term, .. } in transients::operands(sum).unwrap_or_default() {
            if let (Some(inner), Some(variable)) =
                (self.transients.definition(term), term.variable())
                && self.expanded.insert(variable)
            {
                self.expand(inner);
            }
        }
    }

    pub fn is_expanded(&self, variable: Variable) -> bool {
        self.expanded.contains(&variable)
    }
}

/// Whether a test for equality has to tell the forms of its sides by their words.
pub fn compares_words(left: &Kinds, right: &Kinds) -> bool {
    left.may_equal(right) && (left.form().is_none() || right.form().is_none())
}

/// The values that a step prints or compares by their words.
fn uses(step: &StepKind, facts: &Facts) -> Vec<Term> {
    match *step {
        StepKind::Print(..)
        | StepKind::Stop(_)
        | StepKind::Assign { source: Source::Binary(_, Operator::Compose, _), .. } => {
            step.reads().collect()
        }
        StepKind::Branch { left, relation, right, .. }
            if relation.is_equality()
                && compares_words(&facts.kinds(left), &facts.kinds(right)) =>
        {
            vec![left, right]
        }
        _ => Vec::new(),
    }
}

/// `'p` for the address `'p ⊕ 1`: the stroke's own checks see a short step out of a band.
fn before_short_step(steps: &Steps, storage: &Storage, index: usize, address: Term) -> Term {
    match definition(steps, index, address) {
        Some((base, Operator::Add | Operator::Subtract, step))
            if whole(step).is_some_and(|step| storage.is_short_step(step)) =>
        {
            base
        }
        _ => address,
    }
}

fn sees_fraction(step: &StepKind, facts: &Facts) -> bool {
    let has_fraction = |term| {
        let kinds = facts.kinds(term);
        kinds.may_be_symbol() && kinds.may_have_fraction()
    };
    match *step {
        StepKind::Print(..) | StepKind::Stop(_) => step.reads().any(has_fraction),
        StepKind::Branch { relation, .. } => {
            relation.is_equality() && step.reads().any(has_fraction)
        }
        StepKind::Assign { source: Source::Binary(_, Operator::Subtract, right), .. } => {
            facts.kinds(right).may_be_symbol() && step.reads().any(has_fraction)
        }
        _ => false,
    }
}

/// Whether a stroke has to tell by the word which of several sequences an address lies in, since
/// one of them is longer for the program than for the machine.
///
/// Two cases are let pass, since the checks would double the time of common loops: sums of names,
/// and concrete addresses in a program with no large number. Most such "concrete addresses" are
/// only the zeros that an array of pointers starts with.
fn picks_sequence(
    address: Term,
    facts: &Facts,
    storage: &Storage,
    has_large_numbers: bool,
) -> bool {
    let (homes, kinds) = (facts.homes(address), facts.kinds(address));
    let is_cut_short = |home: &Home| match (*home, storage.index(*home)) {
        (Some(name), Some(sequence)) => {
            let size = storage.sequences[sequence].size;
            kinds.may_index(name) && matches!(size, Size::Elastic | Size::Unknown)
        }
        _ => has_large_numbers,
    };
    homes.len() > 1 && homes.iter().any(is_cut_short) && !kinds.may_be_any_sum()
}

/// The operation that has just computed a variable, if its operands still hold their values.
fn definition(steps: &Steps, index: usize, mut term: Term) -> Option<(Term, Operator, Term)> {
    let mut written = Vec::new();
    for step in steps.all[..index].iter().rev().take(LONGEST_DETOUR) {
        let StepKind::Assign { source, to: to @ Term::Variable(_) } = step.kind else {
            return None;
        };
        written.push(to);
        match source {
            _ if to != term => {}
            Source::Copy(original) => term = original,
            Source::Binary(left, operator, right) => {
                let is_kept = !written.contains(&left) && !written.contains(&right);
                return is_kept.then_some((left, operator, right));
            }
            _ => return None,
        }
    }
    None
}

fn whole(term: Term) -> Option<i64> {
    term.literal()?.as_whole()
}
