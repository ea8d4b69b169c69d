//! Builds address functions from the flat runs of operands and signs that the grammar gives.

use super::parse::{Node, Rule};
use super::{Built, Reader, plain};
use crate::address::program::{
    Binding, Expr, ExprKind, Function, Number, Operation, Operator, Relation, Search, spelled,
};
use crate::address::syntax::superscript::lowered;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

/// A higher literal rank is kept as a number, not as so many strokes.
const MOST_STROKES: i64 = 9;

/// The tokens of an expression that are still to be read.
pub type Tokens<'a, 't> = &'a [Node<'t>];

impl Reader<'_> {
    /// An expression that is no part of another.
    pub(super) fn expression(&mut self, node: Node) -> Built<Expr> {
        self.operations = 0;
        self.inner(node)
    }

    fn inner(&mut self, node: Node) -> Built<Expr> {
        self.whole_run(&node.children().collect::<Vec<_>>())
    }

    /// An expression that takes all of `tokens`.
    pub(super) fn whole_run(&mut self, mut tokens: Tokens) -> Built<Expr> {
        let expression = self.binary(&mut tokens, Binding::Compose)?;
        match tokens.first() {
            None => Ok(expression),
            Some(relation) => Err(relation
                .error("a relation is not a value")
                .with_help("test it with a predicate: `P{'a < 'b} 1 ⇒ c ↓ 0 ⇒ c`")),
        }
    }

    /// Reads as far as the operators bind at least as tightly as `loosest`.
    pub(super) fn binary(&mut self, tokens: &mut Tokens, loosest: Binding) -> Built<Expr> {
        let mut left = self.signed(tokens)?;
        while let Some(Operation::Operator(operator)) = tokens.first().and_then(operation)
            && operator.binding() >= loosest
        {
            let sign = next(tokens);
            self.count_operation(sign.span())?;
            let right = self.binary(tokens, operator.binding().of_right_operand())?;
            let span = left.span.to(right.span);
            let circled = operator.circled() == Some(sign.as_str());
            let (left_operand, right) = (Box::new(left), Box::new(right));
            left =
                Expr::new(ExprKind::Binary { operator, circled, left: left_operand, right }, span);
        }
        Ok(left)
    }

    fn signed(&mut self, tokens: &mut Tokens) -> Built<Expr> {
        if tokens[0].rule() != Rule::prefix {
            let mut base = self.term(tokens)?;
            while tokens.first().is_some_and(|token| token.rule() == Rule::exponent) {
                let token = next(tokens);
                self.count_operation(token.span())?;
                let span = base.span.to(token.span());
                base = Expr::binary(base, Operator::Power, superscript(token)?, span);
            }
            return Ok(base);
        }
        let prefix = next(tokens);
        let start = prefix.span();
        self.count_operation(start)?;
        let function = match operation(prefix) {
            Some(Operation::Operator(Operator::Add)) => return self.binary(tokens, Binding::Power),
            Some(_) => Function::Negate,
            None => function(prefix.as_str()),
        };
        // The lowest whole number has no positive twin to negate.
        if function == Function::Negate
            && tokens[0].as_str().parse() == Ok(i64::MIN.unsigned_abs())
            && tokens.get(1).is_none_or(|next| next.rule() == Rule::sign && next.as_str() != "^")
        {
            return Ok(Expr::whole(i64::MIN, start.to(next(tokens).span())));
        }
        let operand = self.binary(tokens, Binding::Power)?;
        let span = start.to(operand.span);
        Ok(match (function, operand.as_number()) {
            (Function::Negate, Some(Number::Whole(whole))) if whole != i64::MIN => {
                Expr::whole(-whole, span)
            }
            (Function::Negate, Some(Number::Real(real))) => {
                Expr::new(ExprKind::Number(Number::Real(0.0 - real)), span)
            }
            _ => Expr::unary(function, operand, span),
        })
    }

    /// Strokes, and what stands under them.
    fn term(&mut self, tokens: &mut Tokens) -> Built<Expr> {
        let token = next(tokens);
        let start = token.span();
        let rank = match token.rule() {
            Rule::single_stroke => Expr::whole(1, start),
            Rule::double_stroke => Expr::whole(2, start),
            Rule::triple_stroke => Expr::whole(3, start),
            Rule::rank => superscript(token)?,
            Rule::computed_rank => {
                let [rank] = token.first_parts();
                self.inner(rank)?
            }
            _ => return self.primary(token.clone()),
        };
        self.count_operation(start)?;
        let mut address = self.term(tokens)?;
        let span = start.to(address.span);
        let Some(Number::Whole(strokes @ 0..=MOST_STROKES)) = rank.as_number() else {
            let (rank, address) = (Box::new(rank), Box::new(address));
            return Ok(Expr::new(ExprKind::Ranked { rank, address }, span));
        };
        // A rank up to 3 has as many bytes as strokes, so the size of the file bounds those.
        self.count_repeated((strokes as usize).saturating_sub(3), span)?;
        for _ in 0..strokes {
            address = Expr { span, ..address.contents() };
        }
        self.operations += strokes.max(1) as usize - 1;
        Ok(address)
    }

    pub(super) fn primary(&mut self, node: Node) -> Built<Expr> {
        let span = node.span();
        let kind = match node.rule() {
            Rule::number => ExprKind::Number(number(node.as_str(), span)?),
            Rule::empty => ExprKind::Empty,
            Rule::bracket => {
                let mut parts = node.parts();
                let inside = self.inner(parts.next().expect("a bracket holds an expression"))?;
                match parts.next() {
                    Some(part) => {
                        ExprKind::Part { address: Box::new(inside), part: self.name(&part) }
                    }
                    None => inside.kind,
                }
            }
            Rule::bars => {
                let [inside] = node.first_parts();
                ExprKind::Unary(Function::Abs, Box::new(self.inner(inside)?))
            }
            Rule::function => {
                let [name, argument] = node.first_parts();
                ExprKind::Unary(function(name.as_str()), Box::new(self.inner(argument)?))
            }
            Rule::operation => {
                let [sign] = node.first_parts();
                ExprKind::Operation(sign_operation(&sign))
            }
            Rule::apply => {
                let [operation, left, right] = node.first_parts().map(|part| self.inner(part));
                ExprKind::Apply(Box::new([operation?, left?, right?]))
            }
            Rule::search => {
                let [wanted, first, step, last] = node.first_parts().map(|part| self.inner(part));
                let search = Search { wanted: wanted?, first: first?, step: step?, last: last? };
                ExprKind::Search(Box::new(search))
            }
            Rule::element => {
                let mut parts = node.parts();
                let array = self.name(&parts.next().expect("an element starts with a name"));
                let indices = parts.map(|index| self.inner(index)).collect::<Built<_>>()?;
                ExprKind::Element { array, indices }
            }
            _ => self.words(&node, span)?,
        };
        Ok(Expr::new(kind, span))
    }

    /// A name, a label of several words, or the short element `s_i`.
    fn words(&mut self, node: &Node, span: Span) -> Built<ExprKind> {
        let text = plain(node.as_str());
        let names = &mut self.program.names;
        let element = text.rsplit_once('_').and_then(|(array, index)| {
            let array = names.find(array).filter(|array| self.indexed.contains(array))?;
            (!index.is_empty() && !index.contains(' ')).then_some((array, index))
        });
        let Some((array, index)) = element else { return Ok(ExprKind::Name(names.intern(&text))) };
        let index = if index.starts_with(|first: char| first.is_ascii_digit()) {
            ExprKind::Number(number(index, span)?)
        } else {
            ExprKind::Name(names.intern(index))
        };
        Ok(ExprKind::Element { array, indices: vec![Expr::new(index, span)] })
    }

    /// Accounts for parts of expressions that the text does not spell out.
    pub(super) fn count_repeated(&mut self, parts: usize, span: Span) -> Built<()> {
        self.repeated += parts;
        if self.repeated > limits::REPEATED {
            let message = format!(
                "repeated sends and ranks stand for more than {} parts of expressions",
                limits::REPEATED
            );
            return Err(
                Diagnostic::error(span, message).with_help("send the value to a cell first")
            );
        }
        Ok(())
    }

    pub(super) fn count_operation(&mut self, span: Span) -> Built<()> {
        self.operations += 1;
        if self.operations > limits::OPERATIONS {
            let message = format!("more than {} operations in one expression", limits::OPERATIONS);
            return Err(
                Diagnostic::error(span, message).with_help("send a part of it to a cell first")
            );
        }
        Ok(())
    }
}

pub fn next<'a, 't>(tokens: &mut Tokens<'a, 't>) -> &'a Node<'t> {
    tokens.split_off_first().expect("the grammar puts an operand after every sign")
}

/// The operation that a sign or a prefix spells, if any.
pub fn operation(token: &Node) -> Option<Operation> {
    let text = matches!(token.rule(), Rule::sign | Rule::prefix).then(|| token.as_str())?;
    let operator = spelled(&Operator::SPELLINGS, text).map(Operation::Operator);
    operator.or_else(|| spelled(&Relation::SPELLINGS, text).map(Operation::Relation))
}

pub fn sign_operation(sign: &Node) -> Operation {
    operation(sign).expect("every sign of the grammar is in a table of spellings")
}

pub fn function(text: &str) -> Function {
    spelled(&Function::SPELLINGS, text).expect("every function of the grammar has a spelling")
}

pub fn number(text: &str, span: Span) -> Built<Number> {
    let too_large = || Diagnostic::error(span, "this number does not fit in 64 bits");
    if let Some(octal) = text.strip_prefix("0o") {
        return i64::from_str_radix(octal, 8).map(Number::Whole).map_err(|_| too_large());
    }
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        let help = "for an approximate value, write it with a point";
        return text.parse().map(Number::Whole).map_err(|_| too_large().with_help(help));
    }
    match text.replace(|sign: char| !sign.is_ascii(), "-").parse::<f64>() {
        Ok(real) if real.is_finite() => Ok(Number::Real(real)),
        Ok(_) => Err(Diagnostic::error(span, "this number is too large")),
        Err(_) => Err(Diagnostic::error(span, format!("`{text}` is not a number"))),
    }
}

fn superscript(token: &Node) -> Built<Expr> {
    match lowered(token.as_str()).parse() {
        Ok(whole) => Ok(Expr::whole(whole, token.span())),
        Err(_) => Err(token.error("this number does not fit in 64 bits")),
    }
}
