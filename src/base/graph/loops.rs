//! Natural loops, and how they nest.

use petgraph::unionfind::UnionFind;

use super::{Dominators, FlowGraph, Node};
use crate::base::ids::id;

id! {
    /// A loop. Each is numbered after those around it.
    LoopId
}

/// A header, and the nodes that lead to one of its latches without passing it.
pub struct NaturalLoop {
    /// It dominates the whole loop.
    pub header: Node,
    /// The nodes of the loop that have an edge to the header.
    pub latches: Vec<Node>,
    pub parent: Option<LoopId>,
}

pub struct Loops {
    pub all: Vec<NaturalLoop>,
    innermost: Vec<Option<LoopId>>,
}

impl Loops {
    pub fn of(graph: &FlowGraph, dominators: &Dominators) -> Self {
        let mut all = Vec::new();
        for header in graph.nodes() {
            let is_latch = |&before: &Node| dominators.dominates(header, before);
            let latches: Vec<_> = graph.predecessors(header).filter(is_latch).collect();
            if !latches.is_empty() {
                all.push(NaturalLoop { header, latches, parent: None });
            }
        }
        all.sort_by_key(|found| dominators.preorder(found.header));

        // Inner loops come first, and each then shrinks to its header. So no node is walked twice.
        let mut innermost: Vec<Option<LoopId>> = vec![None; graph.node_count()];
        let mut shrunk = UnionFind::<usize>::new(graph.node_count());
        let mut headers: Vec<Node> = graph.nodes().collect();
        for id in (0..all.len()).rev().map(LoopId::new) {
            let (header, mut pending) = (all[id].header, all[id].latches.clone());
            innermost[header] = Some(id);
            while let Some(node) = pending.pop() {
                let node = headers[shrunk.find_mut(node.index())];
                if node == header || !dominators.dominates(header, node) {
                    continue;
                }
                match innermost[node] {
                    Some(inner) => all[inner].parent = Some(id),
                    None => innermost[node] = Some(id),
                }
                shrunk.union(header.index(), node.index());
                headers[shrunk.find_mut(header.index())] = header;
                pending.extend(graph.predecessors(node));
            }
        }
        Self { all, innermost }
    }

    /// The loops whose body has a node, from the inside out.
    pub fn around(&self, node: Node) -> impl Iterator<Item = LoopId> {
        std::iter::successors(self.innermost[node], |&inner| self.all[inner].parent)
    }
}
