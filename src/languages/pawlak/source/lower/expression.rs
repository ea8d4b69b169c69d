//! A formula as an expression of the Address language.

use super::{Lowered, Lowering, number, past};
use crate::diagnostics::Span;
use crate::languages::pawlak::machines::instruction::Instruction;
use crate::languages::pawlak::source::code::{self, Operand, Source};
use crate::languages::pawlak::{Operator, Order};
use crate::program::{self, Expr};

/// The operations of one expression. A longer formula goes through work cells.
const LONGEST: usize = 40;

impl Lowering<'_> {
    /// Runs the instructions on expressions in place of numbers.
    pub(super) fn expression(
        &mut self,
        instructions: &[Instruction<Operand, Operator>],
        order: Order,
        span: Span,
    ) -> Lowered<Expr> {
        use program::Operator::{Add, Divide, Multiply, Or, Subtract};
        let mut partials = code::store("the store C", order.is_transverse());
        for instruction in instructions {
            let fetch = |operand: &Operand| self.operand(operand).map(|it| (it, 0));
            let [(left, on_left), (right, on_right)] =
                instruction.arguments(order.is_dual(), &mut partials, fetch)?;
            let span = instruction.span;
            let (left, operator) = match instruction.operation {
                Operator::Add => (left, Add),
                Operator::Subtract => (left, Subtract),
                Operator::Multiply => (left, Multiply),
                Operator::Divide => (left, Divide),
                Operator::Implies => (Expr::binary(Expr::whole(1, span), Subtract, left, span), Or),
                other => return Err(other.has_no_meaning(span)),
            };
            let (value, size) = (Expr::binary(left, operator, right, span), on_left + on_right + 1);
            partials.put(
                if size < LONGEST { (value, size) } else { (self.hold(value, "partial"), 0) },
                span,
            )?;
        }
        Ok(partials.take(span)?.0)
    }

    pub(super) fn operand(&mut self, (source, span): &Operand) -> Lowered<Expr> {
        Ok(match *source {
            Source::Value(ref value) => number(value, *span)?,
            Source::Cell(cell) => Expr::cell(self.cells[cell], *span),
            Source::Stream(stream, offset) => {
                past(self.stream(stream, *span)?.1, offset, *span).contents()
            }
            Source::Store => {
                let cell = if self.code.is_transverse {
                    self.store.pop_front()
                } else {
                    self.store.pop_back()
                };
                Expr::cell(cell.expect("the compiler has counted the results"), *span)
            }
        })
    }
}
