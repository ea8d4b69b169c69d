//! The cells that some lines may read and write.

use rustc_hash::FxHashSet;

use super::{Location, PointsTo};
use crate::address::program::{Expr, Formula, FormulaKind, Line, Name};

#[derive(Clone, Debug, Default)]
pub struct Locations {
    members: FxHashSet<Location>,
    has_escaping_cells: bool,
}

impl Locations {
    /// The cells that an expression may read.
    pub fn read_by(value: &Expr, points_to: &PointsTo) -> Self {
        let mut locations = Self::default();
        locations.add_reads(value, points_to);
        locations
    }

    /// The cells that some lines may write.
    pub fn written_by(lines: &[Line], points_to: &PointsTo) -> Self {
        let mut locations = Self::default();
        let sends = lines.iter().flat_map(|line| &line.formulas).filter_map(Formula::as_send);
        for (_, address) in sends {
            locations.add(address, points_to);
        }
        locations
    }

    /// Whether an address may be that of one of these cells.
    pub fn may_be_at(&self, address: &Expr, points_to: &PointsTo) -> bool {
        points_to.locations(address).iter().any(|&location| self.touches(location))
    }

    /// Whether an expression may read one of these cells.
    pub fn are_read_by(&self, value: &Expr, points_to: &PointsTo) -> bool {
        value.any(|part| part.under_stroke().is_some_and(|at| self.may_be_at(at, points_to)))
    }

    fn add_reads(&mut self, value: &Expr, points_to: &PointsTo) {
        value.walk(&mut |part| {
            if let Some(address) = part.under_stroke() {
                self.add(address, points_to);
            }
        });
    }

    /// Adds the cells that an address may lead to, and tells whether any was new.
    pub(super) fn add(&mut self, address: &Expr, points_to: &PointsTo) -> bool {
        let before = self.members.len();
        for location in points_to.locations(address) {
            self.has_escaping_cells |= !location.is_private();
            self.members.insert(location);
        }
        self.members.len() > before
    }

    pub fn without(mut self, private: &[Name]) -> Self {
        for &cell in private {
            self.members.remove(&Location::Private(cell));
        }
        self
    }

    pub fn iter(&self) -> impl Iterator<Item = Location> {
        self.members.iter().copied()
    }

    /// Whether one of these cells may be one of that location.
    pub fn touches(&self, location: Location) -> bool {
        match location {
            Location::Private(_) => self.members.contains(&location),
            Location::Escaping => self.has_escaping_cells,
            _ => self.members.contains(&location) || self.members.contains(&Location::Escaping),
        }
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        let is_smaller = self.members.len() < other.members.len();
        let (few, many) = if is_smaller { (self, other) } else { (other, self) };
        few.iter().any(|location| many.touches(location))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Effects {
    pub reads: Locations,
    pub writes: Locations,
    /// Whether there is input or output.
    pub has_io: bool,
}

impl Effects {
    pub fn of(lines: &[Line], points_to: &PointsTo) -> Self {
        let mut effects =
            Self { writes: Locations::written_by(lines, points_to), ..Self::default() };
        for formula in lines.iter().flat_map(|line| &line.formulas) {
            formula.expressions(&mut |expression, _| {
                effects.reads.add_reads(expression, points_to);
                effects.has_io |= expression.reads_input();
            });
            effects.has_io |= matches!(formula.kind, FormulaKind::Print(_))
                || formula.cell_written().is_some_and(|cell| cell.device().is_some());
        }
        effects
    }

    /// Whether the lines may read or write a cell of a location.
    pub fn touches(&self, location: Location) -> bool {
        self.reads.touches(location) || self.writes.touches(location)
    }

    /// Whether the two may run in either order.
    pub fn commutes_with(&self, other: &Self) -> bool {
        !(self.writes.overlaps(&other.writes)
            || self.writes.overlaps(&other.reads)
            || self.reads.overlaps(&other.writes)
            || (self.has_io && other.has_io))
    }
}
