//! Which cells hold a value that may still be read when a block ends.

use std::collections::BTreeMap;

use petgraph::Direction::Incoming;
use petgraph::graph::NodeIndex;
use rustc_hash::FxHashSet;

use super::FlowGraph;
use crate::program::{Name, Program};

/// The edges that one cell may always follow, and that all may follow for each edge of the graph.
const EFFORT: usize = 64;

/// Found for each cell by walking back from its reads, which costs as much as its live range.
///
/// Thousands of cells that all live long would make that quadratic. So the effort is bounded, and
/// a cell that exceeds it counts as live everywhere.
pub struct Liveness {
    live_out: FxHashSet<(NodeIndex, Name)>,
    always_live: FxHashSet<Name>,
}

#[derive(Default)]
struct Accesses {
    writers: FxHashSet<NodeIndex>,
    /// The blocks that read the cell before they write it.
    readers: Vec<NodeIndex>,
}

impl Liveness {
    /// `cells` must be [private](super::private_cells), so that the text shows every access.
    pub fn of(program: &Program, graph: &FlowGraph, cells: &FxHashSet<Name>) -> Self {
        let mut accesses: Vec<_> = accesses(program, graph, cells).into_iter().collect();
        // The cells that are written most often are the work cells, which matter most.
        accesses.sort_by_key(|(_, accesses)| std::cmp::Reverse(accesses.writers.len()));
        let mut liveness =
            Self { live_out: FxHashSet::default(), always_live: FxHashSet::default() };
        let mut spare = EFFORT * graph.blocks.edge_count();
        for (cell, Accesses { writers, readers: mut pending }) in accesses {
            spare += EFFORT;
            while let Some(block) = pending.pop() {
                for before in graph.blocks.neighbors_directed(block, Incoming) {
                    if spare == 0 {
                        liveness.always_live.insert(cell);
                        pending.clear();
                        break;
                    }
                    spare -= 1;
                    if liveness.live_out.insert((before, cell)) && !writers.contains(&before) {
                        pending.push(before);
                    }
                }
            }
        }
        liveness
    }

    /// Each cell with each block after which it is live, unless it is [live everywhere](Self::is_always_live).
    pub fn live_ends(&self) -> impl Iterator<Item = (NodeIndex, Name)> {
        self.live_out.iter().copied()
    }

    pub fn is_always_live(&self, cell: Name) -> bool {
        self.always_live.contains(&cell)
    }

    pub fn is_live_after(&self, block: NodeIndex, cell: Name) -> bool {
        self.always_live.contains(&cell) || self.live_out.contains(&(block, cell))
    }
}

fn accesses(
    program: &Program,
    graph: &FlowGraph,
    cells: &FxHashSet<Name>,
) -> BTreeMap<Name, Accesses> {
    let mut accesses = BTreeMap::<Name, Accesses>::new();
    for block in graph.blocks.node_indices() {
        for formula in program.lines[graph.blocks[block].clone()].iter().flat_map(|l| &l.formulas) {
            formula.cells_read(&mut |cell| {
                if cells.contains(&cell) {
                    let Accesses { writers, readers } = accesses.entry(cell).or_default();
                    if !writers.contains(&block) && readers.last() != Some(&block) {
                        readers.push(block);
                    }
                }
            });
            if let Some(cell) = formula.cell_written().filter(|cell| cells.contains(cell)) {
                accesses.entry(cell).or_default().writers.insert(block);
            }
        }
    }
    accesses
}
