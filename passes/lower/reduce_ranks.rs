//! Brings every formula down to rank 2 through work cells (Yushchenko, chapter I §3).
//! ```text --to restricted -O0
//! Пч ³a │ ²a ⇒ r1
//!       │ Пч ²r1
//! ```
//! The address of a send counts as one rank more, as the cell there is reached through it.

use crate::address::program::{Expr, Form, Formula, Role};
use crate::passes::writer::Writer;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "reduce-ranks",
    summary: "leaves no address of a rank above 2",
    removes: &[Form::HighRank],
    run: Run::EachFormula(lower),
};

fn lower(mut formula: Formula, writer: &mut Writer) {
    formula.expressions_mut(&mut |expression, role| {
        reduce(expression, if role == Role::Address { 1 } else { 2 }, writer);
    });
    writer.formula(formula);
}

fn reduce(expression: &mut Expr, allowed: usize, writer: &mut Writer) {
    if expression.under_stroke().is_none() {
        return expression.operands_mut(&mut |operand| reduce(operand, allowed, writer));
    }
    let busy = writer.busy;
    expression.operands_mut(&mut |address| reduce(address, 1, writer));
    if expression.rank() > allowed {
        writer.busy = busy;
        *expression = writer.hold(expression.take());
    }
}
