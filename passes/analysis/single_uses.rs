//! The sends whose value is read exactly once, further down the same block.

use super::{LineId, Stretch, Subject};
use crate::address::program::{Name, NameSet};

/// A value on its way from one line to another.
#[derive(Clone, Copy)]
pub struct SingleUse {
    pub cell: Name,
    pub written: LineId,
    pub read: LineId,
}

/// What becomes of the value that a cell holds at some line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reads {
    Never,
    Once(LineId),
    More,
}

/// In the order of the reads, and for one read the latest send first.
///
/// The program has one formula to a line, and `cells` are [private](super::private_cells).
pub fn single_uses(program: &Subject, cells: &NameSet) -> Vec<SingleUse> {
    let (accesses, blocks, liveness) = (program.accesses(), program.blocks(), program.liveness());
    let mut found = Vec::new();
    // What lies below for each cell, and in which block.
    let mut below = vec![None; program.names.count()];
    for block in blocks.graph.nodes() {
        for line in blocks.lines[block].iter().rev() {
            if let Some(cell) = accesses.written(line)
                && let Some((own, Reads::Once(read))) =
                    below[cell.index()].replace((block, Reads::Never))
                && own == block
                && cells.contains(&cell)
            {
                found.push(SingleUse { cell, written: line, read });
            }
            for &cell in accesses.read(line) {
                let is_last = match below[cell.index()] {
                    Some((own, reads)) if own == block => reads == Reads::Never,
                    _ => !liveness.is_live_after(block, cell),
                };
                let reads = if is_last { Reads::Once(line) } else { Reads::More };
                below[cell.index()] = Some((block, reads));
            }
        }
    }
    found.sort_by_key(|link| link.read);
    found
}
