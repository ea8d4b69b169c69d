//! Natural loops. An edge closes one if it leads to a node that dominates its source.

use super::{Dominators, FlowGraph, Node};

pub struct NaturalLoop {
    /// It dominates the whole loop.
    pub header: Node,
    /// The nodes of the loop that have an edge to the header.
    pub latches: Vec<Node>,
}

pub struct Loops {
    /// In the order of their headers.
    pub all: Vec<NaturalLoop>,
}

impl Loops {
    pub fn of(graph: &FlowGraph, dominators: &Dominators) -> Self {
        let mut all = Vec::new();
        for header in graph.nodes() {
            let is_latch = |&before: &Node| dominators.dominates(header, before);
            let latches: Vec<_> = graph.predecessors(header).filter(is_latch).collect();
            if !latches.is_empty() {
                all.push(NaturalLoop { header, latches });
            }
        }
        Self { all }
    }
}
