//! Repeats the test of a loop at its end, in place of the jump back to it.
//!
//! The test at the head then runs once, and goes if the first element is known to pass.

use super::edits::{Edits, improve_loops, labelled, onward};
use crate::address::program::Formula;
use crate::passes::analysis::Facts;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "rotate-loops",
    summary: "tests a loop at its end, which saves the jump back",
    removes: &[],
    run: Run::Remarking(|program, remarks| improve_loops(program, remarks, rotate)),
};

fn rotate(facts: &Facts, index: usize, edits: &mut Edits) -> Option<()> {
    let (found, test) = (&facts.loops[index], facts.formula(facts.loops[index].head));
    let (is_over, _) = found.done.and(test.as_conditional_jump())?;
    // Only these two lines change, and no fact that another loop's rotation needs.
    edits.claim(found.head..found.head + 1)?;
    let (again, span) = (edits.fresh_label("again"), test.span);
    if facts.starts_in_range(index) {
        edits.remove(found.head);
    }
    edits.insert_after(found.head, vec![labelled(again, span)]);
    let back = Formula::when(is_over.clone().opposite(), vec![Formula::jump(again, span)], span);
    edits.replace(found.latch, [back].into_iter().chain(onward(facts, index)).collect());
    Some(())
}
