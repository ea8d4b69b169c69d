//! Passes a result to the next line through the accumulator (Yushchenko, chapter V §3, forms I–VII).
//! ```text --to general -O0
//! 'a × 'b + 'c ⇒ d │ 'a × 'b ⇒ r1 │ 'a × 'b ⇒ S
//!                  │ 'r1 + 'c ⇒ d │ 'S + 'c ⇒ d
//! ```
//! The accumulator of the general style is a left operand. So it takes the place of a work cell
//! that the next line reads there, and that nothing reads afterwards.

use crate::address::program::{
    Condition, Expr, ExprKind, Formula, FormulaKind, Program, Promise, Style,
};
use crate::passes::analysis::{Data, Subject, private_cells, single_uses};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "chain-operations",
    summary: "passes a result to the next line through the accumulator",
    removes: &[],
    run: Run::Infallible(chain_operations),
};

fn chain_operations(program: &mut Program) {
    let mut work_cells = private_cells(program, Data::LikeHeader);
    work_cells.retain(|&cell| program.names.is_invented(cell));
    let accumulator = program.names.preferably("S");
    let uses = single_uses(&Subject::new(program), &work_cells);
    for only in uses {
        if only.read == only.written + 1
            && let [writer, reader] = &mut program.lines[only.written.index()..=only.read.index()]
            && let FormulaKind::Send { address, .. } = &mut writer.formulas[0].kind
            && let Some(operand) = left_operand(&mut reader.formulas[0])
            && *operand == Expr::cell(only.cell, operand.span)
        {
            *address = Expr::name(accumulator, address.span);
            *operand = Expr::cell(accumulator, operand.span);
        }
    }
    let promise = Promise { style: Style::General, accumulator: Some(accumulator) };
    program.header.set_promise(Some(promise));
}

fn left_operand(formula: &mut Formula) -> Option<&mut Expr> {
    let value = match &mut formula.kind {
        FormulaKind::Send { value, .. }
        | FormulaKind::Print(value)
        | FormulaKind::Predicate { condition: Condition::Compare(value, ..), .. } => value,
        _ => return None,
    };
    match value {
        Expr { kind: ExprKind::Binary { left, .. } | ExprKind::Unary(_, left), .. } => Some(left),
        whole => Some(whole),
    }
}
