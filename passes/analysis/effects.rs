//! The cells that some lines may read and write.

use rustc_hash::FxHashSet;

use super::{Home, PointsTo};
use crate::address::program::{Expr, Formula, FormulaKind, Line, Name};

#[derive(Clone, Debug, Default)]
pub struct Homes {
    members: FxHashSet<Home>,
    has_exposed_cells: bool,
}

impl Homes {
    /// The cells that an expression may read.
    pub fn read_by(value: &Expr, points_to: &PointsTo) -> Self {
        let mut homes = Self::default();
        homes.add_reads(value, points_to);
        homes
    }

    /// The cells that some lines may write.
    pub fn written_by(lines: &[Line], points_to: &PointsTo) -> Self {
        let mut homes = Self::default();
        let sends = lines.iter().flat_map(|line| &line.formulas).filter_map(Formula::as_send);
        sends.for_each(|(_, address)| homes.add(address, points_to));
        homes
    }

    /// Whether an expression may read one of these cells.
    pub fn are_read_by(&self, value: &Expr, points_to: &PointsTo) -> bool {
        let is_here = |address: &Expr| points_to.homes(address).iter().any(|&h| self.touches(h));
        value.any(|part| part.under_stroke().is_some_and(is_here))
    }

    fn add_reads(&mut self, value: &Expr, points_to: &PointsTo) {
        value.walk(&mut |part| {
            part.under_stroke().into_iter().for_each(|address| self.add(address, points_to));
        });
    }

    fn add(&mut self, address: &Expr, points_to: &PointsTo) {
        for home in points_to.homes(address) {
            self.has_exposed_cells |= !home.is_private();
            self.members.insert(home);
        }
    }

    pub fn remove_private(&mut self, cell: Name) {
        self.members.remove(&Home::Private(cell));
    }

    pub fn iter(&self) -> impl Iterator<Item = Home> {
        self.members.iter().copied()
    }

    /// Whether one of these cells may be one of that home.
    pub fn touches(&self, home: Home) -> bool {
        match home {
            Home::Private(_) => self.members.contains(&home),
            Home::Exposed => self.has_exposed_cells,
            _ => self.members.contains(&home) || self.members.contains(&Home::Exposed),
        }
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        let is_smaller = self.members.len() < other.members.len();
        let (few, many) = if is_smaller { (self, other) } else { (other, self) };
        few.iter().any(|home| many.touches(home))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Effects {
    pub reads: Homes,
    pub writes: Homes,
    /// Whether there is input or output.
    pub talks: bool,
}

impl Effects {
    pub fn of(lines: &[Line], points_to: &PointsTo) -> Self {
        let mut effects = Self::default();
        lines.iter().flat_map(|line| &line.formulas).for_each(|f| effects.add(f, points_to));
        effects
    }

    pub fn add(&mut self, formula: &Formula, points_to: &PointsTo) {
        formula.expressions(&mut |expression, _| self.reads.add_reads(expression, points_to));
        formula.as_send().into_iter().for_each(|(_, address)| self.writes.add(address, points_to));
        self.talks |= talks(formula);
    }

    /// Whether the two may run in either order.
    pub fn commutes_with(&self, other: &Self) -> bool {
        !(self.writes.overlaps(&other.writes)
            || self.writes.overlaps(&other.reads)
            || self.reads.overlaps(&other.writes)
            || (self.talks && other.talks))
    }
}

/// Whether a formula prints or reads the input.
fn talks(formula: &Formula) -> bool {
    let mut talks = matches!(formula.kind, FormulaKind::Print(_))
        || formula.cell_written().is_some_and(|cell| cell.device().is_some());
    formula.expressions(&mut |expression, _| talks |= expression.reads_input());
    talks
}
