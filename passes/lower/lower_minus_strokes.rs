//! Replaces each minus-stroke with a loop that looks through its range (Yushchenko, chapter I §5).
//! ```text --to restricted -O0
//! Пч ⁻¹7{v (1) v ⊕ 2} │ v ⊕ 2 ⇒ r1
//!                     │ v ⇒ r2
//!                     │ look1 ... P{'r2 > 'r1} missing1
//!                     │ P{²r2 = 7} found1
//!                     │ 'r2 + 1 ⇒ r2
//!                     │ look1
//!                     │ missing1 ... ∅ ⇒ r2
//!                     │ found1 ... Пч 'r2
//! ```

use crate::address::program::{Expr, ExprKind, Form, Formula, Operator, Relation, Search};
use crate::base::diagnostics::Span;
use crate::passes::writer::{Writer, rewrite_expressions};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "lower-minus-strokes",
    summary: "replaces each minus-stroke with a search",
    removes: &[Form::MinusStroke],
    run: Run::Infallible(|program| {
        rewrite_expressions(program, |part, writer| {
            if let ExprKind::Search(search) = &mut part.kind {
                *part = lower(search, writer, part.span);
            }
        });
    }),
};

fn lower(search: &mut Search, writer: &mut Writer, span: Span) -> Expr {
    let [wanted, step, last] =
        [&mut search.wanted, &mut search.step, &mut search.last].map(|e| writer.operand(e.take()));
    let cursor = writer.work_cell();
    let address = || Expr::cell(cursor, span);
    let [look, missing, found] = ["look", "missing", "found"].map(|stem| writer.fresh_label(stem));

    writer.formula(Formula::assign(search.first.take(), cursor, span));
    writer.label(look, span);
    let past = |relation| Formula::branch(address(), relation, last.clone(), missing, span);
    if let Some(step) = step.as_number() {
        writer.formula(past(if step.as_f64() < 0.0 { Relation::Less } else { Relation::Greater }));
    } else {
        let [down, inside] = ["down", "inside"].map(|stem| writer.fresh_label(stem));
        let zero = Expr::whole(0, span);
        writer.formula(Formula::branch(step.clone(), Relation::Less, zero, down, span));
        writer.formula(past(Relation::Greater));
        writer.formula(Formula::jump(inside, span));
        writer.label(down, span);
        writer.formula(past(Relation::Less));
        writer.label(inside, span);
    }
    writer.formula(Formula::branch(address().contents(), Relation::Equal, wanted, found, span));
    let next = Expr::binary(address(), Operator::Add, step, span);
    writer.formula(Formula::assign(next, cursor, span));
    writer.formula(Formula::jump(look, span));
    writer.label(missing, span);
    writer.formula(Formula::assign(Expr::new(ExprKind::Empty, span), cursor, span));
    writer.label(found, span);
    address()
}
