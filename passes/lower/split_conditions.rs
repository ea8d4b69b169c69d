//! Replaces `∧`, `∨` and `¬` between relations with jumps, which test only as far as needed.
//! ```text --to restricted -O0
//! M ... P{'a < 0 ∨ 'b < 0} M │ M ... P{'a < 0} M
//!                            │ P{'b < 0} M
//! ```

use crate::address::program::{Condition, Form, Formula, FormulaKind, Label};
use crate::base::diagnostics::Span;
use crate::passes::writer::Writer;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "split-conditions",
    summary: "tests one relation in each predicate",
    removes: &[Form::LogicalCondition],
    run: Run::EachFormula(split),
};

fn split(formula: Formula, writer: &mut Writer) {
    let span = formula.span;
    match formula.kind {
        FormulaKind::Predicate { condition, upper, lower }
            if !matches!(condition, Condition::Compare(..)) =>
        {
            let label = |side: &[Formula]| side.first().and_then(Formula::as_jump);
            match (label(&upper), label(&lower)) {
                (Some(upper), _) => {
                    jump_if(condition, true, upper, writer, span);
                    writer.line(lower);
                }
                (None, Some(lower)) => jump_if(condition, false, lower, writer, span),
                // The test may still read the input.
                (None, None) => {
                    let next = writer.fresh_label("skip");
                    jump_if(condition, true, next, writer, span);
                    writer.label(next, span);
                }
            }
        }
        _ => writer.formula(formula),
    }
}

/// Jumps to `target` if the condition has the given truth, and otherwise goes on.
fn jump_if(condition: Condition, truth: bool, target: Label, writer: &mut Writer, span: Span) {
    let (left, right, decisive) = match condition {
        Condition::Compare(left, relation, right) => {
            let relation = if truth { relation } else { relation.negated() };
            return writer.formula(Formula::branch(left, relation, right, target, span));
        }
        Condition::Not(inner) => return jump_if(*inner, !truth, target, writer, span),
        Condition::And(left, right) => (left, right, false),
        Condition::Or(left, right) => (left, right, true),
    };
    // The left side alone decides the whole when it is `decisive`.
    if truth == decisive {
        jump_if(*left, truth, target, writer, span);
        jump_if(*right, truth, target, writer, span);
    } else {
        let skip = writer.fresh_label("skip");
        jump_if(*left, decisive, skip, writer, span);
        jump_if(*right, truth, target, writer, span);
        writer.label(skip, span);
    }
}
