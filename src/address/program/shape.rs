//! Where the elements of an indexed array lie (Yushchenko, chapter III §8).

use std::ops::RangeInclusive;

use super::Layout;

/// The evaluated bounds and layout of an indexed array.
///
/// Every range has an element, the triangular and band layouts have two ranges, and
/// [`Shape::last_offset`] has been checked against the limit on memory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shape {
    pub ranges: Vec<RangeInclusive<i64>>,
    pub layout: Layout<i64>,
}

impl Shape {
    fn size(&self, dimension: usize) -> i128 {
        i128::from(*self.ranges[dimension].end()) - i128::from(*self.ranges[dimension].start()) + 1
    }

    /// How far from the array's name an element lies, or `None` if it is not stored.
    pub fn offset(&self, indices: &[i64]) -> Option<i64> {
        let inside = |(range, index): (&RangeInclusive<i64>, _)| range.contains(index);
        if indices.len() != self.ranges.len() || !self.ranges.iter().zip(indices).all(inside) {
            return None;
        }
        let from_zero = |dimension: usize| indices[dimension] - self.ranges[dimension].start();
        let size = |dimension: usize| self.size(dimension) as i64;
        let nest = |outer: i64, dimension: usize| outer * size(dimension) + from_zero(dimension);
        let row_and_column = || (from_zero(0) + 1, from_zero(1) + 1);
        match self.layout {
            Layout::Rows => Some(1 + (0..indices.len()).fold(0, nest)),
            Layout::Columns => Some(1 + (0..indices.len()).rev().fold(0, nest)),
            Layout::UpperRows => {
                let (i, j) = row_and_column();
                (i <= j).then(|| j + (i - 1) * (2 * size(1) - i) / 2)
            }
            Layout::UpperColumns => {
                let (i, j) = row_and_column();
                (i <= j).then(|| i + j * (j - 1) / 2)
            }
            Layout::Band(width) => match row_and_column() {
                // The column past the square holds the right-hand sides of a system.
                (i, j) if j == size(0) + 1 => Some((width + 1) * i),
                (i, j) => (i <= j && j - i < width).then(|| j + (i - 1) * width),
            },
        }
    }

    /// Whether the formula for this shape's offsets serves for another's too.
    pub fn has_offsets_of(&self, other: &Self) -> bool {
        let count = self.ranges.len();
        let starts = |shape: &Self| Vec::from_iter(shape.ranges.iter().map(|range| *range.start()));
        let mut in_formula = match self.layout {
            Layout::Rows | Layout::UpperRows => 1..count,
            Layout::Columns => 0..count - 1,
            Layout::UpperColumns => 0..0,
            Layout::Band(_) => 0..1,
        };
        starts(self) == starts(other)
            && (self.layout == other.layout || count == 1)
            && in_formula.all(|dimension| self.size(dimension) == other.size(dimension))
    }

    /// The offset of the last cell, saturating.
    pub fn last_offset(&self) -> i128 {
        let sizes = (0..self.ranges.len()).map(|dimension| self.size(dimension));
        let triangle = |side: i128| side.saturating_mul(side - 1) / 2;
        match self.layout {
            Layout::Rows | Layout::Columns => sizes.fold(1, i128::saturating_mul),
            Layout::UpperRows => {
                let rows = self.size(0).min(self.size(1));
                rows.saturating_mul(self.size(1)) - triangle(rows)
            }
            Layout::UpperColumns => self.size(0).min(self.size(1)) + triangle(self.size(1)),
            Layout::Band(width) => self.size(0).saturating_mul(i128::from(width) + 1),
        }
    }

    /// The stored elements from `first` on along the last index: that index, and the offset.
    pub fn along_row(&self, first: &[i64]) -> impl Iterator<Item = (i64, i64)> + use<'_> {
        let mut indices = first.to_vec();
        let last = self.ranges.len() - 1;
        let (start, end) = (first[last], *self.ranges[last].end());
        // A band skips from its edge to the last column.
        let (near, far) = match self.layout {
            Layout::Band(width) => {
                let diagonal =
                    self.ranges[1].start().saturating_add(first[0] - self.ranges[0].start());
                let edge = diagonal.saturating_add(width).min(end);
                (start.max(diagonal)..=edge, (edge < end).then_some(end))
            }
            _ => (start..=end, None),
        };
        near.chain(far).filter_map(move |index| {
            indices[last] = index;
            Some((index, self.offset(&indices)?))
        })
    }

    /// The indices at which each row starts, whether or not that element is stored.
    pub fn row_starts(&self) -> impl Iterator<Item = Vec<i64>> + use<'_> {
        let outer = 0..self.ranges.len() - 1;
        let rows = match self.layout {
            Layout::UpperRows | Layout::UpperColumns => self.size(0).min(self.size(1)),
            _ => outer.clone().map(|dimension| self.size(dimension)).product(),
        };
        (0..rows as i64).map(move |mut row| {
            let mut start: Vec<_> = self.ranges.iter().map(|range| *range.start()).collect();
            for dimension in outer.clone().rev() {
                let size = self.size(dimension) as i64;
                start[dimension] += row % size;
                row /= size;
            }
            start
        })
    }
}
