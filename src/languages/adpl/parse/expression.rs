//! Builds expressions from the flat runs that the grammar gives, by precedence climbing.

use super::super::scopes::wrong_arity;
use super::super::tree::{Builtin, Expression, Located, Prefix, Sign, Term};
use super::{Built, Node, Reader, Rule};
use crate::address::program::{Operator, Relation};
use crate::base::limits;

const EQUALITY: u8 = 3;
const ORDER: u8 = 4;
const SUM: u8 = 5;

/// The nodes of an expression that are still to be read.
type Run<'r, 'a> = &'r [Node<'a>];

/// A binary operation, and how tightly it binds.
pub fn sign(node: &Node) -> (Sign, u8) {
    match node.as_str() {
        "or" => (Sign::Or, 1),
        "and" => (Sign::And, 2),
        "==" => (Sign::Compare(Relation::Equal), EQUALITY),
        "/=" => (Sign::Compare(Relation::NotEqual), EQUALITY),
        "<" => (Sign::Compare(Relation::Less), ORDER),
        "<=" => (Sign::Compare(Relation::LessOrEqual), ORDER),
        ">" => (Sign::Compare(Relation::Greater), ORDER),
        ">=" => (Sign::Compare(Relation::GreaterOrEqual), ORDER),
        "+" => (Sign::Arithmetic(Operator::Add), SUM),
        "-" => (Sign::Arithmetic(Operator::Subtract), SUM),
        "<+>" => (Sign::Advance, SUM),
        "*" => (Sign::Arithmetic(Operator::Multiply), SUM + 1),
        "/" => (Sign::Arithmetic(Operator::Divide), SUM + 1),
        _ => (Sign::Arithmetic(Operator::Remainder), SUM + 1),
    }
}

/// A function, and the number of its arguments.
pub fn builtin(text: &str) -> Option<(Builtin, usize)> {
    Some(match text {
        "alloc" => (Builtin::Alloc, 1),
        "mulalloc" => (Builtin::Mulalloc, 2),
        "ptr" => (Builtin::Ptr, 1),
        "int" => (Builtin::Int, 1),
        "id" => (Builtin::Id, 1),
        _ => return None,
    })
}

impl Reader {
    pub(super) fn expression<'a>(&mut self, node: &Node<'a>) -> Built<Expression<'a>> {
        self.binary(&mut &node.children().collect::<Vec<_>>()[..], 0)
    }

    /// The expression between the brackets of a node.
    pub(super) fn enclosed<'a>(&mut self, node: &Node<'a>) -> Built<Expression<'a>> {
        let [inside] = node.first_parts();
        self.expression(&inside)
    }

    pub(super) fn list<'a>(&mut self, node: &Node<'a>) -> Built<Vec<Expression<'a>>> {
        let items = node.children().filter(|item| item.rule() == Rule::expression);
        items.map(|item| self.expression(&item)).collect()
    }

    fn binary<'a>(&mut self, run: &mut Run<'_, 'a>, loosest: u8) -> Built<Expression<'a>> {
        let mut left = self.operand(run)?;
        let mut previous = None;
        while let [node, rest @ ..] = *run
            && let (sign, binding) = sign(node)
            && binding >= loosest
        {
            *run = rest;
            if matches!(binding, EQUALITY | ORDER) && previous == Some(binding) {
                let error = node.error("comparisons cannot be chained");
                return Err(error.with_help("join them with `and`"));
            }
            self.signs += 1;
            if self.signs > limits::OPERATIONS {
                let message = format!("this line has more than {} operations", limits::OPERATIONS);
                return Err(node.error(message));
            }
            let right = self.binary(run, binding + 1)?;
            let span = left.span.to(right.span);
            left = Located { it: Term::Binary(sign, Box::new([left, right])), span };
            previous = Some(binding);
        }
        Ok(left)
    }

    fn operand<'a>(&mut self, run: &mut Run<'_, 'a>) -> Built<Expression<'a>> {
        let whole = *run;
        let first = run.split_off_first().expect("the grammar puts an operand after every sign");
        let term = self.nested(first, |reader| reader.term(first, run))?;
        let last = &whole[whole.len() - run.len() - 1];
        Ok(Located { it: term, span: first.span().to(last.span()) })
    }

    /// The operand that starts with `node`. A prefix takes its own from the run.
    fn term<'a>(&mut self, node: &Node<'a>, run: &mut Run<'_, 'a>) -> Built<Term<'a>> {
        Ok(match node.rule() {
            Rule::minus => Term::Unary(Prefix::Minus, Box::new(self.operand(run)?)),
            Rule::stroke => Term::Unary(Prefix::Stroke, Box::new(self.operand(run)?)),
            Rule::not => Term::Unary(Prefix::Not, Box::new(self.binary(run, EQUALITY)?)),
            rule @ (Rule::strokes | Rule::minus_strokes) => {
                let sign = if rule == Rule::strokes { Sign::Strokes } else { Sign::MinusStrokes };
                Term::Binary(sign, Box::new([self.enclosed(node)?, self.operand(run)?]))
            }
            Rule::reference => Term::Label(node.children().next().map_or("", |it| it.as_str())),
            Rule::bracket => self.enclosed(node)?.it,
            Rule::listed => Term::Function(Builtin::List, self.list(node)?),
            Rule::nil => Term::Nil,
            Rule::number => number(node)?,
            Rule::function => self.function(node)?,
            _ => Term::Variable(node.as_str()),
        })
    }

    /// A function takes all the expressions that follow it, so `int(x) + 1` is `int((x) + 1)`.
    fn function<'a>(&mut self, node: &Node<'a>) -> Built<Term<'a>> {
        let [name] = node.first_parts();
        let (function, arity) = builtin(name.as_str()).expect("the grammar has the same names");
        let arguments = self.list(node)?;
        if arguments.len() != arity {
            return Err(wrong_arity(name.as_str(), arity, arguments.len(), name.span()));
        }
        Ok(Term::Function(function, arguments))
    }
}

fn number<'a>(node: &Node) -> Built<Term<'a>> {
    let text = node.as_str();
    let number = match text.contains('.') {
        true => text.parse().ok().filter(|real: &f64| real.is_finite()).map(Term::Real),
        false => text.parse().ok().map(Term::Whole),
    };
    number.ok_or_else(|| node.error("this number is too large"))
}
