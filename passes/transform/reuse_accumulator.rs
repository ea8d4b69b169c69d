//! Keeps values in the accumulator, in place of storing each and loading it again.
//! ```text --to two-address
//! ('a + 'b) × 'c ⇒ d │ 'S ⇒ r1      │ 'S × 'c ⇒ S
//! Пч 'd × 'd         │ 'r1 × 'c ⇒ S │ 'S ⇒ d
//!                    │ 'S ⇒ d       │ 'S × 'd ⇒ S
//!                    │ 'd × 'd ⇒ S  │
//!                    │ 'S ⇒ r1      │
//!                    │ 'r1 ⇒ S      │
//! ```
//! Works within a basic block, on what `introduce-accumulator` leaves. A store goes only if its
//! cell is private, and every block writes that cell before it reads it.

use rustc_hash::FxHashSet;

use crate::address::program::{Expr, ExprKind, Formula, FormulaKind, Line, Name, NameSet, Program};
use crate::passes::analysis::{Blocks, Data, Jumps, Stretch, private_cells};
use crate::passes::writer::drop_empty_lines;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "reuse-accumulator",
    summary: "keeps values in the accumulator",
    removes: &[],
    run: Run::Infallible(reuse_accumulator),
};

fn reuse_accumulator(program: &mut Program) {
    let Some(accumulator) = program.header.accumulator() else { return };
    let blocks = Blocks::of(program, &Jumps::of(program)).lines;
    let mut local = private_cells(program, Data::LikeHeader);
    for block in &blocks {
        let block = &mut program.lines[block.indices()];
        forward(block, accumulator);
        let mut written = FxHashSet::default();
        for formula in block.iter().flat_map(|line| &line.formulas) {
            formula.cells_read(&mut |cell| {
                if !written.contains(&cell) {
                    local.remove(&cell);
                }
            });
            written.extend(formula.cell_written());
        }
    }
    for block in blocks {
        drop_stores(&mut program.lines[block.indices()], accumulator, &local);
    }
    drop_empty_lines(program);
}

/// Reads `'S` in place of the cell that the accumulator was last stored in.
fn forward(block: &mut [Line], accumulator: Name) {
    let mut stored: Option<Expr> = None;
    for line in block {
        let Some(Formula { kind: FormulaKind::Send { value, address, .. }, span, .. }) =
            line.formulas.first_mut()
        else {
            continue;
        };
        let held = Expr::cell(accumulator, *span);
        if address.as_name() != Some(accumulator) {
            let is_cell = address.as_name().is_some_and(|name| name.device().is_none());
            stored = is_cell.then(|| address.clone().contents());
            continue;
        }
        let Some(cell) = stored.take() else { continue };
        if let ExprKind::Binary { operator, left, right, .. } = &mut value.kind {
            if **left != cell && **right == cell && operator.commutes() {
                std::mem::swap(left, right);
            }
            if **left == cell {
                **left = held;
            }
        } else if *value == cell {
            line.formulas.clear();
            stored = Some(cell);
        }
    }
}

/// Drops the stores that nothing reads, and joins `'S θ X ⇒ S` with a last `'S ⇒ a`.
fn drop_stores(block: &mut [Line], accumulator: Name, local: &NameSet) {
    let mut needed = FxHashSet::default();
    let mut last_store: Option<usize> = None;
    for index in (0..block.len()).rev() {
        let Some(formula) = block[index].formulas.first() else { continue };
        let cell = formula.cell_written();
        if cell.is_some_and(|cell| {
            cell != accumulator && local.contains(&cell) && !needed.contains(&cell)
        }) {
            block[index].formulas.clear();
            continue;
        }
        let is_last_store =
            cell.is_some_and(|cell| cell != accumulator) && !needed.contains(&accumulator);
        if let Some(cell) = cell {
            needed.remove(&cell);
        }
        formula.cells_read(&mut |cell| needed.extend([cell]));
        let store = std::mem::replace(&mut last_store, is_last_store.then_some(index));
        if let Some(store) =
            store.filter(|_| cell == Some(accumulator) && operates_on(formula, accumulator))
            && let Some(FormulaKind::Send { address: target, .. }) =
                block[store].formulas.pop().map(|f| f.kind)
            && let FormulaKind::Send { address, .. } = &mut block[index].formulas[0].kind
        {
            *address = target;
        }
    }
}

/// Whether a formula sends `'S θ X`.
fn operates_on(formula: &Formula, accumulator: Name) -> bool {
    matches!(&formula.kind, FormulaKind::Send { value: Expr { kind: ExprKind::Binary { left, .. }, .. }, .. }
        if **left == Expr::cell(accumulator, formula.span))
}
