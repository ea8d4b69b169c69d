//! The sends whose value is read exactly once, further down the same block.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{FlowGraph, Liveness};
use crate::program::{Name, Program};

/// A value on its way from one line to another.
#[derive(Clone, Copy)]
pub struct SingleUse {
    pub cell: Name,
    pub written: usize,
    pub read: usize,
}

/// What becomes of the value that a cell holds at some line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reads {
    Never,
    Once(usize),
    More,
}

/// In the order of the reads, and for one read the latest send first.
///
/// The program has one formula to a line, and `cells` are [private](super::private_cells).
pub fn single_uses(program: &Program, cells: &FxHashSet<Name>) -> Vec<SingleUse> {
    let graph = FlowGraph::of(program);
    let liveness = Liveness::of(program, &graph, cells);
    let mut found = Vec::new();
    for block in graph.blocks.node_indices() {
        let past_block =
            |cell| if liveness.is_live_after(block, cell) { Reads::More } else { Reads::Never };
        let mut below = FxHashMap::default();
        for line in graph.blocks[block].clone().rev() {
            let Some(formula) = program.lines[line].formulas.first() else { continue };
            if let Some(cell) = formula.cell_written().filter(|cell| cells.contains(cell))
                && let Some(Reads::Once(read)) = below.insert(cell, Reads::Never)
            {
                found.push(SingleUse { cell, written: line, read });
            }
            formula.cells_read(&mut |cell| {
                let reads = below.entry(cell).or_insert_with(|| past_block(cell));
                *reads = if *reads == Reads::Never { Reads::Once(line) } else { Reads::More };
            });
        }
    }
    found.sort_by_key(|link| link.read);
    found
}
