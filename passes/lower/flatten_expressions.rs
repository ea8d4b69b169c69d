//! Computes one operation on each line, through work cells (Yushchenko, chapter V §2).
//! ```text --to three-address -O0
//! 'a × 'b + 'c ⇒ d │ 'a × 'b ⇒ r1
//!                  │ 'r1 + 'c ⇒ d
//! ```
//! Of two operands, the one that needs more work cells is computed first, which takes the fewest
//! cells. No operation is regrouped, so reals round as in the source.

use std::collections::BTreeMap;

use crate::address::program::{
    Condition, Expr, ExprKind, Formula, FormulaKind, Name, Operator, Program, Target, is_operand,
};
use crate::passes::writer::{Writer, rewrite_formulas};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "flatten-expressions",
    summary: "computes one operation on each line",
    removes: &[],
    run: Run::Infallible(flatten_expressions),
};

fn flatten_expressions(program: &mut Program) {
    name_long_labels(program);
    rewrite_formulas(program, flatten);
}

/// An operand is one word, so a label of several words is read from a cell that holds it.
fn name_long_labels(program: &mut Program) {
    let mut holders = BTreeMap::<Name, Name>::new();
    let Program { names, header, lines, .. } = program;
    for formula in lines.iter_mut().flat_map(|line| &mut line.formulas) {
        formula.rewrite_parts(&mut |part| {
            if let Some(label) = part.as_name().filter(|&name| !names.is_one_word(name)) {
                let holder = *holders.entry(label).or_insert_with(|| {
                    let holder = names.fresh_like(label);
                    header.fill(holder, part.clone());
                    holder
                });
                *part = Expr::cell(holder, part.span);
            }
        });
    }
}

fn flatten(mut formula: Formula, writer: &mut Writer) {
    match &mut formula.kind {
        FormulaKind::Send { value, address, .. } if address.is_direct_address() => {
            to_operation(value, writer)
        }
        FormulaKind::Send { value, address, .. } => {
            to_operands(value, address, writer);
            to_cell(address, writer);
        }
        FormulaKind::Jump(Target::Computed(label)) => to_cell(label, writer),
        FormulaKind::Predicate { condition: Condition::Compare(left, _, right), .. } => {
            to_operands(left, right, writer)
        }
        _ => formula.expressions_mut(&mut |expression, _| to_operand(expression, writer)),
    }
    writer.formula(formula);
}

/// Leaves one operation on operands.
fn to_operation(expression: &mut Expr, writer: &mut Writer) {
    match &mut expression.kind {
        ExprKind::Binary { operator, left, right, .. } => {
            to_operands(left, right, writer);
            if *operator == Operator::Power {
                hold_if_negative(left, writer);
            }
        }
        ExprKind::Unary(_, argument) => {
            to_operand(argument, writer);
            hold_if_negative(argument, writer);
        }
        ExprKind::Contents(address) if !address.is_direct_address() => to_cell(address, writer),
        _ => {}
    }
}

fn to_operands(left: &mut Expr, right: &mut Expr, writer: &mut Writer) {
    let (first, second) = if is_right_first(left, right) { (right, left) } else { (left, right) };
    to_operand(first, writer);
    to_operand(second, writer);
}

/// The operand that needs more work cells is computed first.
pub fn is_right_first(left: &Expr, right: &Expr) -> bool {
    cells_needed(right) > 1 && cells_needed(right) > cells_needed(left)
}

/// Leaves a literal or the contents of a cell.
fn to_operand(expression: &mut Expr, writer: &mut Writer) {
    if !is_operand(expression, writer.names) {
        let busy = writer.busy;
        to_operation(expression, writer);
        writer.busy = busy;
        *expression = writer.hold(expression.take());
    }
}

/// Leaves the contents of a cell.
fn to_cell(expression: &mut Expr, writer: &mut Writer) {
    to_operand(expression, writer);
    if !expression.is_cell() {
        *expression = writer.hold(expression.take());
    }
}

/// A negative number would need brackets here.
fn hold_if_negative(expression: &mut Expr, writer: &mut Writer) {
    if expression.is_negative() {
        *expression = writer.hold(expression.take());
    }
}

/// The Ershov number, also known as the label of Sethi and Ullman.
fn cells_needed(expression: &Expr) -> usize {
    match &expression.kind {
        _ if expression.is_literal() || expression.is_cell() => 0,
        ExprKind::Binary { operator, left, right, .. } => {
            let holds_base = *operator == Operator::Power && left.is_negative();
            let (left, right) = (cells_needed(left).max(holds_base.into()), cells_needed(right));
            left.max(right) + usize::from(left == right)
        }
        ExprKind::Unary(_, operand) | ExprKind::Contents(operand) => cells_needed(operand).max(1),
        _ => 1,
    }
}
