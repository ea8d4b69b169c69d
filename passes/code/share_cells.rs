//! Lets values that are never needed at once share a work cell, by greedy colouring.
//! ```text --to kiev
//! 'a = 1          │ '%0 + 1 ⇒ %1 │ '%0 + 1 ⇒ %0
//! Пч ('a + 1) × 2 │ '%1 × 2 ⇒ %2 │ '%0 × 2 ⇒ %0
//!                 │ Пч '%2 as 0  │ Пч '%0 as 0
//! ```
//! The two sides of a move get one cell if they can, and the move then does nothing.

use std::collections::BTreeSet;

use super::{Action, Cell, Code, Operand, Work};
use crate::base::graph::Node;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "share-cells",
    summary: "lets values that are never needed at once share a cell",
    removes: &[],
    run: Run::TypedInfallible(share_cells),
};

/// For each work cell, the earlier ones that it has an edge to.
type Edges = Vec<Vec<Work>>;

fn share_cells(code: &mut Code) {
    let liveness = code.liveness();
    let at_start = liveness.before(Node::ENTRY);
    code.data.initial.retain(|(cell, _)| cell.work().is_none_or(|own| at_start.contains(&own)));

    let count = code.work_cells();
    let (mut conflicts, mut partners) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    for filled in code.data.initial.iter().filter_map(|(cell, _)| cell.work()) {
        for &other in at_start {
            join(&mut conflicts, filled, other);
        }
    }
    for (index, instruction) in code.instructions.iter().enumerate() {
        let Some(written) = instruction.action.destination().and_then(Cell::work) else { continue };
        let original = match instruction.action {
            Action::Move { from: Operand::Cell(from), .. } => from.work(),
            _ => None,
        };
        if let Some(original) = original {
            join(&mut partners, written, original);
        }
        for live in liveness.after(Node::new(index)).filter(|&live| Some(live) != original) {
            join(&mut conflicts, written, live);
        }
    }

    let named = code.instructions.iter().flat_map(|one| one.action.cells());
    let cells: BTreeSet<_> = named.chain(code.data.result_cells()).filter_map(Cell::work).collect();
    let mut colours = vec![0; count];
    code.data.work_cells = 0;
    for cell in cells {
        let taken: BTreeSet<_> = conflicts[cell].iter().map(|&other| colours[other]).collect();
        let mut choices = partners[cell].iter().map(|&partner| colours[partner]).chain(0..);
        colours[cell] = choices.find(|colour| !taken.contains(colour)).unwrap_or_default();
        code.data.work_cells = code.data.work_cells.max(colours[cell] + 1);
    }
    let mut rename = |cell: &mut Cell| {
        if let Cell::Work(work) = cell {
            *work = Work::new(colours[*work]);
        }
    };
    for instruction in &mut code.instructions {
        instruction.action.visit_cells(&mut rename);
    }
    code.data.visit_cells(&mut rename);
    // These speak of the cells as they were.
    code.arrivals.clear();
    code.pointers.clear();
}

fn join(edges: &mut Edges, one: Work, other: Work) {
    if one != other {
        edges[one.max(other)].push(one.min(other));
    }
}
