//! Flow graphs and their algorithms. A node may be a block, a formula or an instruction: each kind
//! of program only says what the successors are.

pub mod dataflow;
mod dominators;
mod liveness;
mod loops;
#[cfg(test)]
mod tests;

use petgraph::Direction::Incoming;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Walker};

pub use self::dominators::Dominators;
pub use self::liveness::{Liveness, Uses, live_ranges};
pub use self::loops::Loops;
use super::ids::id;

id! {
    /// A node of a [`FlowGraph`]. Nodes are numbered in the order of the text.
    Node
}

impl Node {
    /// Where a run starts.
    pub const ENTRY: Self = Self::new(0);
}

#[derive(Clone, Debug, Default)]
pub struct FlowGraph(DiGraph<(), ()>);

impl FlowGraph {
    /// From the successors of each node in turn.
    pub fn new(successors: impl IntoIterator<Item = impl IntoIterator<Item = usize>>) -> Self {
        let (mut count, mut edges) = (0, Vec::new());
        for own in successors {
            edges.extend(own.into_iter().map(|next| (count, next)));
            count += 1;
        }
        Self::from_edges(count, &edges)
    }

    pub fn from_edges(node_count: usize, edges: &[(usize, usize)]) -> Self {
        let mut graph = DiGraph::with_capacity(node_count, edges.len());
        for _ in 0..node_count {
            graph.add_node(());
        }
        // petgraph lists the newest edge first.
        for &(from, to) in edges.iter().rev() {
            graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
        }
        Self(graph)
    }

    pub fn node_count(&self) -> usize {
        self.0.node_count()
    }

    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node> + use<> {
        (0..self.node_count()).map(Node::new)
    }

    /// In the order in which they were given.
    pub fn successors(&self, node: Node) -> impl Iterator<Item = Node> {
        self.0.neighbors(node.0.into()).map(|next| Node::new(next.index()))
    }

    pub fn predecessors(&self, node: Node) -> impl Iterator<Item = Node> {
        self.0.neighbors_directed(node.0.into(), Incoming).map(|before| Node::new(before.index()))
    }

    /// The nodes that a path from one of the roots leads to, each once.
    pub fn search(&self, roots: impl IntoIterator<Item = Node>) -> impl Iterator<Item = Node> {
        let mut search = Dfs::empty(&self.0);
        search.stack.extend(roots.into_iter().map(|root| NodeIndex::new(root.index())));
        search.iter(&self.0).map(|node| Node::new(node.index()))
    }

    /// For each node, whether a [search](Self::search) finds it.
    pub fn reachable(&self, roots: impl IntoIterator<Item = Node>) -> Vec<bool> {
        let mut reached = vec![false; self.node_count()];
        for node in self.search(roots) {
            reached[node] = true;
        }
        reached
    }

    /// A number for each node, which it shares with just those that lie on a cycle with it.
    pub fn strong_components(&self) -> Vec<usize> {
        let mut numbers = vec![0; self.node_count()];
        for (number, nodes) in kosaraju_scc(&self.0).into_iter().enumerate() {
            for node in nodes {
                numbers[node.index()] = number;
            }
        }
        numbers
    }
}
