//! Compares two values where a machine tests the sign of their difference.
//! ```text --to free
//! style restricted       │ M ... P{'a < 'b} M
//! M ... P{'a - 'b < 0} M │
//! ```
//! A number that stands on the left moves to the right, where a reader looks for it.

use crate::address::program::{Condition, ExprKind, Formula, FormulaKind, Operator};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "restore-comparisons",
    summary: "compares two values in place of their difference and 0",
    removes: &[],
    run: Run::Infallible(|program| program.walk_formulas_mut(&mut restore)),
};

fn restore(formula: &mut Formula) {
    let FormulaKind::Predicate { condition: Condition::Compare(left, relation, right), .. } =
        &mut formula.kind
    else {
        return;
    };
    if right.is_zero()
        && let ExprKind::Binary { operator, left: minuend, right: subtrahend, .. } = &mut left.kind
        && *operator == Operator::Subtract
        // `0 - b` may be an address where b is a sum of names, which no machine compares.
        && !(relation.is_equality() && minuend.is_zero())
    {
        (*right, *left) = (subtrahend.take(), minuend.take());
    }
    if left.as_number().is_some() && right.as_number().is_none() {
        std::mem::swap(left, right);
        *relation = relation.mirrored();
    }
}
