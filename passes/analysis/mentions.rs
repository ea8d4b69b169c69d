//! The lines that read each cell by its name, and those that send to it.

use std::ops::Range;

use super::Accesses;
use crate::address::program::{Name, Program};
use crate::base::lists::Lists;

pub struct Mentions {
    reads: Lists<usize>,
    sends: Lists<usize>,
}

impl Mentions {
    pub(super) fn of(program: &Program, accesses: &Accesses) -> Self {
        let (lines, names) = (0..program.lines.len(), program.names.count());
        let reads = |line| accesses.read(line).iter().map(move |cell| (cell.index(), line));
        let send = |line| Some((accesses.written(line)?.index(), line));
        Self {
            reads: Lists::of(names, lines.clone().flat_map(reads)),
            sends: Lists::of(names, lines.filter_map(send)),
        }
    }

    /// Those of some lines that read a cell, in order.
    pub fn reads(&self, cell: Name, lines: Range<usize>) -> &[usize] {
        within(&self.reads[cell.index()], lines)
    }

    /// Those of some lines that send to a cell, in order.
    pub fn sends(&self, cell: Name, lines: Range<usize>) -> &[usize] {
        within(&self.sends[cell.index()], lines)
    }
}

fn within(sorted: &[usize], lines: Range<usize>) -> &[usize] {
    let rest = &sorted[sorted.partition_point(|&line| line < lines.start)..];
    &rest[..rest.partition_point(|&line| line < lines.end)]
}
