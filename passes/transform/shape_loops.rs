//! Gives a loop that was written with jumps the shape of a `Ц`: start, test, scope, step.
//! ```text --to restricted --passes shape-loops
//! 0 ⇒ i            │ 1 ⇒ i
//! A ... 'i + 1 ⇒ i │ A ... P{'i > 9} B
//! P{'i > 9} B      │ Пч 'i
//! Пч 'i            │ 'i + 1 ⇒ i
//! A                │ A
//! B ...            │ B ...
//! ```
//! The other loop transformations look for that shape alone. A test at the latch moves to the header
//! only if the first element is known to pass it.

use super::edits::{Edits, copy, improve_loops, labelled};
use crate::address::program::{Condition, Expr, Formula, Line};
use crate::passes::analysis::{Facts, LineId, Linear, LoopId};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "shape-loops",
    summary: "puts the start, the test and the step of a loop where a Ц has them",
    removes: &[],
    run: Run::Remarking(|program, remarks| {
        improve_loops(program, remarks, |facts, id, edits| {
            // Each claims the whole loop, so only one of them changes it in a round.
            step_last(facts, id, edits);
            start_just_above(facts, id, edits);
            test_first(facts, id, edits);
        });
    }),
};

/// A step that comes before the test moves to the end, and the start takes one step.
fn step_last(facts: &Facts, id: LoopId, edits: &mut Edits) {
    let (found, step) = (&facts.loops[id], facts.formula(facts.loops[id].header));
    if let Some(cell) = facts.private_cell_written(found.header)
        && let Some((next, _)) = step.as_send()
        && let element = Expr::cell(cell, step.span)
        && let (1, rest) = Linear::of(next).without(&element)
        && rest.as_constant().is_some()
        && tests(facts.formula(found.header + 1), &element)
        && found.exits.contains(&(found.header + 1))
        && !facts.jumps.enter(found.header + 1)
        && facts.formula(found.latch).as_jump().is_some()
        && let Some(above) = found.header.above(1)
        && let Some((first, to)) = facts.send(above)
        && to.as_name() == Some(cell)
        && !first.reads_input()
        && edits.claim(above..found.latch + 1)
    {
        let mut second = next.clone();
        second.replace(&element, first);
        let second =
            Linear::of(&second).as_constant().map_or(second, |sum| Expr::whole(sum, step.span));
        edits.replace(above, vec![Formula::assign(second, cell, facts.formula(above).span)]);
        edits.remove(found.header);
        edits.insert_before(found.latch, vec![Line::from(step.clone())]);
    }
}

/// The start of a counter moves down past the sends that stand between it and the loop.
fn start_just_above(facts: &Facts, id: LoopId, edits: &mut Edits) {
    let found = &facts.loops[id];
    let test = facts.formula(if found.done.is_some() { found.header } else { found.latch });
    if found.counter.is_none()
        && let Some(cell) = facts.private_cell_written(found.latch - 1)
        && tests(test, &Expr::cell(cell, test.span))
        && let Some(above) = found.header.above(1)
        && facts.send(above).is_some()
        && let Some(start) = facts.start_of(cell, above)
        && facts.effects(start..start + 1).commutes_with(&facts.effects(start + 1..found.header))
        && edits.claim(start..found.latch + 1)
    {
        edits.remove(start);
        edits.insert_after(above, vec![copy(facts, start)]);
    }
}

fn tests(formula: &Formula, element: &Expr) -> bool {
    formula.as_branch().is_some_and(|(left, _, right, _)| left == element || right == element)
}

/// A test at the end moves to the header, if the first element is known to pass it.
fn test_first(facts: &Facts, id: LoopId, edits: &mut Edits) {
    let (found, latch) = (&facts.loops[id], facts.formula(facts.loops[id].latch));
    let Some((goes_on, header)) = latch.as_conditional_jump() else { return };
    let guard = guard(facts, id, goes_on);
    if (guard.is_some() || facts.starts_in_range(id))
        && edits.claim(guard.unwrap_or(found.lines().start)..found.latch + 1)
    {
        if let Some(guard) = guard {
            edits.remove(guard);
        }
        let (done, span) = (edits.fresh_label("done"), latch.span);
        edits.insert_before(
            found.header,
            vec![Line::from(Formula::jump_if(goes_on.clone().opposite(), done, span))],
        );
        edits.replace(found.latch, vec![Formula::jump(header, span)]);
        edits.insert_after(found.latch, vec![labelled(done, span)]);
    }
}

/// The line just above a loop that skips it when its first element would fail the test.
fn guard(facts: &Facts, id: LoopId, goes_on: &Condition) -> Option<LineId> {
    let found = &facts.loops[id];
    let (counter, line) = (found.counter.as_ref()?, found.header.above(2)?);
    let (left, relation, right, past) = facts.formula(line).as_branch()?;
    let mut is_empty = goes_on.clone().opposite();
    // The guard must have evaluated the start, which will run without it.
    let mut is_tested = false;
    is_empty.sides(&mut |side| is_tested |= side.any(|part| *part == counter.element));
    is_empty.sides_mut(&mut |side| side.replace(&counter.element, &counter.first));
    let spellings = [(left, relation, right), (right, relation.mirrored(), left)];
    let is_same = spellings
        .iter()
        .any(|&(l, relation, r)| is_empty == Condition::Compare(l.clone(), relation, r.clone()));
    let is_only_way = !facts.jumps.enter(line + 1) && facts.jumps.line_of(past) == found.latch + 1;
    (is_tested && is_same && is_only_way && !facts.is_live(found.latch + 1, counter.cell))
        .then_some(line)
}
