//! The lines that read each cell by its name, and those that send to it.

use std::ops::Range;

use super::{Accesses, LineId, Stretch};
use crate::address::program::{Name, Program};
use crate::base::lists::Lists;

pub struct Mentions {
    reads: Lists<LineId>,
    sends: Lists<LineId>,
}

impl Mentions {
    pub(super) fn of(program: &Program, accesses: &Accesses) -> Self {
        let (lines, names) = (LineId::all(&program.lines).iter(), program.names.count());
        let reads = |line| accesses.read(line).iter().map(move |&cell| (cell, line));
        let send = |line| Some((accesses.written(line)?, line));
        Self {
            reads: Lists::of(names, lines.clone().flat_map(reads)),
            sends: Lists::of(names, lines.filter_map(send)),
        }
    }

    /// Those of some lines that read a cell, in order.
    pub fn reads(&self, cell: Name, lines: Range<LineId>) -> &[LineId] {
        within(&self.reads[cell], lines)
    }

    /// Those of some lines that send to a cell, in order.
    pub fn sends(&self, cell: Name, lines: Range<LineId>) -> &[LineId] {
        within(&self.sends[cell], lines)
    }
}

fn within(sorted: &[LineId], lines: Range<LineId>) -> &[LineId] {
    let rest = &sorted[sorted.partition_point(|&line| line < lines.start)..];
    &rest[..rest.partition_point(|&line| line < lines.end)]
}
