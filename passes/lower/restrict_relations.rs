//! Leaves only the relations `≤` and `≠` (Yushchenko, chapter V §4, rule 3).
//! ```text --to era -O0
//! M ... P{'a ≥ 'b} M │ M ... P{'b ≤ 'a} M
//! ```
//! `≥` exchanges its operands. `=`, `>` and `<` test the opposite and exchange the sides of the
//! predicate. Only the lower side may be left out, so an empty upper one names the next line.

use crate::address::program::{Condition, Formula, FormulaKind, Relation};
use crate::passes::writer::Writer;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "restrict-relations",
    summary: "leaves only the relations ≤ and ≠",
    removes: &[],
    run: Run::EachFormula(lower),
};

fn lower(mut formula: Formula, writer: &mut Writer) {
    let span = formula.span;
    let FormulaKind::Predicate {
        condition: Condition::Compare(left, relation, right),
        upper,
        lower,
    } = &mut formula.kind
    else {
        return writer.formula(formula);
    };
    if matches!(relation, Relation::Equal | Relation::Greater | Relation::Less) {
        *relation = relation.negated();
        std::mem::swap(upper, lower);
    }
    if *relation == Relation::GreaterOrEqual {
        *relation = relation.mirrored();
        std::mem::swap(left, right);
    }
    if !upper.is_empty() {
        return writer.formula(formula);
    }
    let next = writer.fresh_label("then");
    upper.push(Formula::jump(next, span));
    writer.formula(formula);
    writer.label(next, span);
}
