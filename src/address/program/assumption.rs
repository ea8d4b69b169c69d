//! What a translation takes for granted of its data: the `style assumes that {…}` lines of a header.

use super::{Array, Comments, Expr, Name, Operation};
use crate::base::diagnostics::Span;

/// A `style assumes` line.
#[derive(Clone, Debug)]
pub struct Assumed {
    pub assumption: Assumption,
    pub comments: Comments,
    pub span: Span,
}

impl PartialEq for Assumed {
    fn eq(&self, other: &Self) -> bool {
        (&self.assumption, &self.comments) == (&other.assumption, &other.comments)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Assumption {
    /// `a(1..n, 1..n) by rows`: each element lies where it would in this shape.
    Shapes(Vec<Array>),
    /// `a at 100, b at 104`.
    Places(Vec<(Name, Expr)>),
    /// `part I = 0..11`.
    Part { name: Name, lowest: Expr, highest: Expr },
    /// `n = 3`.
    Constant { name: Name, value: Expr },
    /// `length v = 3`: the header lists so many values.
    Length { name: Name, length: Expr },
    /// `whole n, 'k`.
    Property(Property, Vec<Cells>),
    /// `'go ≠ B, C`.
    Never(Vec<Cells>, Vec<Held>),
    /// `'p in a, b`. Any cell may hold `∅`.
    Only(Vec<Cells>, Vec<Held>),
    /// `final data`: they are those of the header, and no others can be given.
    FinalData,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    /// They hold whole numbers, or addresses.
    Whole,
    /// They hold no name.
    Nameless,
    /// If `at` places one, nothing else lies in its cells. No datum points beside a `'a`.
    Apart,
}

impl Property {
    pub const WORDS: [(Self, &str); 3] =
        [(Self::Whole, "whole"), (Self::Nameless, "nameless"), (Self::Apart, "apart")];

    pub fn word(self) -> &'static str {
        Self::WORDS[self as usize].1
    }
}

/// The data that an assumption speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Cells {
    /// `'a`: that one cell.
    Head(Name),
    /// `a`: the whole sequence, or a constant.
    Sequence(Name),
    /// `0..*`: those with concrete addresses.
    Concrete,
    /// `*`.
    All,
}

impl Cells {
    pub fn name(self) -> Option<Name> {
        match self {
            Self::Head(name) | Self::Sequence(name) => Some(name),
            Self::Concrete | Self::All => None,
        }
    }
}

/// Some values that a cell may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Held {
    /// A label, or any address that counts from the name.
    Name(Name),
    Operation(Operation),
    /// `100..104`.
    Range(i64, i64),
    /// `0..*`: any number, since any may lead to a concrete address.
    Number,
}

/// One thing that the analyses take for granted of other data, unless they are told to doubt it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Premise {
    /// No data lead a jump to this label.
    Untaken(Name),
    /// No data lead a stroke to this cell.
    Private(Name),
    /// These point into no other sequences than in the header.
    Aim(Cells),
    /// This sequence shares no cell with another.
    Apart(Name),
    Whole(Cells),
}

impl Assumption {
    pub fn expressions_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        match self {
            Self::Shapes(arrays) => {
                arrays.iter_mut().for_each(|array| array.expressions_mut(visit));
            }
            Self::Places(places) => places.iter_mut().for_each(|(_, place)| visit(place)),
            Self::Part { lowest, highest, .. } => [lowest, highest].into_iter().for_each(visit),
            Self::Constant { value: only, .. } | Self::Length { length: only, .. } => visit(only),
            Self::Property(..) | Self::Never(..) | Self::Only(..) | Self::FinalData => {}
        }
    }

    /// Takes in another, if one line can say both.
    pub(super) fn absorb(&mut self, other: &Self) -> bool {
        fn unite<T: Copy + Ord>(own: &mut Vec<T>, more: &[T]) {
            let known: std::collections::BTreeSet<_> = own.iter().copied().collect();
            own.extend(more.iter().filter(|each| !known.contains(each)));
        }
        match (self, other) {
            (Self::Property(own, cells), Self::Property(theirs, more)) if own == theirs => {
                unite(cells, more);
            }
            (Self::Never(own, values), Self::Never(theirs, more)) if own == theirs => {
                unite(values, more);
            }
            (own, other) => return *own == *other,
        }
        true
    }
}
