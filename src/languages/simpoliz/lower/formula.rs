//! The formula of each operation that turns values into a value.

use super::super::operation::Operation::{self, *};
use crate::address::program::{Condition, Expr, ExprKind, Function, Number, Operator, Relation};
use crate::base::diagnostics::Span;

/// A boolean is a condition for as long as it can be, and otherwise 1 or 0.
#[derive(Clone)]
pub enum Term {
    Number(Expr),
    Truth(Condition),
}

pub enum Rule {
    Unary(fn(Expr, Span) -> Expr),
    Binary(fn(Expr, Expr, Span) -> Expr),
    Compare(Relation),
    Not,
    Connect(fn(Box<Condition>, Box<Condition>) -> Condition),
}

impl Term {
    pub fn condition(self) -> Condition {
        match self {
            Self::Truth(condition) => condition,
            Self::Number(number) => {
                let zero = Expr::whole(0, number.span);
                Condition::Compare(number, Relation::NotEqual, zero)
            }
        }
    }

    pub fn any(&self, test: impl Fn(&Expr) -> bool) -> bool {
        match self {
            Self::Number(number) => number.any(test),
            Self::Truth(condition) => {
                let mut found = false;
                condition.sides(&mut |side| found |= side.any(&test));
                found
            }
        }
    }
}

pub fn rule(operation: Operation) -> Option<Rule> {
    macro_rules! unary {
        ($function:ident) => {
            Rule::Unary(|x, span| Expr::unary(Function::$function, x, span))
        };
    }
    macro_rules! binary {
        ($operator:ident) => {
            Rule::Binary(|x, y, span| Expr::binary(x, Operator::$operator, y, span))
        };
    }
    Some(match operation {
        Add | IPlus => binary!(Add),
        Subtract | IMin => binary!(Subtract),
        Multiply | IMul => binary!(Multiply),
        Divide => binary!(Divide),
        Power => binary!(Power),
        IDiv => Rule::Binary(|i, j, span| Expr::binary(float(i, span), Operator::Divide, j, span)),
        Inverse => {
            Rule::Unary(|x, span| Expr::binary(Expr::whole(1, span), Operator::Divide, x, span))
        }
        Float1 => Rule::Unary(float),
        RNeg | INeg => unary!(Negate),
        RAbs | IAbs => unary!(Abs),
        RSign | ISign => unary!(Sign),
        Entier => unary!(Entier),
        Sqrt => unary!(Sqrt),
        Sin => unary!(Sin),
        Cos => unary!(Cos),
        Ln => unary!(Ln),
        Exp => unary!(Exp),
        RMore | IMore => Rule::Compare(Relation::Greater),
        RLess | ILess => Rule::Compare(Relation::Less),
        REqual | IEqual | Ident => Rule::Compare(Relation::Equal),
        RNLess | INLess => Rule::Compare(Relation::GreaterOrEqual),
        RNMore | INMore => Rule::Compare(Relation::LessOrEqual),
        RNEqual | INEqual => Rule::Compare(Relation::NotEqual),
        Not => Rule::Not,
        Or => Rule::Connect(Condition::Or),
        And => Rule::Connect(Condition::And),
        _ => return None,
    })
}

/// Whole numbers overflow long before reals do, so the change of kind has to be made.
pub fn float(integer: Expr, span: Span) -> Expr {
    let real = |value| Expr::new(ExprKind::Number(Number::Real(value)), span);
    match integer.as_number() {
        Some(number) => real(number.as_f64()),
        None => Expr::binary(integer, Operator::Multiply, real(1.0), span),
    }
}
