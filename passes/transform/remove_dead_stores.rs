//! Drops each send to a private cell whose value no run reads.
//!
//! The input is still read, and an operation that has no value for some numbers is still done.
//! Even `'a ⇒ a` stays while `a` is read, since the way up knows a loop by its start.

use rustc_hash::FxHashMap;

use crate::passes::analysis::{FlowGraph, Liveness, followed_cells};
use crate::passes::writer::drop_empty_lines;
use crate::passes::{Pass, Remarks, Run};
use crate::program::{Expr, ExprKind, Function, Operator, Program};

pub const PASS: Pass = Pass {
    name: "remove-dead-stores",
    summary: "drops the sends whose value nothing reads",
    removes: &[],
    run: Run::Remarking(remove_dead_stores),
};

/// A send that goes may have been the last reader of one in another block.
const MOST_ROUNDS: usize = 4;

fn remove_dead_stores(program: &mut Program, remarks: &mut Remarks) {
    for _ in 0..MOST_ROUNDS {
        if !remove_once(program, remarks) {
            return;
        }
    }
}

/// Tells whether a send went that read a cell, so that more may be dead now.
fn remove_once(program: &mut Program, remarks: &mut Remarks) -> bool {
    let (cells, graph) = (followed_cells(program), FlowGraph::of(program));
    let liveness = Liveness::of(program, &graph, &cells);
    let (mut has_removed, mut has_freed) = (false, false);
    for block in graph.blocks.node_indices() {
        let mut is_read_below = FxHashMap::default();
        for line in program.lines[graph.blocks[block].clone()].iter_mut().rev() {
            let Some(formula) = line.formulas.first() else { continue };
            if let Some(((value, _), cell)) = formula.as_send().zip(formula.cell_written())
                && cells.contains(&cell)
            {
                let is_live = (is_read_below.insert(cell, false))
                    .unwrap_or_else(|| liveness.is_live_after(block, cell));
                if !is_live && !value.reads_input() {
                    let (name, is_kept) = (&program.names[cell], value.any(is_partial));
                    let verdict = if is_kept { "kept, as it may fail" } else { "dropped" };
                    remarks
                        .add(formula.span, format!("{verdict}: no run needs this value of {name}"));
                    if !is_kept {
                        has_removed = true;
                        formula.cells_read(&mut |read| has_freed |= cells.contains(&read));
                        line.formulas.clear();
                        continue;
                    }
                }
            }
            formula.cells_read(&mut |cell| _ = is_read_below.insert(cell, true));
        }
    }
    if has_removed {
        drop_empty_lines(program);
    }
    has_freed
}

/// Whether an operation has no value for some numbers, overflow aside.
fn is_partial(part: &Expr) -> bool {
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
