//! Machine code whose addresses are still symbols.

use super::emulator::Word;
use super::plan::{Cell, Label, Literal, Reason};
use crate::base::diagnostics::Span;

/// Something whose address the link step chooses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// The word that refers to it.
    Here,
    Label(Label),
    Cell(Cell),
    /// A constant whose value depends on the layout.
    Literal(Literal),
    /// A constant with these bits.
    Constant(Word),
    /// A routine, or a label in one.
    Routine(&'static str),
    /// A cell that routines work in.
    Scratch(&'static str),
    /// A place that a back end marks for itself: what it is, and which of that kind.
    Local(&'static str, usize),
}

impl Symbol {
    pub fn is_code(self) -> bool {
        matches!(self, Self::Here | Self::Label(_) | Self::Routine(_) | Self::Local(..))
    }
}

/// An operand: a number, to which the address of a symbol may be added.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Term {
    pub symbol: Option<Symbol>,
    pub number: Word,
}

/// One word of code.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Statement {
    pub bits: Word,
    /// Each address is multiplied, to reach its field, and added to the bits.
    pub references: Vec<(Symbol, i64)>,
    pub span: Span,
    /// The error that a stop instruction stands for.
    pub failure: Option<Reason>,
}

/// Words that stay together, and the labels among them.
#[derive(Clone, Debug, Default)]
pub struct Block {
    pub statements: Vec<Statement>,
    /// Each with the index of the statement that it marks.
    pub labels: Vec<(Symbol, usize)>,
}

impl Block {
    /// Labels the next statement.
    pub fn mark(&mut self, symbol: Symbol) {
        self.labels.push((symbol, self.statements.len()));
    }

    pub fn append(&mut self, other: Self) {
        let start = self.statements.len();
        self.labels.extend(other.labels.into_iter().map(|(label, index)| (label, start + index)));
        self.statements.extend(other.statements);
    }

    pub fn references(&self) -> impl Iterator<Item = Symbol> {
        self.statements.iter().flat_map(|s| s.references.iter().map(|&(symbol, _)| symbol))
    }
}

/// The part of an assembler that is one machine's own.
pub trait Mnemonics {
    /// The word for a mnemonic and its operands, if the machine has one.
    fn statement(mnemonic: &str, operands: &[Term]) -> Option<Statement>;

    /// The mnemonic and operands from which [`Self::statement`] makes a word, whatever it is.
    fn mnemonic(word: Word) -> String;
}
