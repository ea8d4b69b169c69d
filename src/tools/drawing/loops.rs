//! Loops, as the stretches of text that a jump back repeats.
//!
//! Not every jump back repeats anything: a subprogram may return by one. So a depth-first search
//! picks those that close a cycle.

use std::collections::BTreeMap;

use super::{Edge, EdgeKind, Loop};

/// A loop inside this many others is not marked, since nobody could tell the shades apart.
const DEEPEST: usize = 8;

/// Also marks the edges that close the loops.
pub fn find(blocks: usize, edges: &mut [Edge]) -> Vec<Loop> {
    let mut stretches = BTreeMap::new();
    for index in closing_edges(&successors(blocks, edges)) {
        let Edge { from, to, kind, .. } = &mut edges[index];
        *kind = EdgeKind::Repeat;
        let last = stretches.entry(*to).or_insert(*from);
        *last = (*from).max(*last);
    }
    nest(stretches)
}

/// The block that comes next, with the index of the edge if one is drawn.
type Successor = (usize, Option<usize>);

/// Calls and computed jumps would tie all the callers of a subprogram into one cycle. So they are
/// left out, and a block that a computed jump may reach is taken to follow the jump above it.
fn successors(blocks: usize, edges: &[Edge]) -> Vec<Vec<Successor>> {
    let mut successors = vec![Vec::new(); blocks];
    for (index, edge) in edges.iter().enumerate().filter(|(_, edge)| edge.kind == EdgeKind::Plain) {
        successors[edge.from].push((edge.to, Some(index)));
    }
    for edge in edges.iter().filter(|edge| edge.kind == EdgeKind::Computed) {
        if !successors[edge.to - 1].is_empty() {
            successors[edge.to - 1].push((edge.to, None));
        }
    }
    successors
}

#[derive(Clone, Copy)]
enum Visit {
    Awaited,
    /// At this depth of the search.
    Open(usize),
    Done,
}

fn closing_edges(successors: &[Vec<Successor>]) -> Vec<usize> {
    let mut visits = vec![Visit::Awaited; successors.len()];
    let mut closing = Vec::new();
    for root in 0..successors.len() {
        let Visit::Awaited = visits[root] else { continue };
        visits[root] = Visit::Open(0);
        // With each block goes the last jump back on the way to it, and the depth that it left.
        let mut path = vec![(root, successors[root].iter(), None)];
        while let Some(depth) = path.len().checked_sub(1) {
            let (from, rest, jump_back) = &mut path[depth];
            let Some(&(to, edge)) = rest.next() else {
                visits[*from] = Visit::Done;
                path.pop();
                continue;
            };
            let jump_back = edge.filter(|_| to <= *from).map(|edge| (edge, depth)).or(*jump_back);
            match (visits[to], jump_back) {
                (Visit::Awaited, _) => {
                    visits[to] = Visit::Open(depth + 1);
                    path.push((to, successors[to].iter(), jump_back));
                }
                (Visit::Open(top), Some((edge, left))) if top <= left => closing.push(edge),
                _ => {}
            }
        }
    }
    closing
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
