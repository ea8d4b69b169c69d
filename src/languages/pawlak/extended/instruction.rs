//! Instructions, and how their operations are spelled.

use arrayvec::ArrayVec;

use crate::address::program::{Expr, Function, Mark, Operator, Relation};
use crate::base::diagnostics::Span;

/// A line of a program. The stack is empty before and after it.
#[derive(Default)]
pub struct Statement {
    pub labels: Vec<Mark>,
    pub instructions: Vec<Instruction>,
    /// With its `//`.
    pub comment: Option<String>,
}

pub struct Instruction {
    pub operands: Vec<Operand>,
    pub action: Action,
    /// Whether the top of the stack is the right operand, and not the left.
    pub is_reversed: bool,
    pub span: Span,
}

pub enum Operand {
    /// `*`, which is popped.
    Partial,
    /// A number, `@name`, `∅` or `op(…)`.
    Literal(Expr),
    /// `name`: the datum at that address, which is the expression.
    Datum(Expr),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Binary(Operator),
    Unary(Function),
    Compare(Relation),
    Stroke,
    Send,
    Print,
    Branch,
    Jump,
    Stop,
}

/// Follows the operation of a [reversed](Instruction::is_reversed) instruction.
pub const REVERSED: char = '~';

impl Action {
    /// Those that the Address language spells otherwise, or not as one word.
    const OWN: [(Self, &[&str]); 10] = [
        (Self::Binary(Operator::Multiply), &["·", "×"]),
        (Self::Binary(Operator::Divide), &["/", ":"]),
        (Self::Binary(Operator::Compose), &["∘", "compose"]),
        (Self::Unary(Function::Negate), &["neg"]),
        (Self::Stroke, &["'"]),
        (Self::Send, &["⇒", "=>"]),
        (Self::Print, &["print"]),
        (Self::Branch, &["if"]),
        (Self::Jump, &["goto"]),
        (Self::Stop, &["stop"]),
    ];

    fn table() -> impl Iterator<Item = (Self, &'static [&'static str])> {
        fn borrowed<T>(
            table: impl IntoIterator<Item = (T, &'static [&'static str])>,
            action: fn(T) -> Action,
        ) -> impl Iterator<Item = (Action, &'static [&'static str])> {
            let rows = table.into_iter().map(move |(each, words)| (action(each), words));
            rows.filter(|(action, _)| Action::OWN.iter().all(|(own, _)| own != action))
        }
        (Self::OWN.into_iter())
            .chain(borrowed(Operator::SPELLINGS, Self::Binary))
            .chain(borrowed(Function::SPELLINGS, Self::Unary))
            .chain(borrowed(Relation::SPELLINGS, Self::Compare))
    }

    pub fn spelled(word: &str) -> Option<Self> {
        Self::table().find(|(_, words)| words.contains(&word)).map(|(action, _)| action)
    }

    pub fn spelling(self) -> &'static str {
        Self::table().find(|(action, _)| *action == self).map_or("", |(_, words)| words[0])
    }

    pub fn arity(self) -> usize {
        match self {
            Self::Stop => 0,
            Self::Unary(_) | Self::Stroke | Self::Print | Self::Jump => 1,
            Self::Binary(_) | Self::Compare(_) | Self::Send | Self::Branch => 2,
        }
    }
}

impl Instruction {
    /// The values of the operands, left first. `take` is called in the order of fetching.
    pub fn fetch<T, E>(
        &self,
        mut take: impl FnMut(&Operand) -> Result<T, E>,
    ) -> Result<ArrayVec<T, 2>, E> {
        let values = self.operands.iter().map(&mut take);
        let mut values = values.collect::<Result<ArrayVec<T, 2>, E>>()?;
        if self.is_reversed {
            values.reverse();
        }
        Ok(values)
    }
}
