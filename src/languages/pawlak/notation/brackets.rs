//! From the symbols of J4 to a tree.

use super::not_a_tree;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::pawlak::{Datum, Form, NodeId, Operator, Sign, Symbol, Tree, TreeBuilder};

/// A bracket that is not yet closed.
struct Bracket {
    span: Span,
    /// Its left argument and its operation, once they are read.
    started: Option<(NodeId, Operator, Span)>,
}

/// The outer brackets may be left out, and so may all the opening ones, which say nothing new.
pub fn parse(symbols: &[Symbol], form: Form) -> Result<Tree, Diagnostic> {
    let opens_itself = symbols.iter().all(|it| it.sign != Sign::Open)
        && symbols.last().is_some_and(|it| it.sign == Sign::Close);
    let mut builder = TreeBuilder::with_capacity(symbols.len());
    let (mut current, mut outer) = (Bracket::at(Span::NONE), Vec::with_capacity(symbols.len() / 3));
    let mut operand = None;
    let argument = |operand: Option<NodeId>, builder: &mut TreeBuilder, at: Span| match operand {
        Some(id) => Ok(id),
        None if form == Form::Simplified => Ok(builder.datum(Datum::Next, at)),
        None => Err(not_a_tree(at, "this operation lacks an argument")),
    };
    for Symbol { sign, span } in symbols {
        match sign {
            Sign::Datum(_) | Sign::Open | Sign::Partial if operand.is_some() => {
                return Err(not_a_tree(
                    *span,
                    format_args!("an operation is missing before `{sign}`"),
                ));
            }
            Sign::Datum(datum) => operand = Some(builder.datum(datum.clone(), *span)),
            Sign::Partial => return Err(not_a_tree(*span, "J4 has no `*`")),
            Sign::Open => outer.push(std::mem::replace(&mut current, Bracket::at(*span))),
            Sign::Operation(operator) => {
                if opens_itself {
                    outer.push(std::mem::replace(&mut current, Bracket::at(*span)));
                } else if let Some((_, _, first)) = current.started {
                    return Err(not_a_tree(*span, "two operations share a pair of brackets")
                        .with_related(first, "the first")
                        .with_help(
                            "J4 has no precedence: bracket every operation, as in `((a+b)+c)`",
                        ));
                }
                current.started =
                    Some((argument(operand.take(), &mut builder, *span)?, *operator, *span));
            }
            Sign::Close => {
                let around =
                    outer.pop().ok_or_else(|| not_a_tree(*span, "this `)` closes nothing"))?;
                let closed = std::mem::replace(&mut current, around);
                let (left, operator, at) = closed.started.ok_or_else(|| {
                    not_a_tree(closed.span.to(*span), "these brackets hold no operation")
                })?;
                let right = argument(operand, &mut builder, at)?;
                operand = Some(builder.operation(operator, left, right, at));
            }
        }
    }
    if !outer.is_empty() {
        return Err(not_a_tree(current.span, "a `)` is missing for this"));
    }
    if let Some((left, operator, at)) = current.started {
        let right = argument(operand, &mut builder, at)?;
        builder.operation(operator, left, right, at);
    }
    Ok(builder.finish())
}

impl Bracket {
    fn at(span: Span) -> Self {
        Self { span, started: None }
    }
}
