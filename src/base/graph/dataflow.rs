//! The dataflow solver: it spreads facts along the edges until none changes (Kildall, 1973).

use std::collections::BTreeSet;

use super::{FlowGraph, Node};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// The fact of a node holds before it, and flows to its successors.
    Forward,
    /// The fact of a node holds after it, and flows to its predecessors.
    Backward,
}

/// An edge, in the direction in which facts flow.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub from: Node,
    pub to: Node,
    /// Its place among the edges that leave `from`, which tells the sides of a branch apart.
    pub position: usize,
}

pub trait Analysis {
    type Fact: PartialEq;
    const DIRECTION: Direction;

    /// What is known at the outset, and where.
    fn start(&self) -> impl IntoIterator<Item = (Node, Self::Fact)>;

    /// What the fact of `edge.from` becomes through that node and along the edge. None if no run
    /// goes that way.
    fn transfer(&self, edge: Edge, fact: &Self::Fact) -> Option<Self::Fact>;

    /// What holds where two paths meet.
    fn join(&self, known: &Self::Fact, arriving: Self::Fact) -> Self::Fact;

    /// For facts that could grow for ever: makes one that has `grown` from the `known` grow faster.
    /// It is called at the edges that go against the order of the nodes, since every cycle has one.
    /// `source` is the fact of `edge.from`.
    fn widen(
        &mut self,
        _edge: Edge,
        _source: &Self::Fact,
        _known: &Self::Fact,
        _grown: &mut Self::Fact,
    ) {
    }
}

/// The fact of each node, or none where nothing flows.
pub fn solve<A: Analysis>(graph: &FlowGraph, analysis: &mut A) -> Vec<Option<A::Fact>> {
    let is_forward = A::DIRECTION == Direction::Forward;
    let mut facts: Vec<_> = graph.nodes().map(|_| None).collect();
    let (mut pending, mut neighbours) = (BTreeSet::new(), Vec::new());
    for (node, fact) in analysis.start() {
        facts[node] = Some(fact);
        pending.insert(node);
    }
    // In this order a loop settles before the code that its facts flow on to.
    while let Some(from) = if is_forward { pending.pop_first() } else { pending.pop_last() } {
        if is_forward {
            neighbours.extend(graph.successors(from));
        } else {
            neighbours.extend(graph.predecessors(from));
        }
        for (position, to) in neighbours.drain(..).enumerate() {
            let edge = Edge { from, to, position };
            let Some(source) = &facts[from] else { continue };
            let Some(mut fact) = analysis.transfer(edge, source) else { continue };
            if let Some(known) = &facts[to] {
                fact = analysis.join(known, fact);
                if fact == *known {
                    continue;
                }
                let goes_back = if is_forward { to <= from } else { to >= from };
                if goes_back {
                    analysis.widen(edge, source, known, &mut fact);
                }
            }
            facts[to] = Some(fact);
            pending.insert(to);
        }
    }
    facts
}
