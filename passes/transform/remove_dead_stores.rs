//! Drops each send to a private cell whose value no run reads.
//! ```text --to restricted --passes remove-dead-stores
//! 0 ⇒ s            │ 'a + 1 ⇒ s
//! 'a × 'a ⇒ unread │ Пч 's
//! 'a + 1 ⇒ s       │
//! Пч 's            │
//! ```
//! The input is still read. A root, a logarithm, a power and a division that may be by zero are still
//! done, but an unread sum or product can no longer overflow. Even `'a ⇒ a` stays while `a` is read,
//! since the way up knows a loop by its start.

use crate::address::program::{Expr, ExprKind, Function, Name, Operator, Program};
use crate::passes::analysis::{LineId, Stretch, Subject};
use crate::passes::writer::drop_empty_lines;
use crate::passes::{Pass, Remarks, Run};

pub const PASS: Pass = Pass {
    name: "remove-dead-stores",
    summary: "drops the sends whose value nothing reads",
    removes: &[],
    run: Run::Remarking(remove_dead_stores),
};

/// A send that goes may have been the last reader of one in another block.
const MOST_ROUNDS: usize = 4;

fn remove_dead_stores(program: &mut Subject, remarks: &mut Remarks) {
    for _ in 0..MOST_ROUNDS {
        let dead = dead_stores(program, remarks);
        if dead.is_empty() {
            return;
        }
        let mut read = dead.iter().flat_map(|&line| program.accesses().read(line));
        let has_freed = read.any(|cell| program.always_private_cells().contains(cell));
        let edited = program.edit();
        for line in dead {
            edited.lines[line].formulas.clear();
        }
        drop_empty_lines(edited);
        if !has_freed {
            return;
        }
    }
}

fn dead_stores(program: &Subject, remarks: &mut Remarks) -> Vec<LineId> {
    let (cells, accesses, blocks) =
        (program.always_private_cells(), program.accesses(), program.blocks());
    let mut dead = Vec::new();
    // Whether each cell is read below, and in which block.
    let mut below = vec![None; program.names.count()];
    for block in blocks.graph.nodes() {
        for line in blocks.lines[block].iter().rev() {
            if let Some(cell) = accesses.written(line).filter(|cell| cells.contains(cell)) {
                let is_live = match below[cell.index()].replace((block, false)) {
                    Some((own, is_read)) if own == block => is_read,
                    _ => program.liveness().is_live_after(block, cell),
                };
                if !is_live && can_drop(program, line, cell, remarks) {
                    dead.push(line);
                    continue;
                }
            }
            for cell in accesses.read(line) {
                below[cell.index()] = Some((block, true));
            }
        }
    }
    dead
}

/// Whether a send whose value nothing reads has no other effect.
fn can_drop(program: &Program, line: LineId, cell: Name, remarks: &mut Remarks) -> bool {
    let formula = &program.lines[line].formulas[0];
    let Some((value, _)) = formula.as_send().filter(|(value, _)| !value.reads_input()) else {
        return false;
    };
    let (name, is_kept) = (&program.names[cell], value.any(may_trap));
    let verdict = if is_kept { "kept, as it may fail" } else { "dropped" };
    remarks.add(formula.span, format_args!("{verdict}: no run needs this value of {name}"));
    !is_kept
}

/// Whether an operation has no value for some numbers, overflow aside.
fn may_trap(part: &Expr) -> bool {
    use Operator::{Divide, Power, Quotient, Remainder};
    match &part.kind {
        ExprKind::Unary(function, _) => matches!(function, Function::Sqrt | Function::Ln),
        ExprKind::Binary { operator: Divide | Quotient | Remainder, right, .. } => {
            right.as_number().is_none_or(|divisor| divisor.as_f64() == 0.0)
        }
        ExprKind::Binary { operator, .. } => *operator == Power,
        _ => false,
    }
}
