//! The cells that a loop over a range builds up from a start, by one formula at every pass.

use super::{Facts, Home, Homes, Linear};
use crate::address::program::{Expr, Name};

/// A longer body is not searched, which keeps the work linear.
const LONGEST_BODY: usize = 64;

pub struct Accumulation<'a> {
    /// A private cell that nothing else in the loop touches.
    pub cell: Name,
    /// The line above the loop that starts it, and the value sent there.
    pub start: (usize, &'a Expr),
    /// The line in the loop, and the value sent there. All that it reads besides the cell and the
    /// counter stays the same throughout the loop.
    pub update: (usize, &'a Expr),
    /// What each pass adds, if that is a whole number whose sum is modest.
    pub term: Option<Linear>,
}

impl<'a> Facts<'a> {
    pub fn accumulations(&self, index: usize) -> Vec<Accumulation<'a>> {
        let found = &self.loops[index];
        if found.range().is_none() || found.body().len() > LONGEST_BODY {
            return Vec::new();
        }
        let lines = self.own_lines(index).filter(|line| found.body().contains(line));
        lines.filter_map(|line| self.accumulation(line, index)).collect()
    }

    fn accumulation(&self, line: usize, index: usize) -> Option<Accumulation<'a>> {
        let (found, cell) = (&self.loops[index], self.private_cell_written(line)?);
        let (counter, next) = (found.counter.as_ref()?, self.formula(line).as_send()?.0);
        let own = Expr::cell(cell, next.span);
        let touches = |&other: &usize| {
            let mut touches = self.formula(other).cell_written() == Some(cell);
            self.formula(other).cells_read(&mut |read| touches |= read == cell);
            touches
        };
        if !next.any(|part| *part == own)
            || !self.runs_in_every_pass(line, index)
            || !self.runs_at_most_once_a_pass(line)
            || found.lines().filter(touches).count() > 1
            || !self.keeps_but(index, next, &[cell, counter.cell])
        {
            return None;
        }
        let start = self.start_of(cell, found.lines().start)?;
        let (factor, term) = Linear::of(next).without(&own);
        let is_whole = |(term, _): &(Expr, i64)| self.points_to.kinds(term).is_whole();
        let is_sum = factor == 1
            && self.is_exact_sum(next, &own)
            && term.terms.iter().all(is_whole)
            && self.ranges().sums_modestly(&term, index);
        Some(Accumulation {
            cell,
            start: (start, self.formula(start).as_send()?.0),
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
    pub fn keeps_but(&self, index: usize, value: &Expr, cells: &[Name]) -> bool {
        let reads = Homes::read_by(value, self.points_to);
        let is_excepted = |home| cells.iter().any(|&cell| home == Home::Private(cell));
        let writes = &self.loops[index].writes;
        !value.reads_input() && reads.iter().all(|home| is_excepted(home) || !writes.touches(home))
    }
}
