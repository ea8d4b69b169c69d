//! Gives a loop that was written with jumps the shape of a `Ц`: start, test, scope, step.
//!
//! The other loop transformations look for that shape alone.

use super::edits::{Edits, improve_loops, labelled, plain};
use crate::address::program::{Condition, Expr, Formula};
use crate::passes::analysis::{Facts, Linear};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "shape-loops",
    summary: "puts the start, the test and the step of a loop where a Ц has them",
    removes: &[],
    run: Run::Remarking(|program, remarks| {
        improve_loops(program, remarks, |facts, index, edits| {
            step_last(facts, index, edits)
                .or_else(|| start_just_above(facts, index, edits))
                .or_else(|| test_first(facts, index, edits))
        });
    }),
};

/// A step that comes before the test moves to the end, and the start takes one step.
fn step_last(facts: &Facts, index: usize, edits: &mut Edits) -> Option<()> {
    let found = &facts.loops[index];
    let (cell, step) = (facts.private_cell_written(found.head)?, facts.formula(found.head));
    let (next, element) = (step.as_send()?.0, Expr::cell(cell, step.span));
    let (left, _, right, _) = facts.formula(found.head + 1).as_branch()?;
    let (factor, rest) = Linear::of(next).without(&element);
    let is_counter =
        factor == 1 && rest.as_constant().is_some() && [left, right].contains(&&element);
    let is_plain = found.exits.contains(&(found.head + 1))
        && !facts.is_entered(found.head + 1)
        && facts.formula(found.latch).as_jump().is_some();
    let above = found.head.checked_sub(1).filter(|_| is_counter && is_plain)?;
    let first = facts
        .formula(above)
        .as_send()
        .filter(|(first, to)| to.as_name() == Some(cell) && !first.reads_input())?
        .0;
    edits.claim(above..found.latch + 1)?;
    let mut second = next.clone();
    second.replace(&element, first);
    let second =
        Linear::of(&second).as_constant().map_or(second, |sum| Expr::whole(sum, step.span));
    edits.replace(above, vec![Formula::assign(second, cell, facts.formula(above).span)]);
    edits.remove(found.head);
    edits.insert_before(found.latch, vec![plain(step.clone())]);
    Some(())
}

fn start_just_above(facts: &Facts, index: usize, edits: &mut Edits) -> Option<()> {
    let found = &facts.loops[index];
    let cell = facts.private_cell_written(found.latch - 1).filter(|_| found.counter.is_none())?;
    let test = facts.formula(if found.done.is_some() { found.head } else { found.latch });
    let (left, _, right, _) = test.as_branch()?;
    let above = found.head.checked_sub(1)?;
    let is_tested = [left, right].contains(&&Expr::cell(cell, test.span));
    let passed = facts.formula(above).as_send().and(facts.start_of(cell, above));
    let start = passed.filter(|_| is_tested)?;
    if !facts.effects(start..start + 1).commutes_with(&facts.effects(start + 1..found.head)) {
        return None;
    }
    edits.claim(start..found.latch + 1)?;
    edits.remove(start);
    edits.insert_after(above, vec![plain(facts.formula(start).clone())]);
    Some(())
}

/// A test at the end moves to the head, if the first element is known to pass it.
fn test_first(facts: &Facts, index: usize, edits: &mut Edits) -> Option<()> {
    let (found, latch) = (&facts.loops[index], facts.formula(facts.loops[index].latch));
    let (goes_on, head) = latch.as_conditional_jump()?;
    let guard = guard(facts, index, goes_on);
    if guard.is_none() && !facts.starts_in_range(index) {
        return None;
    }
    edits.claim(guard.unwrap_or(found.lines().start)..found.latch + 1)?;
    let (done, span) = (edits.fresh_label("done"), latch.span);
    guard.into_iter().for_each(|guard| edits.remove(guard));
    let test = Formula::when(goes_on.clone().opposite(), vec![Formula::jump(done, span)], span);
    edits.insert_before(found.head, vec![plain(test)]);
    edits.replace(found.latch, vec![Formula::jump(head, span)]);
    edits.insert_after(found.latch, vec![labelled(done, span)]);
    Some(())
}

/// The line just above a loop that skips it when its first element would fail the test.
fn guard(facts: &Facts, index: usize, goes_on: &Condition) -> Option<usize> {
    let found = &facts.loops[index];
    let (counter, line) = (found.counter.as_ref()?, found.head.checked_sub(2)?);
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
    let is_only_way = !facts.is_entered(line + 1) && facts.jumps.line_of(past) == found.latch + 1;
    (is_tested && is_same && is_only_way && !facts.is_live(found.latch + 1, counter.cell))
        .then_some(line)
}
