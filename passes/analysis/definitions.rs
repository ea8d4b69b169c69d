//! Which send gave a private cell the value that a line reads.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Dominators, FlowGraph, Jumps, followed_cells};
use crate::program::{Name, Program};

/// Answers within a *run* of lines that no jump enters, and anywhere for a cell with a single send.
///
/// The facts outlast any change that keeps the lines in place and adds no way between them.
pub struct Definitions {
    cells: FxHashSet<Name>,
    /// The lines that send to each of the cells, in order.
    sends: FxHashMap<Name, Vec<usize>>,
    /// The first line of each line's run.
    runs: Vec<usize>,
    graph: FlowGraph,
    dominators: OnceCell<Dominators>,
}

impl Definitions {
    /// The program has one formula to a line.
    pub fn of(program: &Program) -> Self {
        let (cells, mut sends) = (followed_cells(program), FxHashMap::<_, Vec<_>>::default());
        for (index, line) in program.lines.iter().enumerate() {
            let written = line.formulas.first().and_then(|formula| formula.cell_written());
            if let Some(cell) = written.filter(|cell| cells.contains(cell)) {
                sends.entry(cell).or_default().push(index);
            }
        }
        let (runs, graph) = (runs(program), FlowGraph::of(program));
        Self { cells, sends, runs, graph, dominators: OnceCell::new() }
    }

    /// The send above a line that is the last to write a cell on every way there.
    pub fn source(&self, cell: Name, line: usize) -> Option<usize> {
        let sends = self.sends.get(&cell)?;
        let last = *sends[..sends.partition_point(|&send| send < line)].last()?;
        let dominators = || self.dominators.get_or_init(|| Dominators::of(&self.graph));
        (last >= self.runs[line] || (sends.len() == 1 && dominators().dominates(last, line)))
            .then_some(last)
    }

    /// Whether a cell holds at `line` what it held before the line `earlier`, which leads there.
    pub fn is_unchanged(&self, cell: Name, earlier: usize, line: usize) -> bool {
        let Some(sends) = self.sends.get(&cell) else { return self.cells.contains(&cell) };
        let next = sends.get(sends.partition_point(|&send| send < earlier));
        earlier >= self.runs[line] && next.is_none_or(|&send| send >= line)
    }
}

/// For each line, the nearest one at or above it that a jump may enter.
pub fn runs(program: &Program) -> Vec<usize> {
    let (jumps, mut start) = (Jumps::of(program), 0);
    let start_of_run = |(index, line)| {
        if jumps.lead_to(line, 0..program.lines.len()) {
            start = index;
        }
        start
    };
    program.lines.iter().enumerate().map(start_of_run).collect()
}
