//! A formula as an expression of the Address language.

use super::{Lowered, Lowering, number, past};
use crate::address::program::{self, Expr, ExprKind, Function, Number, Relation};
use crate::base::diagnostics::Span;
use crate::languages::pawlak::machines::instruction::Instruction;
use crate::languages::pawlak::machines::stores::Store;
use crate::languages::pawlak::source::code::{self, Operand, Source};
use crate::languages::pawlak::{Operator, Order};

/// The operations of one expression. A longer formula goes through work cells.
const LONGEST: usize = 40;

impl Lowering<'_> {
    /// Runs the instructions on expressions in place of numbers.
    pub(super) fn expression(
        &mut self,
        instructions: &[Instruction<Operand>],
        order: Order,
        span: Span,
    ) -> Lowered<Expr> {
        use program::Operator::{Add, Divide, Multiply, Or, Subtract};
        let mut partials = Store::new("the store C", order.is_transverse());
        for instruction in instructions {
            let fetch = |operand: &Operand| self.operand(operand).map(|it| (it, 0));
            let [(left, on_left), (right, on_right)] =
                instruction.arguments(order.is_dual(), &mut partials, fetch)?;
            let span = instruction.span;
            let (left, operator, right) = match instruction.operation {
                Operator::Add => (left, Add, right),
                Operator::Subtract => (left, Subtract, right),
                Operator::Multiply => (left, Multiply, right),
                Operator::Divide => (left, Divide, right),
                Operator::Implies => {
                    let [left, right] = [left, right].map(|it| self.truth_value(it, span));
                    (Expr::whole(1, span) - left, Or, right)
                }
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

    /// The same value, after a test that it is 0 or 1.
    fn truth_value(&mut self, value: Expr, span: Span) -> Expr {
        let is_implication =
            matches!(value.kind, ExprKind::Binary { operator: program::Operator::Or, .. });
        if is_implication || matches!(value.as_number(), Some(Number::Whole(0 | 1))) {
            return value;
        }
        let value = if value.is_cell() { value } else { self.hold(value, "truth") };
        self.require_whole(&value, Some(1), "implication takes the truth values 0 and 1", span);
        value
    }

    /// Fails the run unless a cell holds a whole number from 0 to `most`.
    pub(super) fn require_whole(&mut self, cell: &Expr, most: Option<i64>, rule: &str, span: Span) {
        let writer = self.writer.at(span);
        writer.fail_if(cell.clone().is(Relation::Less, 0), rule);
        if let Some(most) = most {
            writer.fail_if(cell.clone().is(Relation::Greater, most), rule);
        }
        let whole = writer.expr(cell.clone().under(Function::Entier));
        writer.fail_if(cell.clone().is(Relation::NotEqual, whole), rule);
    }

    /// Fails the run if a cell has no value yet. A machine would not notice that by itself.
    pub(super) fn require_value(&mut self, cell: code::Cell, span: Span) {
        if let Some(&flag) = self.flags.get(&cell) {
            let is_unset = Expr::cell(flag, span).is(Relation::Equal, 0);
            self.writer.at(span).fail_if(is_unset, "this name has no value");
        }
    }

    pub(super) fn operand(&mut self, (source, span): &Operand) -> Lowered<Expr> {
        Ok(match *source {
            Source::Value(ref value) => number(value, *span)?,
            Source::Cell(cell) => {
                self.require_value(cell, *span);
                Expr::cell(self.cells[cell], *span)
            }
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
