//! The stretches of text that a jump back repeats, and how they nest.
//!
//! The scope of a `Ц` is a stretch of text, which any jump may enter or leave. So cycles are found
//! in the text, and need not be natural loops: one that a subprogram returns into is a cycle too.

use crate::address::program::Program;
use crate::passes::analysis::{Jumps, LineId, Stretch};

/// The lines from `head` to `latch`, which is the only one of them that goes back to `head`.
#[derive(Clone, Copy)]
pub struct Cycle {
    pub head: usize,
    pub latch: usize,
}

/// The cycles of a program with one formula to a line, in the order of their latches.
pub fn cycles(program: &Program, jumps: &Jumps) -> Vec<Cycle> {
    let closed_by = |latch: LineId| {
        let &[head] = jumps.targets(latch) else { return None };
        let closes = head < latch && program.lines[latch].formulas[0].jump_target().is_some();
        (closes && !jumps.lead_to(head, head..latch))
            .then_some(Cycle { head: head.index(), latch: latch.index() })
    };
    LineId::all(&program.lines).iter().filter_map(closed_by).collect()
}

/// Keeps the items whose cycles nest, outer ones first. Of two that overlap, the first stays.
pub fn keep_nested<T>(items: &mut Vec<T>, cycle_of: impl Fn(&T) -> Cycle) {
    items.sort_by_key(|item| cycle_of(item).head);
    let mut open: Vec<Cycle> = Vec::new();
    items.retain(|item| {
        let cycle = cycle_of(item);
        while open.pop_if(|outer| outer.latch < cycle.head).is_some() {}
        let nests = open.last().is_none_or(|outer| cycle.latch < outer.latch);
        if nests {
            open.push(cycle);
        }
        nests
    });
}
