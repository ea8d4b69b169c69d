//! The operations, and what each of them gives.

use std::fmt::{self, Write};

use num_traits::Zero;

use super::Value;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// Of the truth values 0 and 1.
    Implies,
    /// `Pq` puts its left argument in place of the letter `q` in its right.
    Substitute(char),
    /// A capital letter. Only `O`, detachment, has a meaning.
    Named(char),
}

impl Operator {
    pub fn apply(self, left: &Value, right: &Value, at: Span) -> Result<Value, Diagnostic> {
        if let Some(whole) = self.on_whole_numbers(left, right) {
            return Ok(whole.into());
        }
        let wrong = |wanted| {
            Diagnostic::error(at, format!("`{self}` takes {wanted}, not {left} and {right}"))
        };
        let numbers =
            || left.as_rational().zip(right.as_rational()).ok_or_else(|| wrong("numbers"));
        let propositions = left.as_proposition().zip(right.as_proposition());
        let result: Value = match (self, propositions) {
            (Self::Add, _) => numbers().map(|(left, right)| left + right)?.into(),
            (Self::Subtract, _) => numbers().map(|(left, right)| left - right)?.into(),
            (Self::Multiply, _) => numbers().map(|(left, right)| left * right)?.into(),
            (Self::Divide, _) => match numbers()? {
                (_, right) if right.is_zero() => {
                    return Err(Diagnostic::error(at, "division by zero"));
                }
                (left, right) => (left / right).into(),
            },
            (Self::Implies, _) => return Err(wrong("the truth values 0 and 1")),
            (Self::Substitute(letter), Some((left, right))) => {
                right.substitute(letter, left).into()
            }
            (Self::Substitute(_), None) => return Err(wrong("propositions")),
            (Self::Named('O'), Some((premise, implication))) => {
                let consequent = implication.detach(premise);
                consequent.ok_or_else(|| wrong("a premise and an implication from it"))?.into()
            }
            (Self::Named(_), _) => return Err(self.has_no_meaning(at)),
        };
        if result.is_too_long() {
            let message = format!("the result has more than {} digits", limits::EXACT_DIGITS);
            return Err(Diagnostic::error(at, message));
        }
        Ok(result)
    }

    pub fn has_no_meaning(self, at: Span) -> Diagnostic {
        Diagnostic::error(at, format!("the operation `{self}` has no meaning for numbers"))
            .with_help("those that compute are + - · / and →")
    }

    fn on_whole_numbers(self, left: &Value, right: &Value) -> Option<i64> {
        match (self, left.as_whole()?, right.as_whole()?) {
            (Self::Add, left, right) => left.checked_add(right),
            (Self::Subtract, left, right) => left.checked_sub(right),
            (Self::Multiply, left, right) => left.checked_mul(right),
            (Self::Divide, left, right) if left.checked_rem(right)? == 0 => Some(left / right),
            (Self::Implies, left @ (0 | 1), right @ (0 | 1)) => Some((left <= right).into()),
            _ => None,
        }
    }
}

impl fmt::Display for Operator {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_char(match *self {
            Self::Add => '+',
            Self::Subtract => '-',
            Self::Multiply => '·',
            Self::Divide => '/',
            Self::Implies => '→',
            Self::Substitute(letter) => return write!(formatter, "P{letter}"),
            Self::Named(letter) => letter,
        })
    }
}
