//! The range of each whole number, and of the offset of each address, before each step.
//!
//! The constants of the text bound them, and so do its predicates. The header's data never do.

use super::infer::{Facts, Home};
use crate::address::program::{Function, Operator, Value};
use crate::base::graph::dataflow::{Analysis, Direction, Edge, solve};
use crate::base::graph::{Liveness, Node};
use crate::base::interval::Interval;
use crate::passes::code::steps::{Source, StepKind, Steps, Term, Variable};

/// Two counters that bound each other could otherwise creep up for ever.
const MOST_WIDENINGS: usize = 16;

/// A whole number, or an address in one sequence with its offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds<Base = Home> {
    pub base: Base,
    pub range: Interval,
}

/// A range for each variable that is live before a step, in the same order.
type State = Vec<Interval>;

pub struct Ranges<'a> {
    steps: &'a Steps,
    facts: &'a Facts,
    liveness: Liveness<Variable>,
    /// None for a variable that may be anything else than one of the two.
    bases: Vec<Option<Home>>,
    /// None for a step that no run reaches.
    states: Vec<Option<State>>,
}

/// The ranges before one step.
struct Before<'a> {
    ranges: &'a Ranges<'a>,
    step: Node,
    state: &'a State,
}

struct Solver<'a> {
    ranges: &'a Ranges<'a>,
    /// How often the state of each step has been widened.
    widenings: Vec<usize>,
}

impl<'a> Ranges<'a> {
    pub fn of(steps: &'a Steps, facts: &'a Facts) -> Self {
        let bases = steps.variables().map(|own| facts.kinds(Term::Variable(own)).base()).collect();
        let ranges = Self { steps, facts, liveness: steps.liveness(), bases, states: Vec::new() };
        let graph = &ranges.liveness.graph;
        let mut solver = Solver { ranges: &ranges, widenings: vec![0; graph.node_count()] };
        Self { states: solve(graph, &mut solver), ..ranges }
    }

    /// Of a term that a step reads.
    pub fn at(&self, step: usize, term: Term) -> Option<Bounds> {
        self.before(Node::new(step))?.at(term)
    }

    /// The sequence that a variable always points into, or `None` within if it is a whole number.
    pub fn base(&self, variable: Variable) -> Option<Home> {
        self.bases[variable]
    }

    /// Of what a step computes, if it cannot fail but by overflow.
    pub fn result(&self, step: usize, source: Source) -> Option<Bounds> {
        self.before(Node::new(step))?.result(source)
    }

    /// Whether a step that branches may do so, or else may go on.
    pub fn may_branch(&self, step: usize, is_taken: bool) -> bool {
        let before = self.before(Node::new(step));
        before.is_none_or(|before| before.tested(is_taken, |term| before.at(term)).is_some())
    }

    /// The variables on the ways to a step from earlier steps, if a later one leads there too.
    pub fn arrival(&self, step: usize) -> Option<Vec<(Variable, Bounds)>> {
        let (graph, to) = (&self.liveness.graph, Node::new(step));
        if graph.predecessors(to).all(|from| from < to) {
            return None;
        }
        let mut known = None;
        for before in
            graph.predecessors(to).filter(|&from| from < to).filter_map(|from| self.before(from))
        {
            let ways = graph.successors(before.step).enumerate().filter(|way| way.1 == to);
            for state in ways.filter_map(|(position, _)| before.along(position, to)) {
                known = Some(known.map_or(state.clone(), |known| hull(&known, state)));
            }
        }
        let bounds = |(&variable, range): (&Variable, Interval)| {
            Some((variable, Bounds { base: self.bases[variable]?, range }))
        };
        Some(
            self.liveness
                .before(to)
                .iter()
                .zip(known.unwrap_or_default())
                .filter_map(bounds)
                .collect(),
        )
    }

    fn before(&self, step: Node) -> Option<Before<'_>> {
        Some(Before { ranges: self, step, state: self.states[step].as_ref()? })
    }
}

impl Analysis for Solver<'_> {
    type Fact = State;
    const DIRECTION: Direction = Direction::Forward;

    fn start(&self) -> impl IntoIterator<Item = (Node, State)> {
        [(Node::ENTRY, vec![Interval::ANY; self.ranges.liveness.before(Node::ENTRY).len()])]
    }

    fn transfer(&self, edge: Edge, state: &State) -> Option<State> {
        Before { ranges: self.ranges, step: edge.from, state }.along(edge.position, edge.to)
    }

    fn join(&self, known: &State, arriving: State) -> State {
        hull(known, arriving)
    }

    /// A range that grows goes at once as far as the test of the loop lets it.
    fn widen(&mut self, edge: Edge, state: &State, known: &State, grown: &mut State) {
        self.widenings[edge.to] += 1;
        let before = Before { ranges: self.ranges, step: edge.from, state };
        for (place, &variable) in self.ranges.liveness.before(edge.to).iter().enumerate() {
            let widened = known[place].widened(grown[place]);
            let bounds = |term| match before.at(term)? {
                own if term == Term::Variable(variable) => Some(Bounds { range: widened, ..own }),
                other => Some(other),
            };
            let limits =
                before.tested(true, bounds).filter(|_| self.widenings[edge.to] < MOST_WIDENINGS);
            let limit = limits.into_iter().flatten().find(|own| own.0 == variable);
            grown[place] = limit.map_or(widened, |(_, range)| range.hull(grown[place]));
        }
    }
}

fn hull(known: &State, arriving: State) -> State {
    known.iter().zip(arriving).map(|(known, new)| known.hull(new)).collect()
}

impl Before<'_> {
    fn at(&self, term: Term) -> Option<Bounds> {
        let Ranges { facts, liveness, bases, .. } = self.ranges;
        let (base, range) = match term {
            Term::Literal(Value::Whole(whole)) => (None, Interval::exactly(whole)),
            Term::Literal(Value::Address { base, offset }) => {
                (Some(base.name()?), Interval::exactly(offset))
            }
            Term::Literal(_) => return None,
            Term::Memory(_) => (facts.kinds(term).base()?, Interval::ANY),
            Term::Variable(variable) => {
                let place = liveness.before(self.step).binary_search(&variable).ok()?;
                (bases[variable]?, self.state[place])
            }
        };
        Some(Bounds { base, range })
    }

    fn result(&self, source: Source) -> Option<Bounds> {
        let number = |term| self.at(term).filter(|own| own.base.is_none()).map(|n| n.range);
        let range = match source {
            Source::Copy(term) => return self.at(term),
            Source::Binary(left, operator @ (Operator::Add | Operator::Subtract), right) => {
                let (left, right) = (self.at(left)?, self.at(right)?);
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
                number(left).and(Interval::remainder(number(right)?))?
            }
            _ => return None,
        };
        Some(Bounds { base: None, range })
    }

    /// The state on the way to one of the step's successors. None if no run goes there.
    fn along(&self, position: usize, to: Node) -> Option<State> {
        let changes = match self.kind() {
            Some(&StepKind::Assign { source, to: Term::Variable(variable) }) => {
                let is_alike = |result: &Bounds| Some(result.base) == self.ranges.bases[variable];
                let result = self.result(source).filter(is_alike);
                vec![(variable, result.map_or(Interval::ANY, |result| result.range))]
            }
            // The jump of a branch is its first successor.
            _ => self.tested(position == 0, |term| self.at(term))?,
        };
        let range = |&variable: &Variable| match changes.iter().find(|own| own.0 == variable) {
            Some(&(_, range)) => range,
            None => self.at(Term::Variable(variable)).map_or(Interval::ANY, |own| own.range),
        };
        Some(self.ranges.liveness.before(to).iter().map(range).collect())
    }

    /// What one outcome of a branch says of its variables. None if it cannot have that outcome.
    fn tested(
        &self,
        is_taken: bool,
        bounds: impl Fn(Term) -> Option<Bounds>,
    ) -> Option<Vec<(Variable, Interval)>> {
        let Some(&StepKind::Branch { left, relation, right, .. }) = self.kind() else {
            return Some(Vec::new());
        };
        let Some((x, y)) = bounds(left).zip(bounds(right)).filter(|(x, y)| x.base == y.base) else {
            return Some(Vec::new());
        };
        let relation = if is_taken { relation } else { relation.negated() };
        let narrowed = [
            (left, x.range.such_that(relation, y.range)?),
            (right, y.range.such_that(relation.mirrored(), x.range)?),
        ];
        Some(narrowed.iter().filter_map(|(term, range)| Some((term.variable()?, *range))).collect())
    }

    fn kind(&self) -> Option<&StepKind> {
        self.ranges.steps.all.get(self.step.index()).map(|step| &step.kind)
    }
}
