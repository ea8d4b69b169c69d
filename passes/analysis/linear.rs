//! An expression as a sum of multiples. Only whole numbers and addresses may be regrouped so.

use crate::address::program::{Expr, ExprKind, Function, Number, Operator};
use crate::base::diagnostics::Span;

/// Larger literals stay as terms, so that no arithmetic on factors here can overflow.
const LARGEST: i64 = 1 << 20;

/// A longer sum is one term, which keeps the work linear.
const LONGEST: usize = 64;

#[derive(Clone, Debug, Default)]
pub struct Linear {
    /// In the order in which they first appear, and none with the factor 0.
    pub terms: Vec<(Expr, i64)>,
    pub constant: i64,
}

impl Linear {
    pub fn of(expression: &Expr) -> Self {
        if expression.size() <= LONGEST {
            Self::of_short(expression)
        } else {
            Self::term(expression)
        }
    }

    fn of_short(expression: &Expr) -> Self {
        Self::split(expression).unwrap_or_else(|| Self::term(expression))
    }

    fn term(expression: &Expr) -> Self {
        Self { terms: vec![(expression.clone(), 1)], constant: 0 }
    }

    fn split(expression: &Expr) -> Option<Self> {
        let sum = match &expression.kind {
            ExprKind::Number(Number::Whole(whole)) => Self::from(*whole),
            ExprKind::Unary(Function::Negate, operand) => {
                Self::default().plus(&Self::of_short(operand), -1)
            }
            ExprKind::Binary { operator, left, right, .. } => {
                let (left, right) = (Self::of_short(left), Self::of_short(right));
                match (operator, left.as_constant(), right.as_constant()) {
                    (Operator::Add, ..) => left.plus(&right, 1),
                    (Operator::Subtract, ..) => left.plus(&right, -1),
                    (Operator::Multiply, Some(factor), _) => Self::default().plus(&right, factor),
                    (Operator::Multiply, _, Some(factor)) => Self::default().plus(&left, factor),
                    _ => return None,
                }
            }
            _ => return None,
        };
        let figures = sum.terms.iter().map(|&(_, factor)| factor).chain([sum.constant]);
        figures.into_iter().all(|figure| (-LARGEST..=LARGEST).contains(&figure)).then_some(sum)
    }

    /// `self + scale × other`. Figures saturate, and are then too large for any range to accept.
    pub fn plus(mut self, other: &Self, scale: i64) -> Self {
        let add = |own: i64, more: i64| own.saturating_add(more.saturating_mul(scale));
        for (term, factor) in &other.terms {
            match self.terms.iter_mut().find(|(own, _)| own == term) {
                Some((_, own)) => *own = add(*own, *factor),
                None => self.terms.push((term.clone(), add(0, *factor))),
            }
        }
        self.terms.retain(|&(_, factor)| factor != 0);
        self.constant = add(self.constant, other.constant);
        self
    }

    pub fn as_constant(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.constant)
    }

    /// The factor of a term, and the sum without it.
    pub fn without(&self, term: &Expr) -> (i64, Self) {
        let mut rest = self.clone();
        let index = rest.terms.iter().position(|(own, _)| own == term);
        (index.map_or(0, |index| rest.terms.remove(index).1), rest)
    }

    /// The sum with a value in place of a term.
    pub fn with(&self, term: &Expr, value: &Self) -> Self {
        let (factor, rest) = self.without(term);
        rest.plus(value, factor)
    }

    /// The sum written out: what is added first, and the constant last.
    pub fn to_expression(&self, span: Span) -> Expr {
        let mut parts: Vec<_> = (self.terms.iter())
            .map(|(term, factor)| match factor.abs() {
                1 => (term.clone(), *factor < 0),
                size => {
                    let size = Expr::whole(size, span);
                    (Expr::binary(size, Operator::Multiply, term.clone(), span), *factor < 0)
                }
            })
            .collect();
        if parts.is_empty() {
            return Expr::whole(self.constant, span);
        }
        if self.constant != 0 {
            parts.push((Expr::whole(self.constant.abs(), span), self.constant < 0));
        }
        let first = parts.iter().position(|(_, is_negative)| !is_negative).unwrap_or(0);
        let (first, is_negative) = parts.remove(first);
        let first = if is_negative { Expr::unary(Function::Negate, first, span) } else { first };
        parts.into_iter().fold(first, |sum, (part, is_negative)| {
            let operator = if is_negative { Operator::Subtract } else { Operator::Add };
            Expr::binary(sum, operator, part, span)
        })
    }
}

impl From<i64> for Linear {
    fn from(constant: i64) -> Self {
        Self { terms: Vec::new(), constant }
    }
}
