//! What is known of a word before the run.

use std::collections::BTreeSet;

use super::super::word::{Address, Word};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Value {
    /// The word itself, if it is the same on every path.
    pub known: Option<Word>,
    /// The labels that it may be, and the variables that it may point into.
    pub names: BTreeSet<Address>,
    pub may_be_real: bool,
}

impl Value {
    pub fn of(word: Word) -> Self {
        let names = word.address().into_iter().collect();
        Self { known: Some(word), names, may_be_real: matches!(word, Word::Real(_)) }
    }

    pub fn number(may_be_real: bool) -> Self {
        Self { may_be_real, ..Self::default() }
    }

    pub fn known_address(&self) -> Option<Address> {
        self.known?.address()
    }

    /// Allows for another value too. Returns whether that is news.
    pub fn join(&mut self, other: &Self) -> bool {
        let before = (self.known, self.names.len(), self.may_be_real);
        self.known = self.known.filter(|_| self.known == other.known);
        self.names.extend(&other.names);
        self.may_be_real |= other.may_be_real;
        before != (self.known, self.names.len(), self.may_be_real)
    }
}
