//! What the scanner hands to the grammar.

use super::symbol::Symbol;
use crate::base::diagnostics::Span;
use crate::languages::algol::tree::Element;

#[derive(Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    pub gap: Gap,
}

#[derive(Debug)]
pub enum Kind {
    Symbol(Symbol),
    /// An identifier, or a piece of one between spaces. It may also be read as the given keyword.
    Name(Option<Symbol>),
    Integer(i64),
    Real(f64),
    String(String),
    Literal(Vec<Vec<Element>>),
    /// Text that the scanner has already complained of.
    Invalid,
    EndOfText,
}

/// The most that separates a token from the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    Space,
    Line,
    Comment,
}

impl Kind {
    pub fn is(&self, symbol: Symbol) -> bool {
        matches!(*self, Self::Symbol(own) if own == symbol)
    }

    /// The symbol that it is, or that it would be as a keyword.
    pub fn possible_symbol(&self) -> Option<Symbol> {
        match *self {
            Self::Symbol(symbol) | Self::Name(Some(symbol)) => Some(symbol),
            _ => None,
        }
    }

    pub fn may_be(&self, symbol: Symbol) -> bool {
        self.possible_symbol() == Some(symbol)
    }

    pub fn is_name(&self) -> bool {
        matches!(self, Self::Name(_))
    }

    /// Whether an operand can start with it. Signs are left out, since they may be infix too.
    pub fn starts_operand(&self) -> bool {
        use Symbol::{False, If, Not, Open, True};
        match self {
            Self::Symbol(symbol) => matches!(symbol, Open | If | Not | True | False),
            other => !matches!(other, Self::EndOfText),
        }
    }

    pub fn starts_signed_operand(&self) -> bool {
        self.starts_operand() || self.is(Symbol::Minus) || self.is(Symbol::Plus)
    }

    pub fn ends_operand(&self) -> bool {
        use Symbol::{Close, CloseSquare, False, True};
        match self {
            Self::Symbol(symbol) => matches!(symbol, Close | CloseSquare | True | False),
            other => !matches!(other, Self::EndOfText),
        }
    }
}
