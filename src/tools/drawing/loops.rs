//! Loops, as the stretches of text that a jump back repeats.
//!
//! Not every jump back repeats anything: a subprogram may return by one. So only those count that
//! close a natural loop, or a cycle that is none.

use std::collections::BTreeMap;

use super::{Edge, EdgeKind, Loop};
use crate::base::graph::{Dominators, FlowGraph, Node};

/// A loop inside this many others is not marked, since nobody could tell the shades apart.
const DEEPEST: usize = 8;

/// Also marks the edges that close the loops.
pub fn find(blocks: usize, edges: &mut [Edge]) -> Vec<Loop> {
    let mut ways = ways(blocks, edges);
    let dominators = Dominators::of(&FlowGraph::from_edges(blocks + 1, &ways));
    let is_latch = |(from, to)| to <= from && dominators.dominates(Node::new(to), Node::new(from));
    // The cycles that are left are entered in the middle.
    ways.retain(|&way| !is_latch(way));
    let cycles = FlowGraph::from_edges(blocks + 1, &ways).strong_components();
    let mut stretches = BTreeMap::new();
    for edge in edges.iter_mut().filter(|edge| edge.kind == EdgeKind::Plain && edge.to <= edge.from)
    {
        let (from, to) = (edge.from + 1, edge.to + 1);
        if is_latch((from, to)) || cycles[from] == cycles[to] {
            edge.kind = EdgeKind::Repeat;
            let last = stretches.entry(edge.to).or_insert(edge.from);
            *last = edge.from.max(*last);
        }
    }
    nest(stretches)
}

/// The blocks count from 1 here, after an entry that leads to the start, to each subprogram,
/// and to the blocks that nothing else leads to.
///
/// Calls and computed jumps would tie all the callers of a subprogram into one cycle. So they are
/// left out, and a block that a computed jump may reach is taken to follow the jump above it.
fn ways(blocks: usize, edges: &[Edge]) -> Vec<(usize, usize)> {
    let (mut ways, mut goes_on) = (Vec::new(), vec![false; blocks + 1]);
    for edge in edges.iter().filter(|edge| edge.kind == EdgeKind::Plain) {
        ways.push((edge.from + 1, edge.to + 1));
        goes_on[edge.from + 1] = true;
    }
    for edge in edges.iter().filter(|edge| edge.kind == EdgeKind::Computed && goes_on[edge.to]) {
        ways.push((edge.to, edge.to + 1));
    }
    let mut is_entry = vec![true; blocks + 1];
    for &(_, to) in &ways {
        is_entry[to] = to == 1;
    }
    for call in edges.iter().filter(|edge| edge.kind == EdgeKind::Call) {
        is_entry[call.to + 1] = true;
    }
    ways.extend((1..=blocks).filter(|&block| is_entry[block]).map(|block| (0, block)));
    ways
}

/// A loop grows to hold those that start in it: an inner one may leave straight for its head.
fn nest(stretches: BTreeMap<usize, usize>) -> Vec<Loop> {
    let mut loops = Vec::<Loop>::new();
    for (first, mut last) in stretches.into_iter().rev() {
        // The first blocks fall along the list, so the loops inside this one are at its end.
        let mut inner = loops.len();
        while inner > 0 && loops[inner - 1].first <= last {
            last = last.max(loops[inner - 1].last);
            inner -= 1;
        }
        let deeper = loops.split_off(inner).into_iter();
        let deeper = deeper.map(|inner| Loop { depth: inner.depth + 1, ..inner });
        loops.extend(deeper.filter(|inner| inner.depth < DEEPEST));
        loops.push(Loop { first, last, depth: 0 });
    }
    loops.reverse();
    loops
}
