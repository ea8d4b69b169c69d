//! The cells that a loop over a range builds up from a start, by one formula at every pass.

use super::{Facts, LineId, Linear, Locations, LoopId, Stretch};
use crate::address::program::{Expr, Name};

/// A longer body is not searched, which keeps the work linear.
const LONGEST_BODY: usize = 64;

pub struct Accumulation<'a> {
    /// A private cell that nothing else in the loop touches.
    pub cell: Name,
    /// The line above the loop that starts it, and the value sent there.
    pub start: (LineId, &'a Expr),
    /// The line in the loop, and the value sent there. All that it reads besides the cell and the
    /// counter stays the same throughout the loop.
    pub update: (LineId, &'a Expr),
    /// What each pass adds, if that is a whole number whose sum is speculatable.
    pub term: Option<Linear>,
}

impl<'a> Facts<'a> {
    pub fn accumulations(&self, id: LoopId) -> Vec<Accumulation<'a>> {
        let found = &self.loops[id];
        if found.range().is_none() || found.body().len() > LONGEST_BODY {
            return Vec::new();
        }
        let lines = self.own_lines(id).filter(|line| found.body().contains(line));
        lines.filter_map(|line| self.accumulation(line, id)).collect()
    }

    fn accumulation(&self, line: LineId, id: LoopId) -> Option<Accumulation<'a>> {
        let (found, cell) = (&self.loops[id], self.private_cell_written(line)?);
        let (counter, next) = (found.counter.as_ref()?, self.send(line)?.0);
        let own = Expr::cell(cell, next.span);
        let touches = |&other: &LineId| {
            let mut touches = self.formula(other).cell_written() == Some(cell);
            self.formula(other).cells_read(&mut |read| touches |= read == cell);
            touches
        };
        if !next.any(|part| *part == own)
            || !self.runs_in_every_pass(line, id)
            || !self.runs_at_most_once_a_pass(line)
            || found.lines().iter().filter(touches).count() > 1
            || !self.is_invariant_but_for(id, next, &[cell, counter.cell])
        {
            return None;
        }
        let start = self.start_of(cell, found.lines().start)?;
        let (factor, term) = Linear::of(next).without(&own);
        let is_whole = |(term, _): &(Expr, i64)| self.points_to.kinds(term).is_whole();
        let is_sum = factor == 1
            && self.is_exact_sum(next, &own)
            && term.terms.iter().all(is_whole)
            && self.ranges().is_sum_speculatable(&term, id);
        Some(Accumulation {
            cell,
            start: (start, self.send(start)?.0),
            update: (line, next),
            term: is_sum.then_some(term),
        })
    }

    /// A real that cancels out of the linear form would still round the sum.
    fn is_exact_sum(&self, sum: &Expr, own: &Expr) -> bool {
        let mut others = sum.clone();
        others.replace(own, &Expr::whole(0, sum.span));
        self.points_to.kinds(&others).is_exact()
    }

    /// Whether a loop changes nothing that an expression reads, but for some private cells.
    pub fn is_invariant_but_for(&self, id: LoopId, value: &Expr, cells: &[Name]) -> bool {
        let reads = Locations::read_by(value, self.points_to).without(cells);
        !value.reads_input() && !self.loops[id].writes.overlaps(&reads)
    }
}
