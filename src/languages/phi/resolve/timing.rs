//! Timing constraints: which operators are simultaneous, and what each state waits for.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;

use super::Resolver;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::phi::model::{Action, Constraint, Field, Function, Operator, State};
use crate::languages::phi::syntax::tree::{Algorithm, Relation};

/// A constraint between two operators.
#[derive(Clone, Copy)]
struct Bound {
    later: usize,
    earlier: usize,
    relation: Relation,
    span: Span,
}

impl Bound {
    /// For a bound of no ticks, the operator that starts no later, and the other.
    fn order(&self) -> Option<(usize, usize)> {
        match self.relation {
            Relation::AtLeast(0) => Some((self.earlier, self.later)),
            Relation::AtMost(0) => Some((self.later, self.earlier)),
            _ => None,
        }
    }
}

impl Resolver<'_> {
    /// The states, still without captions and checks.
    pub(super) fn states(&mut self, algorithm: &Algorithm) -> Vec<State> {
        let bounds = algorithm.constraints.iter().filter_map(|written| {
            let (later, earlier) =
                self.labelled(&written.later).zip(self.labelled(&written.earlier))?;
            Some(Bound { later, earlier, relation: written.relation, span: written.span })
        });
        let bounds: Vec<_> = bounds.collect();
        let state_of = self.group(algorithm.operators.len(), &bounds);
        let mut states: Vec<State> = Vec::new();
        for group in state_of.chunk_by(|one, next| one == next) {
            let first = states.last().map_or(0, |state| state.operators.end);
            states.push(State {
                operators: first..first + group.len(),
                delays: Vec::new(),
                deadlines: Vec::new(),
                is_timed: false,
                watched_by: Vec::new(),
                caption: String::new(),
            });
        }
        for Bound { later, earlier, relation, span } in bounds {
            let (state, since) = (state_of[later], state_of[earlier]);
            let is_one_tick = state == since && later != earlier;
            match relation {
                Relation::Simultaneous | Relation::AtLeast(0) => continue,
                Relation::AtMost(_) if is_one_tick => continue,
                Relation::AtLeast(_) if is_one_tick => {
                    self.error::<()>(
                        span,
                        "contradictory constraints: these operators are simultaneous",
                    );
                }
                Relation::AtLeast(ticks) => {
                    states[state].delays.push(Constraint { since, ticks, span })
                }
                Relation::AtMost(ticks) => {
                    states[state].deadlines.push(Constraint { since, ticks, span })
                }
            }
            states[since].is_timed = true;
        }
        self.found.extend(states.iter().flat_map(contradictions));
        states
    }

    /// For each operator, its state.
    fn group(&mut self, operators: usize, bounds: &[Bound]) -> Vec<usize> {
        let orders: FxHashSet<_> = bounds.iter().filter_map(Bound::order).collect();
        let ties = bounds.iter().filter(|bound| match bound.order() {
            Some((first, second)) => orders.contains(&(second, first)),
            None => bound.relation == Relation::Simultaneous,
        });
        let mut groups = UnionFind::new(operators);
        for tie in ties.clone() {
            groups.union(tie.later, tie.earlier);
        }
        let mut state = 0;
        let states = (0..operators).map(|index| {
            state += usize::from(index > 0 && groups.find_mut(index - 1) != groups.find_mut(index));
            state
        });
        let states: Vec<_> = states.collect();
        let apart = ties.filter(|tie| states[tie.later] != states[tie.earlier]);
        let mut seen = FxHashSet::default();
        let pair = |tie: &Bound| (tie.later.min(tie.earlier), tie.later.max(tie.earlier));
        for tie in apart.filter(|tie| seen.insert(pair(tie))) {
            self.error::<()>(tie.span, "simultaneous operators must be adjacent");
        }
        states
    }

    /// The operators of one state have one successor, and assign no bit twice.
    pub(super) fn check_group(&mut self, operators: &[Option<Operator>]) {
        let operators = operators.iter().flatten();
        let jumps = operators.clone().filter(|it| {
            matches!(
                it.action,
                Action::Jump(_) | Action::Branch(_) | Action::BeginCheck(_) | Action::Stop
            )
        });
        self.at_most_one(jumps, "simultaneous operators hold more than one jump");
        let mut writes: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for operator in operators.clone() {
            if let Action::Transfer(source, _) = &operator.action
                && let Function::Write(memory) = source.function
            {
                writes.entry(memory).or_default().push(operator);
            }
        }
        for writes in writes.into_values() {
            self.at_most_one(writes.into_iter(), "simultaneous operators write to one memory");
        }
        let mut fields: Vec<&Field> = operators.flat_map(|it| it.action.destinations()).collect();
        fields.sort_by_key(|field| (field.slice.variable, field.slice.first));
        for pair in fields.windows(2) {
            let (one, next) = (pair[0].slice, pair[1].slice);
            if one.variable == next.variable && next.first < one.first + one.width {
                let (first, second) =
                    (pair[0].span.min(pair[1].span), pair[0].span.max(pair[1].span));
                let error = Diagnostic::error(second, "destinations overlap in one tick");
                self.found.push(error.with_related(first, "the other"));
            }
        }
    }

    fn at_most_one<'a>(
        &mut self,
        mut operators: impl Iterator<Item = &'a Operator>,
        message: &str,
    ) {
        if let Some((first, second)) = operators.next().zip(operators.next()) {
            self.found.push(
                Diagnostic::error(second.span, message).with_related(first.span, "the first"),
            );
        }
    }
}

/// The deadlines of a state that end before one of its delays does.
fn contradictions(state: &State) -> Vec<Diagnostic> {
    let mut delays = state.delays.clone();
    delays.sort_by_key(|delay| delay.ticks);
    let longest: BTreeMap<_, _> = delays.into_iter().map(|delay| (delay.since, delay)).collect();
    let contradiction = |deadline: &Constraint| {
        let delay = longest.get(&deadline.since).filter(|delay| delay.ticks > deadline.ticks)?;
        let message = "contradictory constraints: this deadline is shorter than a delay";
        Some(Diagnostic::error(deadline.span, message).with_related(delay.span, "the delay"))
    };
    state.deadlines.iter().filter_map(contradiction).collect()
}
