//! Keeps the subtraction that tests an order from overflowing.
//! ```text --to two-address -O0
//! M ... P{'a < 1e308} M │ M ... 'a : 4.0 ⇒ r1
//!                       │ 1e308 : 4.0 ⇒ r2
//!                       │ P{'r1 < 'r2} M
//!                       │ P{'r1 > 'r2} skip1
//!                       │ P{'a < 1e308} M
//!                       │ skip1 ...
//! ```
//! The guard costs several lines, so only a program that mentions a number near the end of its
//! range gets it: typically the start value of a search for the largest or smallest.

use std::cmp::Ordering;

use crate::address::program::{
    Expr, ExprKind, Formula, Mapping, Number, Operator, Program, Relation,
};
use crate::base::diagnostics::Diagnostic;
use crate::passes::writer::{Writer, rewrite_formulas};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "guard-comparisons",
    summary: "compares extreme numbers without overflow",
    removes: &[],
    run: Run::Plain(guard_comparisons),
};

fn guard_comparisons(program: &mut Program) -> Result<(), Diagnostic> {
    let mapping = Mapping::of_valid(program)?;
    let data = mapping.cells.iter().filter_map(|(_, value, _)| value.as_number());
    let mut is_needed = data.chain(mapping.constants.values().copied()).any(is_extreme);
    program.walk_expressions(&mut |part| is_needed |= part.as_number().is_some_and(is_extreme));
    if is_needed {
        rewrite_formulas(program, guard);
    }
    Ok(())
}

fn is_extreme(number: Number) -> bool {
    match number {
        Number::Whole(whole) => whole.unsigned_abs() >= 1 << 62,
        Number::Real(real) => real.abs() >= f64::MAX / 2.0,
    }
}

/// Quarters can always be subtracted, and keep the order unless they round to the same number.
/// Then the two are close, and can be subtracted themselves. Addresses divide too.
fn guard(formula: Formula, writer: &mut Writer) {
    let span = formula.span;
    let Some((left, relation, right, target)) = formula.as_branch() else {
        return writer.formula(formula);
    };
    if relation.is_equality() || left.is_zero() || right.is_zero() {
        return writer.formula(formula);
    }
    let four = Expr::new(ExprKind::Number(Number::Real(4.0)), span);
    let [left, right] = [left, right]
        .map(|side| writer.hold(Expr::binary(side.clone(), Operator::Divide, four.clone(), span)));
    let skip = writer.fresh_label("skip");
    for (test, order) in [(Relation::Less, Ordering::Less), (Relation::Greater, Ordering::Greater)]
    {
        let to = if relation.holds(order) { target } else { skip };
        writer.formula(Formula::branch(left.clone(), test, right.clone(), to, span));
    }
    writer.formula(formula);
    writer.label(skip, span);
}
