//! Replaces `` `n`a `` with a loop that applies one stroke n times.
//! ```text --to restricted -O0
//! Пч `'n`a │ 'n ⇒ r1
//!          │ a ⇒ r2
//!          │ stroke1 ... P{'r1 ≤ 0} done1
//!          │ ²r2 ⇒ r2
//!          │ 'r1 - 1 ⇒ r1
//!          │ stroke1
//!          │ done1 ... Пч 'r2
//! ```

use crate::address::program::{Expr, ExprKind, Form, Formula, Operator, Relation};
use crate::base::diagnostics::Span;
use crate::passes::writer::{Writer, rewrite_expressions};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "lower-computed-ranks",
    summary: "replaces each computed rank with a loop of strokes",
    removes: &[Form::ComputedRank],
    run: Run::Infallible(|program| {
        rewrite_expressions(program, |part, writer| {
            if let ExprKind::Ranked { rank, address } = &mut part.kind {
                *part = lower(rank.take(), address.take(), writer, part.span);
            }
        });
    }),
};

fn lower(rank: Expr, address: Expr, writer: &mut Writer, span: Span) -> Expr {
    let (counter, value) = (writer.work_cell(), writer.work_cell());
    let [stroke, done] = ["stroke", "done"].map(|stem| writer.fresh_label(stem));
    let count = || Expr::cell(counter, span);
    let [zero, one] = [0, 1].map(|whole| Expr::whole(whole, span));
    let fewer = Expr::binary(count(), Operator::Subtract, one, span);

    writer.formula(Formula::assign(rank, counter, span));
    writer.formula(Formula::assign(address, value, span));
    writer.label(stroke, span);
    writer.formula(Formula::branch(count(), Relation::LessOrEqual, zero, done, span));
    writer.formula(Formula::assign(Expr::cell(value, span).contents(), value, span));
    writer.formula(Formula::assign(fewer, counter, span));
    writer.formula(Formula::jump(stroke, span));
    writer.label(done, span);
    Expr::cell(value, span)
}
