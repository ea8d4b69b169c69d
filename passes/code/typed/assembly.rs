//! Machine code whose addresses are still symbols.

use crate::base::diagnostics::Span;
use crate::passes::code::{Cell, Label, Literal, Reason};

/// Something whose address `lay-out` chooses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// The word that refers to it.
    Here,
    Label(Label),
    Cell(Cell),
    /// A constant whose value depends on the layout.
    Literal(Literal),
    /// A constant with these bits.
    Constant(u64),
    /// A routine, or a label in one.
    Routine(&'static str),
    /// A cell that routines work in.
    Scratch(&'static str),
    /// A place that a selector marks for itself: what it is, and which of that kind.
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
    pub number: u64,
}

/// One word of code.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Statement {
    pub bits: u64,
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

/// A machine's instructions for some typed code. They are placed at its origin.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    pub code: Block,
    /// How many of the words belong to the routines of the typed code.
    pub runtime_words: usize,
}
