//! The range of each whole number, and of the offset of each address, before each step.
//!
//! The constants of the text bound them, and so do its predicates. The header's data never do.

use std::collections::BTreeSet;

use super::flow::Liveness;
use super::infer::{Facts, Home};
use super::steps::{Source, StepKind, Term, Unit};
use crate::address::program::{Function, Operator, Relation, Value};
use crate::base::interval::Interval as Range;

/// Two counters that bound each other could otherwise creep up for ever.
const MOST_WIDENINGS: usize = 16;

/// A whole number, or an address in one sequence with its offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds<Base = Home> {
    pub base: Base,
    pub range: Range,
}

/// A range for each variable that is live before a step, in the same order.
type State = Vec<Range>;

pub struct Ranges<'a> {
    unit: &'a Unit,
    facts: &'a Facts,
    liveness: Liveness,
    /// None for a variable that may be anything else than one of the two.
    bases: Vec<Option<Home>>,
    /// None for a step that no run reaches.
    states: Vec<Option<State>>,
}

/// What is known on the way from one step to another.
struct Edge {
    to: usize,
    /// The variables that the step writes or tests.
    changes: Vec<(usize, Range)>,
}

impl<'a> Ranges<'a> {
    pub fn of(unit: &'a Unit, facts: &'a Facts) -> Self {
        let liveness = unit.liveness();
        let bases = (0..unit.variables).map(|v| facts.kinds(Term::Variable(v)).base()).collect();
        let mut states = vec![None; liveness.before.len()];
        states[0] = Some(vec![Range::ANY; liveness.before[0].len()]);
        let mut widenings = vec![0; states.len()];
        let mut ranges = Self { unit, facts, liveness, bases, states };
        let mut pending = BTreeSet::from([0]);
        while let Some(from) = pending.pop_first() {
            for edge in ranges.edges(from) {
                let mut state = ranges.along(from, &edge);
                if let Some(known) = &ranges.states[edge.to] {
                    let pairs = known.iter().zip(&mut state);
                    pairs.for_each(|(known, new)| *new = known.hull(*new));
                    if state == *known {
                        continue;
                    }
                    if edge.to <= from {
                        widenings[edge.to] += 1;
                        ranges.widen(from, edge.to, &mut state, widenings[edge.to]);
                    }
                }
                ranges.states[edge.to] = Some(state);
                pending.insert(edge.to);
            }
        }
        ranges
    }

    /// Of a term that a step reads.
    pub fn at(&self, step: usize, term: Term) -> Option<Bounds> {
        let state = self.states[step].as_ref()?;
        let (base, range) = match term {
            Term::Literal(Value::Whole(whole)) => (None, Range::exactly(whole)),
            Term::Literal(Value::Address { base, offset }) => {
                (Some(base.name()?), Range::exactly(offset))
            }
            Term::Literal(_) => return None,
            Term::Memory(_) => (self.facts.kinds(term).base()?, Range::ANY),
            Term::Variable(variable) => {
                let place = self.liveness.before[step].binary_search(&variable).ok()?;
                (self.bases[variable]?, state[place])
            }
        };
        Some(Bounds { base, range })
    }

    /// The sequence that a variable always points into, or `None` within if it is a whole number.
    pub fn base(&self, variable: usize) -> Option<Home> {
        self.bases[variable]
    }

    /// Of what a step computes, if it cannot fail but by overflow.
    pub fn result(&self, step: usize, source: Source) -> Option<Bounds> {
        let number = |term| self.at(step, term).filter(|own| own.base.is_none()).map(|n| n.range);
        let range = match source {
            Source::Copy(term) => return self.at(step, term),
            Source::Binary(left, operator @ (Operator::Add | Operator::Subtract), right) => {
                let (left, right) = (self.at(step, left)?, self.at(step, right)?);
                let adds = operator == Operator::Add;
                let base = match (left.base, right.base) {
                    (base, None) => base,
                    (None, base) if adds => base,
                    (one, other) if one == other && !adds => None,
                    _ => return None,
                };
                let range = left.range + if adds { right.range } else { -right.range };
                return Some(Bounds { base, range });
            }
            Source::Unary(Function::Negate, term) => -number(term)?,
            Source::Binary(left, Operator::Multiply, right) => number(left)? * number(right)?,
            Source::Binary(left, Operator::Quotient, right) => {
                number(left)?.quotient(number(right)?)?
            }
            Source::Binary(left, Operator::Remainder, right) => {
                number(left).and(Range::remainder(number(right)?))?
            }
            _ => return None,
        };
        Some(Bounds { base: None, range })
    }

    /// Whether a step that branches may do so, or else may go on.
    pub fn may_branch(&self, step: usize, is_taken: bool) -> bool {
        self.tested(step, is_taken, |variable| self.at(step, variable)).is_some()
    }

    /// For each step, the variables on the ways to it from earlier steps.
    pub fn arrivals(&self) -> Vec<Vec<(usize, Bounds)>> {
        let mut states: Vec<Option<State>> = vec![None; self.states.len()];
        for from in (0..self.states.len()).filter(|&from| self.states[from].is_some()) {
            for edge in self.edges(from).iter().filter(|edge| edge.to > from) {
                let state = self.along(from, edge);
                let known = states[edge.to].get_or_insert_with(|| state.clone());
                known.iter_mut().zip(state).for_each(|(known, new)| *known = known.hull(new));
            }
        }
        let bounds = |(&variable, range): (&usize, Range)| {
            Some((variable, Bounds { base: self.bases[variable]?, range }))
        };
        (self.liveness.before.iter().zip(states))
            .map(|(live, state)| live.iter().zip(state.unwrap_or_default()).filter_map(bounds))
            .map(Iterator::collect)
            .collect()
    }

    fn edges(&self, from: usize) -> Vec<Edge> {
        let successors = self.liveness.graph[from].iter().copied();
        match self.unit.steps.get(from).map(|step| &step.kind) {
            Some(StepKind::Branch { .. }) => {
                let edge = |(to, is_taken)| {
                    let changes = self.tested(from, is_taken, |term| self.at(from, term))?;
                    Some(Edge { to, changes })
                };
                successors.rev().zip([false, true]).filter_map(edge).collect()
            }
            Some(&StepKind::Assign { source, to: Term::Variable(variable) }) => {
                let is_alike = |result: &Bounds| Some(result.base) == self.bases[variable];
                let range = self.result(from, source).filter(is_alike);
                let change = (variable, range.map_or(Range::ANY, |result| result.range));
                successors.map(|to| Edge { to, changes: vec![change] }).collect()
            }
            _ => successors.map(|to| Edge { to, changes: Vec::new() }).collect(),
        }
    }

    /// What one outcome of a branch says of its variables. None if it cannot have that outcome.
    fn tested(
        &self,
        step: usize,
        is_taken: bool,
        bounds: impl Fn(Term) -> Option<Bounds>,
    ) -> Option<Vec<(usize, Range)>> {
        let Some(&StepKind::Branch { left, relation, right, .. }) =
            self.unit.steps.get(step).map(|step| &step.kind)
        else {
            return Some(Vec::new());
        };
        let Some((x, y)) = bounds(left).zip(bounds(right)).filter(|(x, y)| x.base == y.base) else {
            return Some(Vec::new());
        };
        let relation: Relation = if is_taken { relation } else { relation.negated() };
        let narrowed = [
            (left, x.range.such_that(relation, y.range)?),
            (right, y.range.such_that(relation.mirrored(), x.range)?),
        ];
        Some(narrowed.iter().filter_map(|(term, range)| Some((term.variable()?, *range))).collect())
    }

    fn along(&self, from: usize, edge: &Edge) -> State {
        let range = |&variable: &usize| match edge.changes.iter().find(|own| own.0 == variable) {
            Some(&(_, range)) => range,
            None => self.at(from, Term::Variable(variable)).map_or(Range::ANY, |own| own.range),
        };
        self.liveness.before[edge.to].iter().map(range).collect()
    }

    /// On a way back, a range that grows goes at once as far as the test of the loop lets it.
    fn widen(&self, from: usize, to: usize, state: &mut State, times: usize) {
        let (live, Some(known)) = (&self.liveness.before[to], &self.states[to]) else { return };
        for (place, &variable) in live.iter().enumerate() {
            let widened = known[place].widened(state[place]);
            let bounds = |term| match self.at(from, term)? {
                own if term == Term::Variable(variable) => Some(Bounds { range: widened, ..own }),
                other => Some(other),
            };
            let limits = self.tested(from, true, bounds).filter(|_| times < MOST_WIDENINGS);
            let limit = limits.into_iter().flatten().find(|own| own.0 == variable);
            state[place] = limit.map_or(widened, |(_, range)| range.hull(state[place]));
        }
    }
}
