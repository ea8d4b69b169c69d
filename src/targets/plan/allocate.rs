//! Lets values that are never needed at once share a work cell.

use std::collections::BTreeSet;

use super::emit::Emitted;
use super::{Action, Cell, Operand, tidy};

/// Renumbers the work cells by greedy colouring.
pub fn share_work_cells(emitted: &mut Emitted) {
    let Emitted { code, data, .. } = emitted;
    let liveness = tidy::liveness(code, &data.result_cells());
    let at_start = liveness.before.first().map_or(&[][..], Vec::as_slice);
    data.initial.retain(|(cell, _)| cell.work().is_none_or(|w| at_start.binary_search(&w).is_ok()));

    let mut cells = Vec::new();
    for action in code.iter_mut().map(|instruction| &mut instruction.action) {
        action.visit_cells(&mut |cell| cells.extend(cell.work()));
    }
    cells.extend(at_start);
    cells.extend(data.result_cells().into_iter().filter_map(Cell::work));
    let cells = BTreeSet::from_iter(cells);
    let count = cells.last().map_or(0, |last| last + 1);

    let (mut conflicts, mut partners) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    let join = |edges: &mut Vec<Vec<usize>>, one: usize, other: usize| {
        edges[one.max(other)].extend((one != other).then_some(one.min(other)));
    };
    for filled in data.initial.iter().filter_map(|(cell, _)| cell.work()) {
        at_start.iter().for_each(|&other| join(&mut conflicts, filled, other));
    }
    for (index, instruction) in code.iter().enumerate() {
        let Some(written) = instruction.action.destination().and_then(Cell::work) else { continue };
        let original = match instruction.action {
            Action::Move { from: Operand::Cell(from), .. } => from.work(),
            _ => None,
        };
        original.into_iter().for_each(|original| join(&mut partners, written, original));
        for live in liveness.after(index).filter(|&live| Some(live) != original) {
            join(&mut conflicts, written, live);
        }
    }

    // Each cell has edges to earlier cells only, and those have their colours by then.
    let mut colours = vec![0; count];
    for cell in cells {
        let taken: BTreeSet<_> = conflicts[cell].iter().map(|&other| colours[other]).collect();
        let mut choices = partners[cell].iter().map(|&partner| colours[partner]).chain(0..);
        colours[cell] = choices.find(|colour| !taken.contains(colour)).unwrap_or_default();
        data.work_cells = data.work_cells.max(colours[cell] + 1);
    }
    let mut rename = |cell: &mut Cell| {
        if let Cell::Work(work) = cell {
            *work = colours[*work];
        }
    };
    code.iter_mut().for_each(|instruction| instruction.action.visit_cells(&mut rename));
    data.visit_cells(&mut rename);
}
