//! Expressions, by precedence climbing.

use super::super::tree::{Builtin, Expression, Prefix, Sign, Term};
use super::tokens::{Class, Token};
use super::{Parsed, Parser};
use crate::address::program::Relation;
use crate::base::diagnostics::Diagnostic;
use crate::base::limits;

const EQUALITY: u8 = 3;
const ORDER: u8 = 4;
pub const SUM: u8 = 5;

/// A binary operation, and how tightly it binds.
pub fn sign(text: &str) -> Option<(Sign, u8)> {
    Some(match text {
        "or" => (Sign::Or, 1),
        "and" => (Sign::And, 2),
        "==" => (Sign::Compare(Relation::Equal), EQUALITY),
        "/=" => (Sign::Compare(Relation::NotEqual), EQUALITY),
        "<" => (Sign::Compare(Relation::Less), ORDER),
        "<=" => (Sign::Compare(Relation::LessOrEqual), ORDER),
        ">" => (Sign::Compare(Relation::Greater), ORDER),
        ">=" => (Sign::Compare(Relation::GreaterOrEqual), ORDER),
        "+" => (Sign::Add, SUM),
        "-" => (Sign::Subtract, SUM),
        "<+>" => (Sign::Advance, SUM),
        "*" => (Sign::Multiply, SUM + 1),
        "/" => (Sign::Divide, SUM + 1),
        "%" => (Sign::Remainder, SUM + 1),
        _ => return None,
    })
}

/// A function, and the number of its arguments.
fn builtin(text: &str) -> Option<(Builtin, usize)> {
    Some(match text {
        "alloc" => (Builtin::Alloc, 1),
        "mulalloc" => (Builtin::Mulalloc, 2),
        "ptr" => (Builtin::Ptr, 1),
        "int" => (Builtin::Int, 1),
        "id" => (Builtin::Id, 1),
        _ => return None,
    })
}

impl<'a> Parser<'a> {
    pub(super) fn at_expression(&self) -> bool {
        let Token { class, text, .. } = self.peek();
        matches!(class, Class::Name | Class::Number)
            || matches!(text, "-" | "'" | "`" | "m`" | "&" | "(" | "[" | "Nil" | "not")
            || builtin(text).is_some()
    }

    pub(super) fn expression(&mut self) -> Parsed<Expression<'a>> {
        self.binary(0)
    }

    /// Expressions between commas, and the bracket after them.
    pub(super) fn list(&mut self, close: &str) -> Parsed<Vec<Expression<'a>>> {
        let mut items = Vec::new();
        if self.at_expression() {
            items.push(self.expression()?);
        }
        while self.take(",") {
            items.push(self.expression()?);
        }
        self.expect(close)?;
        Ok(items)
    }

    /// An expression, and the bracket after it.
    pub(super) fn closed_by(&mut self, close: &str) -> Parsed<Expression<'a>> {
        let inner = self.expression()?;
        self.expect(close)?;
        Ok(inner)
    }

    fn binary(&mut self, loosest: u8) -> Parsed<Expression<'a>> {
        let start = self.peek().span;
        let mut left = self.operand()?;
        let mut previous = None;
        while let Some((sign, binding)) = sign(self.peek().text).filter(|it| it.1 >= loosest) {
            let at = self.word().span;
            if matches!(binding, EQUALITY | ORDER) && previous == Some(binding) {
                let error = Diagnostic::error(at, "comparisons cannot be chained");
                return Err(error.with_help("join them with `and`"));
            }
            self.signs += 1;
            if self.signs > limits::OPERATIONS {
                let message = format!("this line has more than {} operations", limits::OPERATIONS);
                return Err(Diagnostic::error(at, message));
            }
            let right = self.binary(binding + 1)?;
            left = self.since(start, Term::Binary(sign, Box::new([left, right])));
            previous = Some(binding);
        }
        Ok(left)
    }

    fn operand(&mut self) -> Parsed<Expression<'a>> {
        if !self.at_expression() {
            return Err(self.unexpected("an expression"));
        }
        let token = self.peek();
        let term = self.nested(|parser| {
            parser.at += 1;
            parser.term(token)
        })?;
        Ok(self.since(token.span, term))
    }

    /// The operand whose first token has just been taken.
    fn term(&mut self, first: Token<'a>) -> Parsed<Term<'a>> {
        Ok(match first.text {
            "-" => Term::Unary(Prefix::Minus, Box::new(self.operand()?)),
            "'" => Term::Unary(Prefix::Stroke, Box::new(self.operand()?)),
            "not" => Term::Unary(Prefix::Not, Box::new(self.binary(EQUALITY)?)),
            "`" | "m`" => {
                let sign = if first.text == "`" { Sign::Strokes } else { Sign::MinusStrokes };
                Term::Binary(sign, Box::new([self.closed_by("`")?, self.operand()?]))
            }
            "&" => Term::Label(self.label()?.it),
            "(" => self.closed_by(")")?.it,
            "[" => Term::Function(Builtin::List, self.list("]")?),
            "Nil" => Term::Nil,
            _ if first.class == Class::Number => number(first)?,
            name => match builtin(name) {
                Some((function, arity)) => Term::Function(function, self.arguments(first, arity)?),
                None => Term::Variable(name),
            },
        })
    }

    /// A function takes all the expressions that follow it, so `int(x) + 1` is `int((x) + 1)`.
    fn arguments(&mut self, function: Token, arity: usize) -> Parsed<Vec<Expression<'a>>> {
        let mut arguments = Vec::new();
        while self.at_expression() {
            arguments.push(self.expression()?);
        }
        if arguments.len() != arity {
            return Err(super::super::scopes::wrong_arity(
                function.text,
                arity,
                arguments.len(),
                function.span,
            ));
        }
        Ok(arguments)
    }
}

fn number(token: Token) -> Parsed<Term> {
    let number = match token.text.contains('.') {
        true => token.text.parse().ok().filter(|real: &f64| real.is_finite()).map(Term::Real),
        false => token.text.parse().ok().map(Term::Whole),
    };
    number.ok_or_else(|| Diagnostic::error(token.span, "this number is too large"))
}
