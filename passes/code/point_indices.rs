//! Sends every stroke through an index cell, on a machine that has several.
//! ```text --to minsk -O2
//! 'α = 4, 5; 'r = 1 │ 'α('%1) ⇒ %2 │ point $0 by 0 pointed at '%1
//! Пч '(α ⊕ 'r)      │              │ 'α[$0+0] ⇒ %2
//! ```
//! An address that an innermost loop keeps is put there once, before the loop.

use super::typed::region::Region;
use super::{Action, Cell, Index, Instruction, Operand};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "point-indices",
    summary: "sends each stroke through an index cell",
    removes: &[],
    run: Run::TypedInfallible(|code| {
        point(&mut code.instructions, code.architecture.indexing.index_cells);
    }),
};

/// The index cells that loops leave for this. Half of them serve what a loop keeps.
pub const CELLS: usize = 4;

/// The lowest number above those of all the indices that loops have.
pub fn first_unused(code: &[Instruction]) -> usize {
    let indices = code.iter().flat_map(|one| match &one.action {
        Action::Loop { indices, .. } => &indices[..],
        _ => &[],
    });
    indices.map(|index| index.number + 1).max().unwrap_or(0)
}

fn point(code: &mut Vec<Instruction>, index_cells: usize) {
    let (first, first_kept) = (first_unused(code), index_cells - CELLS / 2);
    let heads = Region::heads(code);
    for &label in &heads {
        let is_innermost = |region: &Region| {
            let mut inner = code[region.head + 1..region.latch].iter();
            !inner.any(|one| matches!(one.action, Action::Label(own) if heads.contains(&own)))
        };
        if let Some(region) = Region::at(code, label).filter(is_innermost) {
            point_before(code, &region, first_kept..index_cells);
        }
    }
    point_at_each(code, first..first_kept);
}

fn point_before(code: &mut Vec<Instruction>, region: &Region, numbers: std::ops::Range<usize>) {
    let body = &mut code[region.span()];
    let mut points = Vec::new();
    for number in numbers {
        let is_kept = |cell: &Cell| {
            cell.work().is_some() && body.iter().all(|one| one.action.destination() != Some(*cell))
        };
        let kept =
            |one: &Instruction| one.action.address()?.cell().filter(is_kept).zip(Some(one.span));
        let Some((cell, span)) = body.iter().find_map(kept) else { break };
        let index = Index::pointer(number, body.iter().any(|one| stores_at(one, cell.into())));
        for one in body.iter_mut().filter(|one| one.action.address() == Some(cell.into())) {
            through(&mut one.action, index);
        }
        points.push((
            cell,
            Instruction { action: Action::Point { index, address: cell.into() }, span },
        ));
    }
    for (head, (cell, point)) in (region.head..).zip(points) {
        // Just after the address is computed, the accumulator still has it.
        let is_plain = |one: &&Instruction| {
            matches!(
                one.action,
                Action::Move { .. }
                    | Action::Compute { .. }
                    | Action::Point { .. }
                    | Action::Loop { .. }
            )
        };
        let mut above = code[..head].iter().rev().take_while(is_plain);
        let distance = above.position(|one| one.action.destination() == Some(cell));
        code.insert(head - distance.unwrap_or(0), point);
    }
}

/// The cells are taken in turn, so that a load can wait for the instruction that needs it.
fn point_at_each(code: &mut Vec<Instruction>, numbers: std::ops::Range<usize>) {
    let (before, mut numbers) = (std::mem::take(code), numbers.cycle());
    let mut pointing: Vec<(Operand, Index)> = Vec::new();
    for (at, mut one) in before.iter().cloned().enumerate() {
        if let Some(address) = one.action.address() {
            let known = pointing.iter().find(|own| own.0 == address).map(|own| own.1);
            let index = known.unwrap_or_else(|| {
                let end = before[at..].iter().position(|later| forgets(&later.action, address));
                let mut uses = before[at..].iter().take(end.map_or(usize::MAX, |end| end + 1));
                let number = numbers.next().expect("loops leave some index cells");
                let index = Index::pointer(number, uses.any(|later| stores_at(later, address)));
                pointing.retain(|own| own.1.number != number);
                pointing.push((address, index));
                code.push(Instruction { action: Action::Point { index, address }, span: one.span });
                index
            });
            through(&mut one.action, index);
        }
        pointing.retain(|own| !forgets(&one.action, own.0));
        code.push(one);
    }
}

/// Whether an index cell that had an address before an action may not have it afterwards.
fn forgets(action: &Action, address: Operand) -> bool {
    match address.cell() {
        _ if action.is_label() => true,
        Some(cell) => action.may_write(cell),
        None => false,
    }
}

fn stores_at(one: &Instruction, wanted: Operand) -> bool {
    matches!(one.action, Action::Store { address, .. } if address == wanted)
}

fn through(stroke: &mut Action, index: Index) {
    if let Action::Load { origin, .. } | Action::Store { origin, .. } = *stroke {
        stroke.stroke_at(Cell::Indexed { index, origin });
    }
}
