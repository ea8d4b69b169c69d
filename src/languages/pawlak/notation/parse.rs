//! From the symbols of J1, J2 or J3 to a tree.

use std::collections::VecDeque;

use super::{count_signs, no_result, not_a_tree};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::pawlak::{
    Datum, Dialect, NodeId, Notation, Operator, Order, Sign, Symbol, Tree, TreeBuilder,
};

/// Reads J3 towards its root, which is from the right in prefix.
pub fn lukasiewicz(symbols: &[Symbol], order: Order) -> Result<Tree, Diagnostic> {
    let (mut builder, mut results) = (TreeBuilder::with_capacity(symbols.len()), Vec::new());
    let is_prefix = !order.is_dual();
    for index in 0..symbols.len() {
        let Symbol { sign, span } =
            &symbols[if is_prefix { symbols.len() - 1 - index } else { index }];
        let id = match sign {
            Sign::Datum(datum) => builder.datum(datum.clone(), *span),
            Sign::Operation(operator) => {
                let (Some((near, _)), Some((far, _))) = (results.pop(), results.pop()) else {
                    return Err(not_a_tree(*span, format_args!("`{operator}` lacks an argument")));
                };
                let (left, right) = if is_prefix { (near, far) } else { (far, near) };
                builder.operation(*operator, left, right, *span)
            }
            _ => return Err(not_a_tree(*span, format_args!("J3 has no `{sign}`"))),
        };
        results.push((id, *span));
    }
    match results[..] {
        [.., (_, spare), _] => Err(unused(spare)),
        _ => Ok(builder.finish()),
    }
}

/// Reads the triples of J1 or the pairs of J2. A dual program, taken from the right, is the normal
/// program of the mirrored tree.
pub fn groups(symbols: &[Symbol], dialect: Dialect, is_iterated: bool) -> Result<Tree, Diagnostic> {
    let (data, operations) = count_signs(symbols);
    let lacks_a_datum = data == operations;
    let mut reader = Groups {
        dialect,
        may_carry: is_iterated && lacks_a_datum && dialect.notation == Notation::Basic,
        builder: TreeBuilder::with_capacity(symbols.len()),
        results: VecDeque::new(),
    };
    if let Some(bracket) = symbols.iter().find(|it| matches!(it.sign, Sign::Open | Sign::Close)) {
        let error = not_a_tree(bracket.span, format_args!("{} has no brackets", dialect.notation));
        return Err(
            error.with_note("a standard subprogram needs a definition, such as `F = 11- 10· 0`")
        );
    }
    match dialect.is_mirrored() {
        true => reader.read(symbols.iter().rev())?,
        false => reader.read(symbols.iter())?,
    }
    Ok(reader.builder.finish())
}

struct Groups {
    dialect: Dialect,
    may_carry: bool,
    builder: TreeBuilder,
    /// Those not yet used, oldest first.
    results: VecDeque<(NodeId, Span)>,
}

impl Groups {
    fn read<'a>(&mut self, mut rest: impl Iterator<Item = &'a Symbol>) -> Result<(), Diagnostic> {
        let is_basic = self.dialect.notation == Notation::Basic;
        while let Some(first) = rest.next() {
            let Some(second) = rest.next() else { return self.end(first) };
            let (near, far) = (self.argument(first)?, self.argument(second)?);
            let pair = Span {
                start: first.span.start.min(second.span.start),
                end: first.span.end.max(second.span.end),
            };
            let (operator, span) = match is_basic.then(|| rest.next()) {
                None => (Operator::Named('?'), pair),
                Some(Some(Symbol { sign: Sign::Operation(operator), span })) => (*operator, *span),
                Some(Some(other)) => {
                    let cause = format_args!("`{other}` stands where an operation should");
                    return Err(not_a_tree(other.span, cause));
                }
                Some(None) => return Err(not_a_tree(pair, "these arguments have no operation")),
            };
            let (left, right) = if self.dialect.is_mirrored() { (far, near) } else { (near, far) };
            self.results.push_back((self.builder.operation(operator, left, right, span), span));
        }
        match self.results.pop_back() {
            Some((_, last)) if !is_basic => {
                Err(not_a_tree(last, "these arguments have no operation"))
            }
            _ => self.all_used(),
        }
    }

    /// Takes the symbol of the final result.
    fn end(&mut self, last: &Symbol) -> Result<(), Diagnostic> {
        match (&last.sign, self.results.pop_back()) {
            (Sign::Datum(datum), None) => _ = self.builder.datum(datum.clone(), last.span),
            (Sign::Datum(_), Some(_)) => return Err(unused(last.span)),
            (_, root) => {
                self.all_used()?;
                self.results.extend(root);
                self.may_carry = false;
                self.argument(last)?;
            }
        }
        Ok(())
    }

    fn all_used(&self) -> Result<(), Diagnostic> {
        self.results.back().map_or(Ok(()), |&(_, span)| Err(unused(span)))
    }

    fn argument(&mut self, Symbol { sign, span }: &Symbol) -> Result<NodeId, Diagnostic> {
        match (sign, self.dialect.notation) {
            (Sign::Datum(datum), _) => return Ok(self.builder.datum(datum.clone(), *span)),
            (Sign::Operation(_), Notation::Basic) => {
                return Err(not_a_tree(
                    *span,
                    format_args!("`{sign}` stands where an argument should"),
                ));
            }
            _ => {}
        }
        // The carried value is at the head of a queue, and at the bottom of a stack.
        let is_queue = self.dialect.order.is_transverse();
        if (is_queue || self.results.is_empty()) && std::mem::take(&mut self.may_carry) {
            return Ok(self.builder.datum(Datum::Carried, *span));
        }
        let result = if is_queue { self.results.pop_front() } else { self.results.pop_back() };
        let (id, _) = result.ok_or_else(|| no_result(*span))?;
        if let Sign::Operation(operator) = sign {
            self.builder.name_operation(id, *operator, *span);
        }
        Ok(id)
    }
}

fn unused(span: Span) -> Diagnostic {
    not_a_tree(span, "no operation takes this as its argument")
}
