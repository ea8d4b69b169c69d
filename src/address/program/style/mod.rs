//! Styles: subsets of the language (Yushchenko, chapter III §1 and chapter V §3).

mod check;
mod era;
mod machine_lines;
mod work_names;

use std::fmt;

pub use check::{evident_promise, structure_errors, style_errors};
pub use machine_lines::is_operand;
pub use work_names::work_names;

/// A subset of the Address language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// The whole language.
    Free,
    /// One send, print, jump or simple predicate to a line.
    Restricted,
    /// The input of the book's translator for the Ural.
    Era,
    /// The lines of the three-address and two-address styles together.
    General,
    /// One operation to a line, from cells to a cell.
    ThreeAddress,
    /// One operation to a line, with two cells and an accumulator.
    TwoAddress,
    /// One operation to a line, with one cell and an accumulator.
    OneAddress,
}

impl Style {
    pub(crate) const NAMES: [(Self, &str); 7] = [
        (Self::Free, "free"),
        (Self::Restricted, "restricted"),
        (Self::Era, "era"),
        (Self::General, "general"),
        (Self::ThreeAddress, "three-address"),
        (Self::TwoAddress, "two-address"),
        (Self::OneAddress, "one-address"),
    ];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES[self as usize].1
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|(_, known)| *known == name).map(|(style, _)| *style)
    }

    pub(crate) fn has_accumulator(self) -> bool {
        matches!(self, Self::General | Self::TwoAddress | Self::OneAddress)
    }
}

impl fmt::Display for Style {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
