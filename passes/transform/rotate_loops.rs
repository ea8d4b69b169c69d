//! Repeats the test of a loop at its end, in place of the jump back to it.
//! ```text --to restricted --passes rotate-loops
//! 'n = 3          │ test1 ... P{'i > 'n} done1 │ P{'i > 'n} done1
//! Ц{1 (1) 'n ⇒ i} │ Пч 'i                      │ again1 ... Пч 'i
//! Пч 'i           │ 'i + 1 ⇒ i                 │ 'i + 1 ⇒ i
//!                 │ test1                      │ P{'i ≤ 'n} again1
//! ```
//! The test at the header then runs once, and goes if the first element is known to pass. `-O2` does
//! this only on the way to a machine style.

use super::edits::{Edits, improve_loops, labelled, onward};
use crate::address::program::Formula;
use crate::passes::analysis::{Facts, LoopId};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "rotate-loops",
    summary: "tests a loop at its end, which saves the jump back",
    removes: &[],
    run: Run::Remarking(|program, remarks| improve_loops(program, remarks, rotate)),
};

fn rotate(facts: &Facts, id: LoopId, edits: &mut Edits) {
    let (found, test) = (&facts.loops[id], facts.formula(facts.loops[id].header));
    let Some((is_over, _)) = test.as_conditional_jump() else { return };
    // Only these two lines change, and no fact that another loop's rotation needs.
    if found.done.is_none() || !edits.claim(found.header..found.header + 1) {
        return;
    }
    let (again, span) = (edits.fresh_label("again"), test.span);
    if facts.starts_in_range(id) {
        edits.remove(found.header);
    }
    edits.insert_after(found.header, vec![labelled(again, span)]);
    let back = Formula::jump_if(is_over.clone().opposite(), again, span);
    edits.replace(found.latch, [back].into_iter().chain(onward(facts, id)).collect());
}
