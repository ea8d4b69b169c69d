//! Which cells hold a value that may still be read when a block ends.

use std::cmp::Reverse;

use petgraph::Direction::Incoming;
use petgraph::graph::NodeIndex;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Accesses, FlowGraph};
use crate::address::program::{Name, NameSet};
use crate::base::lists::Lists;

/// The edges that one cell may always follow, and that all may follow for each edge of the graph.
const EFFORT: usize = 64;

/// The blocks that share a word of bits.
const WORD: usize = u64::BITS as usize;

/// Found for each cell by walking back from its reads, which costs as much as its live range.
///
/// Thousands of cells that all live long would make that quadratic. So the effort is bounded, and
/// a cell that exceeds it counts as live everywhere.
#[derive(Default)]
pub struct Liveness {
    /// For a cell and a stretch of blocks, a bit for each after which it is live.
    live_out: FxHashMap<(Name, usize), u64>,
    always_live: FxHashSet<Name>,
}

impl Liveness {
    /// `cells` must be [private](super::private_cells), so that the text shows every access.
    pub fn of(accesses: &Accesses, graph: &FlowGraph, cells: &NameSet) -> Self {
        let Uses { mut used, writers, readers } = Uses::of(accesses, graph, cells);
        // The cells that are written most often are the work cells, which matter most.
        used.sort_unstable_by_key(|&cell| (Reverse(writers[cell.index()].len()), cell));
        let (mut liveness, mut pending) = (Self::default(), Vec::new());
        // The last cell that each block was found to write.
        let mut writes = vec![None; graph.blocks.node_count()];
        // The bits of the cell in hand, and the words that have any.
        let mut words = vec![0_u64; graph.blocks.node_count().div_ceil(WORD)];
        let mut touched = Vec::new();
        let mut spare = EFFORT * graph.blocks.edge_count();
        for cell in used {
            spare += EFFORT;
            writers[cell.index()].iter().for_each(|block| writes[block.index()] = Some(cell));
            pending.extend(&readers[cell.index()]);
            while let Some(block) = pending.pop() {
                for before in graph.blocks.neighbors_directed(block, Incoming) {
                    if spare == 0 {
                        liveness.always_live.insert(cell);
                        pending.clear();
                        break;
                    }
                    spare -= 1;
                    let (at, bit) = (before.index() / WORD, 1 << (before.index() % WORD));
                    if words[at] & bit == 0 {
                        touched.extend((words[at] == 0).then_some(at));
                        words[at] |= bit;
                        pending.extend((writes[before.index()] != Some(cell)).then_some(before));
                    }
                }
            }
            let found = touched.drain(..).map(|at| ((cell, at), std::mem::take(&mut words[at])));
            liveness.live_out.extend(found);
        }
        liveness
    }

    /// Each cell with each block after which it is live, unless it is [live everywhere](Self::is_always_live).
    pub fn live_ends(&self) -> impl Iterator<Item = (NodeIndex, Name)> {
        self.live_out.iter().flat_map(|(&(cell, at), &word)| {
            let bits = (0..WORD).filter(move |bit| word >> bit & 1 == 1);
            bits.map(move |bit| (NodeIndex::new(at * WORD + bit), cell))
        })
    }

    pub fn is_always_live(&self, cell: Name) -> bool {
        self.always_live.contains(&cell)
    }

    pub fn is_live_after(&self, block: NodeIndex, cell: Name) -> bool {
        let word = self.live_out.get(&(cell, block.index() / WORD));
        word.is_some_and(|word| word >> (block.index() % WORD) & 1 == 1)
            || self.is_always_live(cell)
    }
}

struct Uses {
    used: Vec<Name>,
    /// The blocks that write each cell.
    writers: Lists<NodeIndex>,
    /// The blocks that read each cell before they write it.
    readers: Lists<NodeIndex>,
}

impl Uses {
    fn of(accesses: &Accesses, graph: &FlowGraph, cells: &NameSet) -> Self {
        let count = cells.iter().next_back().map_or(0, |last| last.index() + 1);
        let (mut used, mut writers, mut readers) = (Vec::new(), Vec::new(), Vec::new());
        // The last block that used each cell, and the last that wrote it.
        let (mut user, mut writer) = (vec![None; count], vec![None; count]);
        for block in graph.blocks.node_indices() {
            let mut is_first_use = |cell: Name| {
                let last = user[cell.index()].replace(block);
                used.extend(last.is_none().then_some(cell));
                last != Some(block)
            };
            for line in graph.blocks[block].clone() {
                for &cell in accesses.read(line).iter().filter(|cell| cells.contains(cell)) {
                    readers.extend(is_first_use(cell).then_some((cell.index(), block)));
                }
                if let Some(cell) = accesses.written(line).filter(|cell| cells.contains(cell))
                    && writer[cell.index()].replace(block) != Some(block)
                {
                    is_first_use(cell);
                    writers.push((cell.index(), block));
                }
            }
        }
        Self { used, writers: Lists::of(count, writers), readers: Lists::of(count, readers) }
    }
}
