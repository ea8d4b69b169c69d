//! Replaces each exchange with sends (Yushchenko, chapter I §4).
//! ```text --to restricted -O0
//! a ⇔ b │ 'a ⇒ r1
//!       │ 'b ⇒ a
//!       │ 'r1 ⇒ b
//! ```
//! Both addresses are found first, since the first send may change what the second one depends on.

use crate::address::program::{Expr, ExprKind, Form, Formula, FormulaKind};
use crate::passes::writer::Writer;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "lower-exchanges",
    summary: "replaces each exchange with three sends",
    removes: &[Form::Exchange],
    run: Run::EachFormula(lower),
};

fn lower(formula: Formula, writer: &mut Writer) {
    let FormulaKind::Exchange(mut left, mut right) = formula.kind else {
        return writer.formula(formula);
    };
    fix_address(&mut left, writer);
    fix_address(&mut right, writer);
    let held = writer.hold(left.clone().contents());
    writer.formula(Formula::send(right.clone().contents(), left, formula.span));
    writer.formula(Formula::send(held, right, formula.span));
}

fn fix_address(address: &mut Expr, writer: &mut Writer) {
    if let ExprKind::Part { address, .. } = &mut address.kind {
        fix_address(address, writer);
    } else if !address.is_literal() {
        *address = writer.hold(address.take());
    }
}
