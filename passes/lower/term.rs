//! Whole-number arithmetic on expressions, for passes that write formulas from a header's figures.
//!
//! Literals are folded. Constants stay as names, so that `--set` still governs the result.

use std::ops::{Add, Mul, Sub};

use crate::address::program::{Expr, ExprKind, Operator};
use crate::base::diagnostics::Span;

#[derive(Clone)]
pub struct Term(pub Expr);

impl Term {
    /// A figure of the header, as it is written at `span`.
    pub fn at(figure: &Expr, span: Span) -> Self {
        let mut figure = figure.clone();
        figure.rewrite(&mut |part| part.span = span);
        Self(figure)
    }

    pub fn whole(&self) -> Option<i64> {
        self.0.as_whole()
    }

    pub fn literal(&self, whole: i64) -> Self {
        Self(Expr::whole(whole, self.0.span))
    }

    pub fn with(self, operator: Operator, right: Self) -> Self {
        let folded = self.whole().zip(right.whole()).and_then(|(left, right)| match operator {
            Operator::Add => left.checked_add(right),
            Operator::Subtract => left.checked_sub(right),
            Operator::Multiply => left.checked_mul(right),
            Operator::Shift => left.checked_mul(2_i64.checked_pow(right.try_into().ok()?)?),
            _ => None,
        });
        match (folded, self.whole(), operator, right.whole()) {
            (Some(whole), ..) => self.literal(whole),
            (_, _, Operator::Add | Operator::Subtract | Operator::Shift, Some(0))
            | (_, _, Operator::Multiply, Some(1))
            | (_, Some(0), Operator::Multiply, _) => self,
            (_, Some(0), Operator::Add, _) | (_, Some(1), Operator::Multiply, _) => right,
            _ => {
                let span = self.0.span.min(right.0.span);
                Self(Expr::binary(self.0, operator, right.0, span))
            }
        }
    }

    /// Adds a literal, into the one that the term already ends with if there is one.
    pub fn plus(self, mut more: i64) -> Self {
        let mut rest = self;
        if let ExprKind::Binary { operator, left, right, .. } = &rest.0.kind
            && let Some(last) = right.as_whole()
            && let Some(sum) = match operator {
                Operator::Add => more.checked_add(last),
                Operator::Subtract => more.checked_sub(last),
                _ => None,
            }
        {
            (rest, more) = (Self((**left).clone()), sum);
        }
        let (operator, literal) = match more.checked_neg() {
            Some(less) if less > 0 => (Operator::Subtract, rest.literal(less)),
            _ => (Operator::Add, rest.literal(more)),
        };
        rest.with(operator, literal)
    }
}

impl Add for Term {
    type Output = Self;

    fn add(self, right: Self) -> Self {
        match right.whole() {
            Some(more) => self.plus(more),
            None => self.with(Operator::Add, right),
        }
    }
}

impl Sub for Term {
    type Output = Self;

    fn sub(self, right: Self) -> Self {
        match right.whole().and_then(i64::checked_neg) {
            Some(more) => self.plus(more),
            None => self.with(Operator::Subtract, right),
        }
    }
}

impl Mul for Term {
    type Output = Self;

    fn mul(self, right: Self) -> Self {
        self.with(Operator::Multiply, right)
    }
}
