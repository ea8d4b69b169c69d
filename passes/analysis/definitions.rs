//! Which send gave a private cell the value that a line reads.

use super::{LineId, Stretch, Subject};
use crate::address::program::Name;
use crate::base::lists::Lists;

/// Answers within a *run* of lines that no jump enters, and anywhere for a cell with a single send.
pub struct Definitions {
    /// The lines that send to each [private cell](Subject::always_private_cells), in order.
    sends: Lists<LineId>,
    /// The first line of each line's run.
    runs: Vec<LineId>,
}

impl Definitions {
    /// The program has one formula to a line.
    pub(super) fn of(program: &Subject) -> Self {
        let (cells, accesses, jumps) =
            (program.always_private_cells(), program.accesses(), program.jumps());
        let (mut sends, mut runs) = (Vec::new(), Vec::new());
        for line in LineId::all(&program.lines).iter() {
            if let Some(cell) = accesses.written(line).filter(|cell| cells.contains(cell)) {
                sends.push((cell, line));
            }
            runs.push(runs.last().copied().filter(|_| !jumps.enter(line)).unwrap_or(line));
        }
        Self { sends: Lists::of(program.names.count(), sends), runs }
    }
}

impl Subject<'_> {
    /// The send above a line that is the last to write a cell on every way there.
    pub fn source(&self, cell: Name, line: LineId) -> Option<LineId> {
        let Definitions { sends, runs } = self.definitions();
        let sends = &sends[cell];
        let last = *sends[..sends.partition_point(|&send| send < line)].last()?;
        (last >= runs[line] || (sends.len() == 1 && self.dominates(last, line))).then_some(last)
    }

    /// Whether a cell holds at `line` what it held before the line `earlier`, which leads there.
    pub fn is_unchanged(&self, cell: Name, earlier: LineId, line: LineId) -> bool {
        let Definitions { sends, runs } = self.definitions();
        let sends = &sends[cell];
        if sends.is_empty() {
            return self.always_private_cells().contains(&cell);
        }
        let next = sends.get(sends.partition_point(|&send| send < earlier));
        earlier >= runs[line] && next.is_none_or(|&send| send >= line)
    }
}
