//! Sends every three-address line through the accumulator (Yushchenko, chapter V §3).
//! ```text --to two-address -O0
//! M ... P{'a < 'b} M │ M ... 'a - 'b ⇒ S
//!                    │ P{'S < 0} M
//! ```
//! An order is tested by the sign of a difference. Equality is tested directly, because labels
//! and `∅` cannot be subtracted.

use crate::address::program::{
    Condition, Expr, ExprKind, Formula, FormulaKind, Name, Operator, Program, Promise, Style,
};
use crate::base::diagnostics::Span;
use crate::passes::writer::{Writer, rewrite_formulas};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "introduce-accumulator",
    summary: "sends every result through the accumulator",
    removes: &[],
    run: Run::Infallible(introduce_accumulator),
};

fn introduce_accumulator(program: &mut Program) {
    let accumulator = program.names.preferably("S");
    rewrite_formulas(program, |formula, writer| lower(formula, accumulator, writer));
    let promise = Promise { style: Style::TwoAddress, accumulator: Some(accumulator) };
    program.header.set_promise(Some(promise));
}

fn lower(mut formula: Formula, accumulator: Name, writer: &mut Writer) {
    let span = formula.span;
    let mut load = |value: &mut Expr| load(value, accumulator, writer, span);
    match &mut formula.kind {
        FormulaKind::Send { value, .. } | FormulaKind::Print(value) => {
            if let ExprKind::Unary(_, argument) = &mut value.kind {
                load(argument);
            }
            load(value);
        }
        FormulaKind::Predicate { condition: Condition::Compare(left, relation, right), .. } => {
            if left.is_zero() {
                std::mem::swap(left, right);
                *relation = relation.mirrored();
            }
            if !relation.is_equality() && !right.is_zero() {
                let subtrahend = std::mem::replace(right, Expr::whole(0, span));
                *left = Expr::binary(left.take(), Operator::Subtract, subtrahend, span);
            }
            load(left);
        }
        _ => {}
    }
    writer.formula(formula);
}

/// Sends a value to the accumulator, and leaves `'S` in its place.
pub(super) fn load(value: &mut Expr, accumulator: Name, writer: &mut Writer, span: Span) {
    let value = std::mem::replace(value, Expr::cell(accumulator, span));
    writer.formula(Formula::assign(value, accumulator, span));
}
