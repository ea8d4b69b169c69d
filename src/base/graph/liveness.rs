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

    /// With thousands of long lives the answer is quadratic. This follows a linear number of edges
    /// and `spare` more. A variable that would take it past that counts as live everywhere.
    pub fn bounded(graph: FlowGraph, uses: &Uses<V>, spare: usize) -> Self {
        let count = uses.reads.iter().map(|(_, read)| read.index() + 1).max().unwrap_or(0);
        let readers = Lists::of(count, uses.reads.iter().map(|&(node, read)| (read.index(), node)));
        let writes = uses.writes.iter().map(|&(node, written)| (written.index(), node));
        let writers = Lists::of(count, writes.filter(|&(written, _)| written < count));
        let mut variables = vec![None; count];
        for &(_, read) in &uses.reads {
            variables[read.index()] = Some(read);
        }
        // The variables that are written most often are the work cells, which matter most.
        let mut by_priority: Vec<V> = variables.iter().flatten().copied().collect();
        by_priority.sort_by_key(|variable| Reverse(writers[variable.index()].len()));

        let mut effort = spare.saturating_add(EFFORT * graph.0.edge_count());
        // The last variable that each node was found to write, and the last found live before it.
        let mut written = vec![None; graph.node_count()];
        let mut visited = written.clone();
        // The nodes before which each variable is live are a stretch of `reached`.
        let (mut reached, mut stretches) = (Vec::new(), vec![0..0; count]);
        let (mut pending, mut always_live) = (Vec::<Node>::new(), BTreeSet::new());
        for variable in by_priority {
            let start = reached.len();
            effort = effort.saturating_add(EFFORT);
            for &writer in &writers[variable.index()] {
                written[writer] = Some(variable);
            }
            pending.extend(&readers[variable.index()]);
            'walk: while let Some(node) = pending.pop() {
                if visited[node].replace(variable) == Some(variable) {
                    continue;
                }
                reached.push(node);
                for before in graph.predecessors(node) {
                    if effort == 0 {
                        always_live.insert(variable);
                        reached.truncate(start);
                        pending.clear();
                        break 'walk;
                    }
                    effort -= 1;
                    if written[before] != Some(variable) {
                        pending.push(before);
                    }
                }
            }
            stretches[variable.index()] = start..reached.len();
        }
        let live = variables.into_iter().flatten().flat_map(|variable| {
            let nodes = &reached[stretches[variable.index()].clone()];
            nodes.iter().map(move |node| (node.index(), variable))
        });
        Self { before: Lists::of(graph.node_count(), live), graph, always_live }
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
