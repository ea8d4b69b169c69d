//! Shrinks a program for as long as it keeps some property.

use crate::address::program::{Expr, FormulaKind, Program};
use crate::address::syntax::{Printer, Spelling};

/// Makes the change with this number, counted from 0, if the program has room for so many.
type Change = fn(&mut Program, usize) -> Option<()>;

const CHANGES: [Change; 6] =
    [drop_lines, drop_formula, drop_label, take_side, simplify_expression, drop_declaration];

/// `holds` gets the text of each candidate, which may not even be valid.
pub fn reduce(mut program: Program, mut holds: impl FnMut(&str) -> bool) -> String {
    let mut text = Printer::program(&program, Spelling::Book);
    loop {
        let before = text.len();
        for change in CHANGES {
            let mut number = 0;
            loop {
                let mut candidate = program.clone();
                if change(&mut candidate, number).is_none() {
                    break;
                }
                candidate.lines.retain(|line| !line.is_empty());
                let shorter = Printer::program(&candidate, Spelling::Book);
                if shorter.len() < text.len() && holds(&shorter) {
                    (program, text) = (candidate, shorter);
                } else {
                    number += 1;
                }
            }
        }
        if text.len() == before {
            return text;
        }
    }
}

/// Long runs of lines first.
fn drop_lines(program: &mut Program, number: usize) -> Option<()> {
    let count = program.lines.len();
    let runs = |length| (length..=count).map(move |end| end - length..end);
    let run = [16, 8, 5, 4, 3, 2, 1].into_iter().flat_map(runs).nth(number)?;
    program.lines.drain(run);
    Some(())
}

fn drop_formula(program: &mut Program, number: usize) -> Option<()> {
    drop_nth(program.lines.iter_mut().map(|line| &mut line.formulas), number)
}

fn drop_label(program: &mut Program, number: usize) -> Option<()> {
    drop_nth(program.lines.iter_mut().map(|line| &mut line.labels), number)
}

fn drop_declaration(program: &mut Program, number: usize) -> Option<()> {
    let mut index = 0..;
    (number < program.header.declarations.len())
        .then(|| program.header.retain(|_| index.next() != Some(number)))
}

fn drop_nth<'a, T: 'a>(
    lists: impl Iterator<Item = &'a mut Vec<T>>,
    mut number: usize,
) -> Option<()> {
    for list in lists {
        if number < list.len() {
            list.remove(number);
            return Some(());
        }
        number -= list.len();
    }
    None
}

/// Puts one side of a predicate in its place.
fn take_side(program: &mut Program, number: usize) -> Option<()> {
    let formulas = &mut program.lines.get_mut(number / 2)?.formulas;
    if let Some(FormulaKind::Predicate { upper, lower, .. }) =
        formulas.last().map(|last| &last.kind)
    {
        let side = [upper, lower][number % 2].clone();
        formulas.pop();
        formulas.extend(side);
    }
    Some(())
}

/// Puts a number, or one of its operands, in the place of a part of an expression.
fn simplify_expression(program: &mut Program, number: usize) -> Option<()> {
    let mut left = Some(number);
    let mut simplify = |part: &mut Expr| {
        let Some(number) = left else { return };
        let mut simpler = vec![Expr::whole(0, part.span), Expr::whole(1, part.span)];
        part.operands(&mut |operand| simpler.push(operand.clone()));
        left = number.checked_sub(simpler.len());
        if left.is_none() {
            *part = simpler.swap_remove(number);
        }
    };
    program.walk_formulas_mut(&mut |formula| {
        formula.expressions_mut(&mut |expression, _| expression.rewrite(&mut simplify));
    });
    left.is_none().then_some(())
}
