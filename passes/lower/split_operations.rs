//! Splits the lines of the two-address style that name two cells (Yushchenko, chapter V §3).
//! ```text --to one-address -O0
//! Пч 'a + 'b │ 'a + 'b ⇒ S │ 'a ⇒ S
//!            │             │ 'S + 'b ⇒ S
//! ```
//! `'S θ X ⇒ a` likewise becomes an operation and a store.

use super::introduce_accumulator::load;
use crate::address::program::{Expr, ExprKind, FormulaKind, Program};
use crate::passes::writer::rewrite_formulas;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "split-operations",
    summary: "leaves one cell on each line",
    removes: &[],
    run: Run::Infallible(split_operations),
};

/// Relies on what the passes before it keep true: `'S` is never a right operand, and is not read
/// again after `'S θ X ⇒ a`.
fn split_operations(program: &mut Program) {
    let Some(accumulator) = program.header.accumulator() else { return };
    rewrite_formulas(program, |mut formula, writer| {
        let span = formula.span;
        if let FormulaKind::Send { value, address, .. } = &mut formula.kind
            && let ExprKind::Binary { left, .. } = &mut value.kind
        {
            if **left != Expr::cell(accumulator, span) {
                load(left, accumulator, writer, span);
            }
            if address.as_name() != Some(accumulator) {
                load(value, accumulator, writer, span);
            }
        }
        writer.formula(formula);
    });
}
