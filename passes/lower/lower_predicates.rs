//! Moves the formulas of each predicate to lines of their own, and leaves only labels as its sides.
//! ```text --to restricted -O0
//! P{'a < 0} 0 ⇒ a │ P{'a ≥ 0} skip1
//!                 │ 0 ⇒ a
//!                 │ skip1 ...
//! ```

use crate::address::program::{Condition, Form, Formula, FormulaKind, Label};
use crate::base::diagnostics::Span;
use crate::passes::writer::Writer;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "lower-predicates",
    summary: "moves the sides of each predicate to lines of their own",
    removes: &[Form::PredicateWithActions],
    run: Run::EachFormula(lower),
};

fn lower(formula: Formula, writer: &mut Writer) {
    let is_label = |inner: &Formula| inner.as_jump().is_some();
    match formula.kind {
        FormulaKind::Predicate { condition, upper, lower: other }
            if !upper.iter().chain(&other).all(is_label) =>
        {
            for piece in pieces(condition, upper, other, formula.span, writer) {
                match piece {
                    Piece::Label(label) => writer.label(label, formula.span),
                    Piece::Formulas(formulas) => {
                        for inner in formulas {
                            lower(inner, writer);
                        }
                    }
                }
            }
        }
        _ => writer.formula(formula),
    }
}

/// A part of a predicate that is laid out in lines.
pub(super) enum Piece {
    Label(Label),
    Formulas(Vec<Formula>),
}

/// Lays a predicate out. The first piece is the test, and a side that is a label stays in it.
pub(super) fn pieces(
    condition: Condition,
    upper: Vec<Formula>,
    lower: Vec<Formula>,
    span: Span,
    writer: &mut Writer,
) -> Vec<Piece> {
    let test = |condition, label| Piece::Formulas(vec![Formula::jump_if(condition, label, span)]);
    let only_label = |side: &[Formula]| side.first().and_then(Formula::as_jump);
    if let Some(label) = only_label(&upper) {
        return vec![test(condition, label), Piece::Formulas(lower)];
    }
    if let Some(label) = only_label(&lower) {
        return vec![test(condition.negated(), label), Piece::Formulas(upper)];
    }
    let (condition, first, second) = if upper.is_empty() {
        (condition, lower, upper)
    } else {
        (condition.negated(), upper, lower)
    };
    let otherwise = writer.fresh_label(if second.is_empty() { "skip" } else { "else" });
    let falls_into_second = !second.is_empty() && !first.last().is_some_and(Formula::is_transfer);
    let mut pieces = vec![test(condition, otherwise), Piece::Formulas(first)];
    let mut rest = vec![Piece::Label(otherwise), Piece::Formulas(second)];
    if falls_into_second {
        let join = writer.fresh_label("join");
        pieces.push(Piece::Formulas(vec![Formula::jump(join, span)]));
        rest.push(Piece::Label(join));
    }
    pieces.append(&mut rest);
    pieces
}
