//! The formula of each operation that turns values into a value.

use super::super::operation::Operation::{self, *};
use crate::address::program::{Condition, Expr, Function, Operator, Relation};

/// A boolean is a condition for as long as it can be, and otherwise 1 or 0.
#[derive(Clone)]
pub enum Term {
    Number(Expr),
    Truth(Condition),
}

pub enum Rule {
    Unary(fn(Expr) -> Expr),
    Binary(fn(Expr, Expr) -> Expr),
    Compare(Relation),
    Not,
    Connect(fn(Condition, Condition) -> Condition),
}

impl Term {
    pub fn condition(self) -> Condition {
        match self {
            Self::Truth(condition) => condition,
            Self::Number(number) => number.is(Relation::NotEqual, 0),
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
    Some(match operation {
        Add | IPlus => Rule::Binary(|x, y| x + y),
        Subtract | IMin => Rule::Binary(|x, y| x - y),
        Multiply | IMul => Rule::Binary(|x, y| x * y),
        Divide => Rule::Binary(|x, y| x / y),
        Power => Rule::Binary(|x, y| x.with(Operator::Power, y)),
        IDiv => Rule::Binary(|i, j| float(i) / j),
        Inverse => Rule::Unary(|x| Expr::from(1) / x),
        Float1 => Rule::Unary(float),
        RNeg | INeg => Rule::Unary(|x| x.under(Function::Negate)),
        RAbs | IAbs => Rule::Unary(|x| x.under(Function::Abs)),
        RSign | ISign => Rule::Unary(|x| x.under(Function::Sign)),
        Entier => Rule::Unary(|x| x.under(Function::Entier)),
        Sqrt => Rule::Unary(|x| x.under(Function::Sqrt)),
        Sin => Rule::Unary(|x| x.under(Function::Sin)),
        Cos => Rule::Unary(|x| x.under(Function::Cos)),
        Ln => Rule::Unary(|x| x.under(Function::Ln)),
        Exp => Rule::Unary(|x| x.under(Function::Exp)),
        RMore | IMore => Rule::Compare(Relation::Greater),
        RLess | ILess => Rule::Compare(Relation::Less),
        REqual | IEqual | Ident => Rule::Compare(Relation::Equal),
        RNLess | INLess => Rule::Compare(Relation::GreaterOrEqual),
        RNMore | INMore => Rule::Compare(Relation::LessOrEqual),
        RNEqual | INEqual => Rule::Compare(Relation::NotEqual),
        Not => Rule::Not,
        Or => Rule::Connect(Condition::or),
        And => Rule::Connect(Condition::and),
        _ => return None,
    })
}

/// Whole numbers overflow long before reals do, so the change of kind has to be made.
pub fn float(integer: Expr) -> Expr {
    match integer.as_number() {
        Some(number) => Expr::from(number.as_f64()).at(integer.span),
        None => integer * 1.0,
    }
}
