//! Which nodes every path from the entry to another node passes.
//!
//! The method is Lengauer and Tarjan's (1979). petgraph's is quadratic on a ladder of jumps.

use std::ops::Range;

use super::{FlowGraph, Node};

pub struct Dominators {
    /// For each node, the places of those that it dominates in a walk of the
    /// dominator tree, its own first. There are none if no run reaches it.
    dominated: Vec<Range<usize>>,
}

impl Dominators {
    pub fn of(graph: &FlowGraph) -> Self {
        let search = Search::of(graph);
        let above = search.immediate_dominators(graph);
        let mut sizes = vec![1; above.len()];
        for node in (1..above.len()).rev() {
            sizes[above[node]] += sizes[node];
        }
        // Each node takes its places from the end of those that its dominator has left.
        let (mut starts, mut free) = (vec![0; above.len()], sizes.clone());
        for node in 1..above.len() {
            free[node] = free[above[node]];
            starts[node] = free[node] - sizes[node];
            free[above[node]] = starts[node];
        }
        let places =
            |number: Option<usize>| number.map_or(0..0, |n| starts[n]..starts[n] + sizes[n]);
        Self { dominated: search.numbers.into_iter().map(places).collect() }
    }

    /// Whether a run that gets to `node` has been at `earlier`. It is false where no run gets.
    pub fn dominates(&self, earlier: Node, node: Node) -> bool {
        let own = &self.dominated[node];
        !own.is_empty() && self.dominated[earlier].contains(&own.start)
    }
}

/// A depth-first search from the entry. It numbers the nodes in the order in which it meets them.
struct Search {
    numbers: Vec<Option<usize>>,
    nodes: Vec<Node>,
    parents: Vec<usize>,
}

impl Search {
    fn of(graph: &FlowGraph) -> Self {
        let numbers = vec![None; graph.node_count()];
        let mut search = Self { numbers, nodes: Vec::new(), parents: Vec::new() };
        let mut pending = Vec::from_iter(graph.nodes().next().map(|entry| (entry, 0)));
        while let Some((node, parent)) = pending.pop() {
            if search.numbers[node].is_none() {
                let number = search.nodes.len();
                search.numbers[node] = Some(number);
                search.nodes.push(node);
                search.parents.push(parent);
                pending.extend(graph.successors(node).map(|next| (next, number)));
            }
        }
        search
    }

    fn immediate_dominators(&self, graph: &FlowGraph) -> Vec<usize> {
        let count = self.nodes.len();
        let mut forest = Forest {
            semi: (0..count).collect(),
            ancestors: self.parents.clone(),
            least: (0..count).collect(),
            path: Vec::new(),
        };
        let mut above = vec![0; count];
        // The nodes that wait for their semidominator, as a linked list for each.
        let (mut first, mut next) = (vec![None; count], vec![None; count]);
        for node in (0..count).rev() {
            for waiting in std::iter::successors(first[node], |&each: &usize| next[each]) {
                let least = forest.least_above(waiting, node);
                above[waiting] = if forest.semi[least] < node { least } else { node };
            }
            let before = graph.predecessors(self.nodes[node]);
            for before in before.filter_map(|before| self.numbers[before]) {
                let least = forest.least_above(before, node);
                forest.semi[node] = forest.semi[node].min(forest.semi[least]);
            }
            next[node] = first[forest.semi[node]].replace(node);
        }
        for node in 1..count {
            if above[node] != forest.semi[node] {
                above[node] = above[above[node]];
            }
        }
        above
    }
}

/// The tree of the search, whose paths shorten as they are followed.
struct Forest {
    semi: Vec<usize>,
    ancestors: Vec<usize>,
    /// The node with the least semidominator on the way to each one's ancestor.
    least: Vec<usize>,
    path: Vec<usize>,
}

impl Forest {
    /// The node with the least semidominator on the way up from one, among those past `limit`.
    fn least_above(&mut self, node: usize, limit: usize) -> usize {
        let mut top = node;
        while self.ancestors[top] > limit {
            self.path.push(top);
            top = self.ancestors[top];
        }
        while let Some(lower) = self.path.pop() {
            let upper = self.ancestors[lower];
            if self.semi[self.least[upper]] < self.semi[self.least[lower]] {
                self.least[lower] = self.least[upper];
            }
            self.ancestors[lower] = self.ancestors[upper];
        }
        self.least[node]
    }
}
