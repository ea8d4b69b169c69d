//! Which variables hold a value that may still be read.
//!
//! It walks back from the reads of one variable at a time, so the work is the size of the answer.
//! The [solver](super::dataflow) would carry a set of all variables through every node.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::{FlowGraph, Node};
use crate::base::ids::Id;
use crate::base::lists::Lists;

/// The edges that one variable may always follow, and that all may follow for each edge.
const EFFORT: usize = 64;

/// What the nodes do with the variables. A node makes all its reads before its writes.
pub struct Uses<V> {
    pub reads: Vec<(Node, V)>,
    pub writes: Vec<(Node, V)>,
}

impl<V> Default for Uses<V> {
    fn default() -> Self {
        Self { reads: Vec::new(), writes: Vec::new() }
    }
}

/// Tells `found` of each variable that is read, and of the nodes before which it is live.
///
/// With thousands of long lives the answer is quadratic. So this follows a linear number of edges
/// and `spare` more, and tells `None` of a variable that would take it past that.
pub fn live_ranges<V: Id>(
    graph: &FlowGraph,
    uses: &Uses<V>,
    spare: usize,
    mut found: impl FnMut(V, Option<&[Node]>),
) {
    let count = uses.reads.iter().map(|(_, read)| read.index() + 1).max().unwrap_or(0);
    let readers = Lists::of(count, uses.reads.iter().map(|&read| (read.1.index(), read)));
    let writes = uses.writes.iter().map(|&(node, written)| (written.index(), node));
    let writers = Lists::of(count, writes.filter(|&(written, _)| written < count));
    let mut variables: Vec<V> = (0..count).filter_map(|at| Some(readers[at].first()?.1)).collect();
    // The variables that are written most often are the work cells, which matter most.
    variables.sort_by_key(|variable| Reverse(writers[variable.index()].len()));

    let mut effort = spare.saturating_add(EFFORT * graph.0.edge_count());
    // The last variable that each node was found to write, and the last found live before it.
    let mut written = vec![usize::MAX; graph.node_count()];
    let mut visited = written.clone();
    let mut live = Vec::new();
    'variables: for variable in variables {
        let own = variable.index();
        effort = effort.saturating_add(EFFORT);
        for &writer in &writers[own] {
            written[writer] = own;
        }
        live.clear();
        for &(reader, _) in &readers[own] {
            if visited[reader] != own {
                visited[reader] = own;
                live.push(reader);
            }
        }
        let mut walked = 0;
        while let Some(&node) = live.get(walked) {
            walked += 1;
            for before in graph.predecessors(node) {
                if effort == 0 {
                    found(variable, None);
                    continue 'variables;
                }
                effort -= 1;
                if written[before] != own && visited[before] != own {
                    visited[before] = own;
                    live.push(before);
                }
            }
        }
        found(variable, Some(&live));
    }
}

/// The [live ranges](live_ranges), by node.
#[derive(Debug)]
pub struct Liveness<V = usize> {
    pub graph: FlowGraph,
    before: Lists<V>,
    always_live: BTreeSet<V>,
}

impl<V: Id> Liveness<V> {
    pub fn of(graph: FlowGraph, uses: &Uses<V>) -> Self {
        Self::bounded(graph, uses, usize::MAX)
    }

    /// A variable that would take more than the `spare` effort counts as live everywhere.
    pub fn bounded(graph: FlowGraph, uses: &Uses<V>, spare: usize) -> Self {
        let (mut nodes, mut ranges, mut always_live) = (Vec::new(), Vec::new(), BTreeSet::new());
        live_ranges(&graph, uses, spare, |variable, live| match live {
            Some(live) => {
                ranges.push((variable, nodes.len()..nodes.len() + live.len()));
                nodes.extend_from_slice(live);
            }
            None => _ = always_live.insert(variable),
        });
        ranges.sort_unstable_by_key(|&(variable, _)| variable);
        let pairs = ranges.into_iter().flat_map(|(variable, range)| {
            nodes[range].iter().map(move |node| (node.index(), variable))
        });
        Self { before: Lists::of(graph.node_count(), pairs), graph, always_live }
    }

    /// In ascending order, and without those that are [always live](Self::always_live).
    pub fn before(&self, node: Node) -> &[V] {
        &self.before[node.index()]
    }

    /// Those [before](Self::before) each successor in turn, so some may be repeated.
    pub fn after(&self, node: Node) -> impl Iterator<Item = V> {
        self.graph.successors(node).flat_map(|next| self.before(next)).copied()
    }

    /// The variables that a [bounded](Self::bounded) search gave up on.
    pub fn always_live(&self) -> &BTreeSet<V> {
        &self.always_live
    }

    pub fn is_live_before(&self, node: Node, variable: V) -> bool {
        self.before(node).binary_search(&variable).is_ok() || self.always_live.contains(&variable)
    }

    pub fn is_live_after(&self, node: Node, variable: V) -> bool {
        self.graph.successors(node).any(|next| self.is_live_before(next, variable))
    }
}
