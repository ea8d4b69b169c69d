//! Which lines every way to another line passes.
//!
//! The method is Lengauer and Tarjan's (1979). The iterative one is quadratic on a ladder of jumps.

use std::ops::Range;

use petgraph::Direction::Incoming;
use petgraph::graph::NodeIndex;

use super::FlowGraph;

pub struct Dominators {
    /// For the block of each line, the places of those that it dominates in a walk of the
    /// dominator tree, its own first. There are none if no run reaches it.
    dominated: Vec<Range<usize>>,
}

impl Dominators {
    pub fn of(graph: &FlowGraph) -> Self {
        let search = Search::of(graph);
        let above = search.immediate_dominators(graph);
        let mut sizes = vec![1; above.len()];
        (1..above.len()).rev().for_each(|block| sizes[above[block]] += sizes[block]);
        // Each block takes its places from the end of those that its dominator has left.
        let (mut starts, mut free) = (vec![0; above.len()], sizes.clone());
        for block in 1..above.len() {
            free[block] = free[above[block]];
            starts[block] = free[block] - sizes[block];
            free[above[block]] = starts[block];
        }
        let mut dominated = Vec::new();
        for (lines, number) in graph.blocks.node_weights().zip(&search.numbers) {
            dominated.resize(lines.end, number.map_or(0..0, |n| starts[n]..starts[n] + sizes[n]));
        }
        Self { dominated }
    }

    /// Whether a run that gets to `line` has been at `earlier`. It is false where no run gets.
    pub fn dominates(&self, earlier: usize, line: usize) -> bool {
        let (upper, lower) = (&self.dominated[earlier], &self.dominated[line]);
        !lower.is_empty()
            && if upper == lower { earlier <= line } else { upper.contains(&lower.start) }
    }
}

/// A depth-first search from the start. It numbers the blocks in the order in which it meets them.
struct Search {
    numbers: Vec<Option<usize>>,
    blocks: Vec<NodeIndex>,
    parents: Vec<usize>,
}

impl Search {
    fn of(graph: &FlowGraph) -> Self {
        let numbers = vec![None; graph.blocks.node_count()];
        let mut search = Self { numbers, blocks: Vec::new(), parents: Vec::new() };
        let mut pending = vec![(NodeIndex::new(0), 0)];
        while let Some((block, parent)) = pending.pop() {
            if search.numbers[block.index()].is_none() {
                let number = search.blocks.len();
                search.numbers[block.index()] = Some(number);
                search.blocks.push(block);
                search.parents.push(parent);
                pending.extend(graph.blocks.neighbors(block).map(|next| (next, number)));
            }
        }
        search
    }

    fn immediate_dominators(&self, graph: &FlowGraph) -> Vec<usize> {
        let count = self.blocks.len();
        let mut forest = Forest {
            semi: (0..count).collect(),
            ancestors: self.parents.clone(),
            least: (0..count).collect(),
            path: Vec::new(),
        };
        let mut above = vec![0; count];
        // The blocks that wait for their semidominator, as a linked list for each.
        let (mut first, mut next) = (vec![None; count], vec![None; count]);
        for block in (0..count).rev() {
            for waiting in std::iter::successors(first[block], |&each: &usize| next[each]) {
                let least = forest.least_above(waiting, block);
                above[waiting] = if forest.semi[least] < block { least } else { block };
            }
            let before = graph.blocks.neighbors_directed(self.blocks[block], Incoming);
            for before in before.filter_map(|before| self.numbers[before.index()]) {
                let least = forest.least_above(before, block);
                forest.semi[block] = forest.semi[block].min(forest.semi[least]);
            }
            next[block] = first[forest.semi[block]].replace(block);
        }
        for block in 1..count {
            if above[block] != forest.semi[block] {
                above[block] = above[above[block]];
            }
        }
        above
    }
}

/// The tree of the search, whose paths shorten as they are followed.
struct Forest {
    semi: Vec<usize>,
    ancestors: Vec<usize>,
    /// The block with the least semidominator on the way to each one's ancestor.
    least: Vec<usize>,
    path: Vec<usize>,
}

impl Forest {
    /// The block with the least semidominator on the way up from one, among those past `limit`.
    fn least_above(&mut self, block: usize, limit: usize) -> usize {
        let mut top = block;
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
        self.least[block]
    }
}

#[cfg(test)]
mod tests {
    use petgraph::algo::dominators::simple_fast;
    use proptest::prelude::*;

    use super::*;
    use crate::address::syntax;
    use crate::base::diagnostics::Span;
    use crate::passes::analysis::Jumps;

    proptest! {
        #[test]
        fn agrees_with_the_iterative_method(
            jumps in prop::collection::vec((0..4, 0..16), 16),
        ) {
            let line = |(index, &(kind, target))| match kind {
                0 => format!("L{index} ... L{target}\n"),
                _ => format!("L{index} ... P{{'a < 0}} L{target}\n"),
            };
            let text: String = jumps.iter().enumerate().map(line).collect();
            let program = syntax::parse(&text, Span::NONE).unwrap();
            let graph = FlowGraph::of(&program, &Jumps::of(&program));
            let (ours, theirs) = (Dominators::of(&graph), simple_fast(&graph.blocks, 0.into()));
            for line in 0..jumps.len() {
                let found = (0..jumps.len()).filter(|&earlier| ours.dominates(earlier, line));
                let expected = theirs.dominators(graph.block_of(line)).into_iter().flatten();
                let mut expected: Vec<_> = expected.map(NodeIndex::index).collect();
                expected.sort_unstable();
                prop_assert_eq!(found.collect::<Vec<_>>(), expected);
            }
        }
    }
}
