//! The places of lines.

use std::ops::{Add, Range, Sub};

use crate::address::program::Line;
use crate::base::ids::id;

id! {
    /// The place of a line in a program. It holds until the program is edited.
    LineId
}

impl LineId {
    pub fn all(lines: &[Line]) -> Range<Self> {
        Self(0)..Self::new(lines.len())
    }

    /// The line so many above this one, if there is one.
    pub fn above(self, count: usize) -> Option<Self> {
        self.index().checked_sub(count).map(Self::new)
    }
}

impl Add<usize> for LineId {
    type Output = Self;

    fn add(self, count: usize) -> Self {
        Self::new(self.index() + count)
    }
}

impl Sub<usize> for LineId {
    type Output = Self;

    fn sub(self, count: usize) -> Self {
        Self::new(self.index() - count)
    }
}

/// Lines that follow one another. Rust can only step through a range of plain numbers.
pub trait Stretch {
    fn indices(&self) -> Range<usize>;

    fn len(&self) -> usize {
        self.indices().len()
    }

    fn iter(&self) -> std::iter::Map<Range<usize>, fn(usize) -> LineId> {
        self.indices().map(LineId::new)
    }
}

impl Stretch for Range<LineId> {
    fn indices(&self) -> Range<usize> {
        self.start.index()..self.end.index()
    }
}
