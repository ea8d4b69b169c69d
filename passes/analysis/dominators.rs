//! Which lines every way to another line passes.

use petgraph::algo::dominators::simple_fast;
use petgraph::graph::NodeIndex;

use super::FlowGraph;

pub struct Dominators {
    /// The block of each line.
    blocks: Vec<NodeIndex>,
    /// When a walk of the dominator tree enters and leaves each block. `None` if no run reaches it.
    visits: Vec<Option<(usize, usize)>>,
}

impl Dominators {
    pub fn of(graph: &FlowGraph) -> Self {
        let (graph, root) = (&graph.blocks, NodeIndex::new(0));
        let tree = simple_fast(graph, root);
        let mut children = vec![Vec::new(); graph.node_count()];
        for block in graph.node_indices() {
            tree.immediate_dominator(block)
                .into_iter()
                .for_each(|p| children[p.index()].push(block));
        }
        let mut visits = vec![None; graph.node_count()];
        let (mut pending, mut clock) = (vec![root], 0);
        while let Some(&block) = pending.last() {
            clock += 1;
            visits[block.index()].get_or_insert((clock, clock)).1 = clock;
            match children[block.index()].pop() {
                Some(child) => pending.push(child),
                None => _ = pending.pop(),
            }
        }
        let blocks =
            graph.node_indices().flat_map(|block| graph[block].clone().map(move |_| block));
        Self { blocks: blocks.collect(), visits }
    }

    pub fn block_of(&self, line: usize) -> NodeIndex {
        self.blocks[line]
    }

    /// Whether a run that gets to `line` has been at `earlier`. It is false where no run gets.
    pub fn dominates(&self, earlier: usize, line: usize) -> bool {
        let (upper, lower) = (self.blocks[earlier], self.blocks[line]);
        match (self.visits[upper.index()], self.visits[lower.index()]) {
            (Some(_), Some(_)) if upper == lower => earlier <= line,
            (Some(upper), Some(lower)) => upper.0 < lower.0 && lower.1 < upper.1,
            _ => false,
        }
    }
}
