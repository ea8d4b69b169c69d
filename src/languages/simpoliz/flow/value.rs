//! What is known of a word before the run.

use std::collections::BTreeSet;

use super::super::operation::Operation;
use super::super::profile::Profile;
use super::super::types::{Type, Types};
use super::super::word::{Address, Word};
use super::Range;

#[derive(Clone, Debug, PartialEq)]
pub struct Value {
    /// The word itself, if it is the same on every path.
    pub known: Option<Word>,
    pub types: Types,
    /// Whether it may be a zero that is no result: a literal, or what a variable starts with.
    pub may_be_blank: bool,
    /// If it is a number.
    pub range: Range,
    /// The labels that it may be, and the variables that it may point into.
    pub names: BTreeSet<Address>,
    /// How many cells past one of those.
    pub offsets: Range,
}

/// A variable that nothing is stored in.
impl Default for Value {
    fn default() -> Self {
        Self { known: None, ..Self::of(Word::ZERO) }
    }
}

impl Value {
    pub fn of(word: Word) -> Self {
        let number = word.real().or(word.integer().map(|integer| integer as f64));
        Self {
            known: Some(word),
            types: Type::of(word).map(Types::from).unwrap_or_default(),
            may_be_blank: word.is_zero(),
            range: Range::only(number.unwrap_or_default()),
            names: word.address().into_iter().collect(),
            offsets: Range::default(),
        }
    }

    pub fn any(of: Type) -> Self {
        Self { types: of.into(), may_be_blank: false, range: Range::ALL, ..Self::default() }
    }

    /// The result of an operation that computes a value. Its range may pass that of its type.
    pub fn computed(operation: Operation, operands: &[Self], profile: Profile) -> Self {
        let range = |place: usize| match operation.needs()[place] {
            Some(number) => operands[place].range_as(number, profile),
            None => Range::default(),
        };
        let range = Range::result(operation, range(0), range(operands.len() - 1));
        Self { range, ..Self::any(operation.gives()) }
    }

    /// The result of `INDEX`.
    pub fn indexed(&self, index: &Self, profile: Profile) -> Self {
        let offsets = self.offsets.plus(index.range_as(Type::Integer, profile));
        Self { names: self.names.clone(), offsets, ..Self::any(Type::Address) }
    }

    /// Of an operand that has passed as one of this type.
    pub fn range_as(&self, number: Type, profile: Profile) -> Range {
        self.range.kept_in(Range::of(number, profile))
    }

    pub fn known_address(&self) -> Option<Address> {
        self.known?.address()
    }

    pub fn is_displaced(&self) -> bool {
        self.offsets != Range::default()
    }

    /// Whether a run has to keep beside it its type, or the variable that it points into.
    pub fn needs_tag(&self) -> bool {
        self.types.count() > 1 || (self.names.len() > 1 && self.is_displaced())
    }

    /// Allows for another value too. Returns whether that is news.
    pub fn join(&mut self, other: &Self) -> bool {
        let state =
            |it: &Self| (it.known, it.types, it.may_be_blank, it.range, it.names.len(), it.offsets);
        let before = state(self);
        self.known = self.known.filter(|_| self.known == other.known);
        self.types = self.types.union(other.types);
        self.may_be_blank |= other.may_be_blank;
        self.range = self.range.widened(other.range);
        self.names.extend(&other.names);
        self.offsets = self.offsets.widened(other.offsets);
        before != state(self)
    }
}
