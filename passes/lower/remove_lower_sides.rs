//! Leaves each predicate one label, taken when its relation holds, as a machine's jump has.
//! ```text --to three-address -O0
//! M ... P{'a < 0} ↓ M │ M ... P{'a ≥ 0} M
//! ```

use crate::address::program::{Form, Formula, FormulaKind};
use crate::passes::writer::Writer;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "remove-lower-sides",
    summary: "leaves each predicate one label",
    removes: &[Form::LowerSide],
    run: Run::EachFormula(lower),
};

fn lower(formula: Formula, writer: &mut Writer) {
    let FormulaKind::Predicate { condition, upper, lower } = formula.kind else {
        return writer.formula(formula);
    };
    if !upper.is_empty() {
        writer.formula(Formula::when(condition, upper, formula.span));
        writer.line(lower);
    } else if !lower.is_empty() {
        writer.formula(Formula::when(condition.negated(), lower, formula.span));
    }
}
