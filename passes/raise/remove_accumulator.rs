//! Joins each run of lines that passes a value through the accumulator into one formula.
//! ```text --to free
//! 'a ⇒ S      │ Пч 'a + 'b
//! 'S + 'b ⇒ S │
//! Пч 'S       │
//! ```
//! Where the accumulator holds a value for several lines, or across a jump, a work cell takes its
//! place. If a stroke may reach it, it stays as the ordinary cell that it then is.

use crate::address::program::{Expr, ExprKind, FormulaKind, Label, Name, Program};
use crate::passes::analysis::{Data, Subject, private_cells};
use crate::passes::folding::{fold, replace_reads};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "remove-accumulator",
    summary: "joins the lines that pass a value through the accumulator",
    removes: &[],
    run: Run::Infallible(remove_accumulator),
};

fn remove_accumulator(program: &mut Program) {
    let is_private = |cell: &Name| private_cells(program, Data::LikeHeader).contains(cell);
    let Some(accumulator) = program.header.accumulator().filter(is_private) else { return };
    read_copies(program, accumulator);
    fold(&mut Subject::new(program), |cell| cell == accumulator);
    rename_to_work_cell(program, accumulator);
}

/// After `'S ⇒ a`, reads `'a` in place of `'S`, so that the store is the only reader left.
fn read_copies(program: &mut Program, accumulator: Name) {
    let mut copy: Option<Expr> = None;
    for line in &mut program.lines {
        if !line.labels.is_empty() {
            copy = None;
        }
        let Some(formula) = line.formulas.first_mut() else { continue };
        let held = Expr::cell(accumulator, formula.span);
        let stores = matches!(&formula.kind, FormulaKind::Send { value, .. } if *value == held);
        if let Some(copy) = &copy {
            replace_reads(formula, accumulator, copy);
        }
        if let FormulaKind::Send { address, .. } = &formula.kind {
            let is_device = address.as_name().is_some_and(|name| name.device().is_some());
            if !is_device {
                copy = (stores && address.is_direct_address()).then(|| address.clone().contents());
            }
        }
    }
}

/// Frees the name, unless the header or a label has it too.
fn rename_to_work_cell(program: &mut Program, accumulator: Name) {
    let is_filled = program.header.filled_cells().contains(&accumulator);
    if is_filled || program.marks().any(|(_, mark)| mark.label == Label::Name(accumulator)) {
        return;
    }
    let Program { names, lines, .. } = program;
    let mut work_cell = None;
    for formula in lines.iter_mut().flat_map(|line| &mut line.formulas) {
        formula.rewrite_parts(&mut |part| {
            if part.as_name() == Some(accumulator) {
                part.kind = ExprKind::Name(*work_cell.get_or_insert_with(|| names.fresh("r")));
            }
        });
    }
    names.release(accumulator);
}
