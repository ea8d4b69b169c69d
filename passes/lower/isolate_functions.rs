//! Gives each function a formula of its own, `f(X) ⇒ a` (Yushchenko, chapter V §4, rule 1).
//! ```text --to era -O0
//! Пч 1 + sin('x) │ sin('x) ⇒ r1
//!                │ Пч 1 + 'r1
//! ```
//! The Ural translator knew only operations on two values, and called a subprogram for the rest.

use crate::address::program::{Expr, ExprKind, Formula, FormulaKind};
use crate::passes::writer::Writer;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "isolate-functions",
    summary: "gives each function a formula of its own",
    removes: &[],
    run: Run::EachFormula(lower),
};

fn lower(mut formula: Formula, writer: &mut Writer) {
    match &mut formula.kind {
        FormulaKind::Send {
            value: Expr { kind: ExprKind::Unary(_, argument), .. },
            address,
            ..
        } if address.is_direct_address() => {
            simplify_argument(argument, writer);
        }
        _ => formula.expressions_mut(&mut |expression, _| isolate(expression, writer)),
    }
    writer.formula(formula);
}

fn isolate(expression: &mut Expr, writer: &mut Writer) {
    let ExprKind::Unary(_, argument) = &mut expression.kind else {
        return expression.operands_mut(&mut |operand| isolate(operand, writer));
    };
    let busy = writer.busy;
    simplify_argument(argument, writer);
    writer.busy = busy;
    *expression = writer.hold(expression.take());
}

fn simplify_argument(argument: &mut Expr, writer: &mut Writer) {
    isolate(argument, writer);
    *argument = writer.operand(argument.take());
}
