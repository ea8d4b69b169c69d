//! Numbers of a few bits, with the operations that change nothing left out.

use crate::address::build::cell;
use crate::address::program::{Condition, Expr, Name, Operator, Relation};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    Number(u64),
    Name(Name),
    /// The contents of a cell that is written whole or not at all, so that a send may repeat it.
    Cell(Name),
    Formula(Expr),
}

use Term::Number;

/// The number whose `width` low bits are 1.
pub fn ones(width: u32) -> u64 {
    (1 << width) - 1
}

impl Term {
    pub fn contents(&self) -> Self {
        Self::Formula(cell(self))
    }

    pub fn is(&self, relation: Relation, right: impl Into<Expr>) -> Condition {
        Expr::from(self).is(relation, right)
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.joined(Operator::Add, other, |left, right| left + right)
    }

    pub fn or(&self, other: &Self) -> Self {
        self.joined(Operator::Or, other, |left, right| left | right)
    }

    pub fn xor(&self, other: &Self) -> Self {
        self.joined(Operator::Xor, other, |left, right| left ^ right)
    }

    pub fn and(&self, other: &Self) -> Self {
        match (self, other) {
            (Number(left), Number(right)) => Number(left & right),
            (Number(0), _) | (_, Number(0)) => Number(0),
            _ => self.with(Operator::And, other),
        }
    }

    /// Its `width` low bits.
    pub fn low(&self, width: u32) -> Self {
        self.and(&Number(ones(width)))
    }

    pub fn left(&self, places: u32) -> Self {
        match self {
            _ if places == 0 => self.clone(),
            Number(number) => Number(number << places),
            _ => self.with(Operator::Shift, &Number(places.into())),
        }
    }

    pub fn right(&self, places: u32) -> Self {
        match self {
            _ if places == 0 => self.clone(),
            Number(number) => Number(number >> places),
            _ => self.right_by(&Number(places.into())),
        }
    }

    pub fn right_by(&self, places: &Self) -> Self {
        Self::Formula(Expr::from(self).with(Operator::Shift, -Expr::from(places)))
    }

    pub fn with(&self, operator: Operator, other: &Self) -> Self {
        Self::Formula(Expr::from(self).with(operator, other))
    }

    /// For an operation that 0 leaves alone.
    fn joined(&self, operator: Operator, other: &Self, fold: fn(u64, u64) -> u64) -> Self {
        match (self, other) {
            (Number(left), Number(right)) => Number(fold(*left, *right)),
            (Number(0), only) | (only, Number(0)) => only.clone(),
            _ => self.with(operator, other),
        }
    }
}

impl From<&Term> for Expr {
    fn from(term: &Term) -> Self {
        match term {
            Number(number) => (*number as i64).into(),
            Term::Name(name) => (*name).into(),
            Term::Cell(name) => cell(*name),
            Term::Formula(expression) => expression.clone(),
        }
    }
}
