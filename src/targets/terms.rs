//! The operands that selectors give to instructions.

use super::emulator::Word;
use crate::passes::code::Label;
use crate::passes::code::typed::assembly::{Symbol, Term};

/// The address 0000, which on the Kiev and the Minsk reads as +0.
pub const ZERO: Term = number(0);

pub const fn number(number: Word) -> Term {
    Term { symbol: None, number }
}

pub const fn at(symbol: Symbol) -> Term {
    Term { symbol: Some(symbol), number: 0 }
}

/// So many words after the one that refers to it.
pub const fn ahead(words: Word) -> Term {
    Term { symbol: Some(Symbol::Here), number: words }
}

pub fn label(label: Label) -> Term {
    at(Symbol::Label(label))
}

/// A cell that holds this word, on a machine where [`ZERO`] serves as the constant 0.
pub fn constant(word: Word) -> Term {
    if word == 0 { ZERO } else { at(Symbol::Constant(word)) }
}
