//! Puts first the operand that a reader looks for first, where the operation commutes.
//! ```text --to free
//! 'x + 's ⇒ s │ 's + 'x ⇒ s
//! ```
//! An accumulator takes the longer operand first, as in `'i ⊗ n ⊕ a`. The name of a sequence, and
//! the cell that a send updates, go back to the front. Nothing is regrouped.

use crate::address::program::{Expr, ExprKind, FormulaKind, Program};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "order-operands",
    summary: "puts a sequence, or the cell that is updated, first in a sum",
    removes: &[],
    run: Run::Infallible(order_operands),
};

fn order_operands(program: &mut Program) {
    let constants = program.header.constants();
    let is_sequence = |part: &Expr| part.as_name().is_some_and(|name| !constants.contains(&name));
    program.walk_formulas_mut(&mut |formula| {
        formula.rewrite_parts(&mut |part| put_first(part, is_sequence));
        if let FormulaKind::Send { value, address, .. } = &mut formula.kind {
            put_first(value, |part| part.under_stroke() == Some(address));
        }
    });
}

fn put_first(expression: &mut Expr, leads: impl Fn(&Expr) -> bool) {
    if let ExprKind::Binary { operator, left, right, .. } = &mut expression.kind
        && operator.commutes()
        && leads(right)
        && !leads(left)
        && !left.is_literal()
        && !right.reads_input()
    {
        std::mem::swap(left, right);
    }
}
