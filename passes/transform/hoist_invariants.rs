//! Moves formulas and whole inner loops out of a loop whose passes they do not depend on
//! (Yushchenko, chapter III §9, step 2).
//! ```text --to free --passes hoist-invariants
//! Ц{1 (1) 'n ⇒ i} E │ P{1 ≤ 'n} 1 : 'd ⇒ q
//! 1 : 'd ⇒ q        │ Ц{1 (1) 'n ⇒ i}
//! Пч 'q × 'i        │ Пч 'q × 'i
//! E ...             │
//! ```
//! What may trap moves to the preheader only if every pass would run it, and runs only if the loop will.

use super::edits::{Edits, copy, improve_loops, labelled, onward};
use super::obstacles::{MAY_TRAP, obstacle};
use crate::address::program::{Expr, Formula, Line, Name};
use crate::passes::analysis::{Facts, LineId, Location, Locations, LoopId, Stretch};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "hoist-invariants",
    summary: "moves formulas and inner loops out of a loop that they do not depend on",
    removes: &[],
    run: Run::Remarking(|program, remarks| {
        improve_loops(program, remarks, |facts, id, edits| {
            if !hoist_formulas(facts, id, edits) {
                hoist_loops(facts, id, edits);
            }
        });
    }),
};

/// Whether a private cell may be set above a loop, with no value that is still needed lost.
pub(super) fn is_free_above(facts: &Facts, id: LoopId, cell: Name) -> bool {
    let found = &facts.loops[id];
    !facts.is_live(found.header, cell)
        && !facts.is_live(found.lines().start, cell)
        && found.counter.as_ref().is_none_or(|counter| counter.cell != cell)
}

/// Returns whether any moved.
pub(super) fn hoist_formulas(facts: &Facts, id: LoopId, edits: &mut Edits) -> bool {
    let found = &facts.loops[id];
    let mut moved = Vec::new();
    for line in facts.own_lines(id) {
        let (Some(cell), Some((value, _))) = (facts.private_cell_written(line), facts.send(line))
        else {
            continue;
        };
        let is_fixed = facts.is_invariant(id, value);
        if !(is_fixed || edits.remarks.are_wanted())
            || facts.count_sends(cell, found.lines()) > 1
            || !is_free_above(facts, id, cell)
        {
            continue;
        }
        let is_safe = is_fixed && facts.ranges().is_speculatable(value, found.parent);
        if !is_fixed {
            let reason = obstacle(facts, id, || Locations::read_by(value, facts.points_to), edits);
            if let Some(why) = reason {
                edits.remarks.add(value.span, format_args!("not moved out of the loop: {why}"));
            }
        } else if facts.must_execute(line, id) || (is_safe && facts.runs_in_every_pass(line, id)) {
            moved.push((line, is_safe));
        } else if !is_safe {
            edits.remarks.add(value.span, format_args!("not moved out of the loop: {MAY_TRAP}"));
        }
    }
    if moved.is_empty() || !edits.claim(found.lines()) {
        return false;
    }
    for is_safe in [true, false] {
        let mut lines = Vec::new();
        for &(line, _) in moved.iter().filter(|&&(_, own)| own == is_safe) {
            edits.remarks.add(facts.formula(line).span, "moved out of the loop");
            lines.push(copy(facts, line));
            edits.remove(line);
        }
        edits.insert_in_preheader(facts, id, lines, !is_safe);
    }
    true
}

/// An inner loop that can leave, with the sends that start its cells.
struct Group {
    inner: LoopId,
    starts: Vec<LineId>,
    /// The cells that it leaves a value in, which the outer loop also uses for something else.
    shared: Vec<Name>,
    is_safe: bool,
}

fn hoist_loops(facts: &Facts, outer: LoopId, edits: &mut Edits) {
    let groups: Vec<_> =
        facts.inner_loops(outer).filter_map(|inner| group(facts, inner, outer, edits)).collect();
    if groups.is_empty() || !edits.claim(facts.loops[outer].lines()) {
        return;
    }
    for Group { inner, starts, shared, is_safe } in groups {
        let (found, test) = (&facts.loops[inner], facts.formula(facts.loops[inner].header));
        let Some((is_over, _)) = test.as_conditional_jump() else { continue };
        let (done, span) = (edits.fresh_label("done"), test.span);
        edits.remarks.add(span, "moved out of the loop around it, on which it does not depend");
        let mut lines = Vec::new();
        for &line in &starts {
            lines.push(copy(facts, line));
            edits.remove(line);
        }
        lines.push(copy(facts, found.header - 1));
        lines.extend_from_slice(&facts.lines[found.cycle().indices()]);
        lines[starts.len() + 1].formulas = vec![Formula::jump_if(is_over.clone(), done, span)];
        lines.push(labelled(done, span));

        let mut left: Vec<_> =
            shared.into_iter().map(|cell| rename(&mut lines, cell, edits)).collect();
        left.extend(onward(facts, inner));
        edits.replace(found.header - 1, left);
        edits.take_out(found.cycle());
        edits.insert_in_preheader(facts, outer, lines, !is_safe);
    }
}

/// Gives some lines a cell of their own, and returns the send from it to the old one.
fn rename(lines: &mut [Line], cell: Name, edits: &mut Edits) -> Formula {
    let (own, span) = (edits.names.fresh("t"), lines[0].formulas[0].span);
    for formula in lines.iter_mut().flat_map(|line| &mut line.formulas) {
        formula.replace(&Expr::name(cell, span), &Expr::name(own, span));
    }
    Formula::assign(Expr::cell(own, span), cell, span)
}

fn group(facts: &Facts, inner: LoopId, outer: LoopId, edits: &mut Edits) -> Option<Group> {
    let found = &facts.loops[inner];
    if found.done.is_none() || facts.has_io(inner) || !found.exits.is_empty() {
        return None;
    }
    let (counter, lines) = (found.counter.as_ref()?, found.lines());
    let private = |location| if let Location::Private(cell) = location { Some(cell) } else { None };
    let mut written: Vec<_> = found.writes.iter().map(private).collect::<Option<_>>()?;
    written.sort_unstable();
    let needs_start = written.iter().filter(|&&cell| facts.is_live(lines.start, cell));
    let starts = needs_start.map(|&cell| {
        facts.start_of(cell, lines.start).filter(|&line| line >= facts.loops[outer].header)
    });
    let mut starts: Vec<_> = starts.collect::<Option<_>>()?;
    starts.sort_unstable();
    if !starts
        .iter()
        .all(|&line| facts.send(line).is_some_and(|(value, _)| facts.is_invariant(outer, value)))
    {
        return None;
    }

    let reads = facts.effects(lines.clone()).reads.without(&written);
    let span = facts.formula(found.header).span;
    if facts.loops[outer].writes.overlaps(&reads) {
        let why = obstacle(facts, outer, || reads, edits)?;
        edits.remarks.add(span, format_args!("not moved out of the loop around it: {why}"));
        return None;
    }
    let mut shared = Vec::new();
    for cell in written {
        let is_started =
            starts.iter().any(|&line| facts.formula(line).cell_written() == Some(cell));
        let is_alone = facts.count_sends(cell, facts.loops[outer].lines())
            == facts.count_sends(cell, lines.clone()) + usize::from(is_started);
        let is_needed = facts.is_live(facts.line_after(inner), cell);
        if !is_free_above(facts, outer, cell) || (is_needed && !is_alone) {
            if !is_started && cell != counter.cell {
                return None;
            }
            shared.push(cell);
        }
    }
    let is_safe = is_safe_above(facts, inner, outer);
    if !is_safe && !facts.must_execute(lines.start, outer) {
        edits.remarks.add(span, format_args!("not moved out of the loop around it: {MAY_TRAP}"));
        return None;
    }
    Some(Group { inner, starts, shared, is_safe })
}

/// Whether an inner loop only sums speculatable terms from speculatable starts, even above the outer one.
fn is_safe_above(facts: &Facts, inner: LoopId, outer: LoopId) -> bool {
    let (found, above) = (&facts.loops[inner], facts.loops[outer].parent);
    let (Some((counter, _)), Some((left, relation, right, _))) =
        (found.range(), facts.formula(found.header).as_branch())
    else {
        return false;
    };
    let is_speculatable = |value: &Expr, own: Option<Name>| {
        let mut value = value.clone();
        value.replace(&counter.element, &counter.first);
        if let Some(own) = own {
            value.replace(&Expr::cell(own, value.span), &Expr::whole(0, value.span));
        }
        facts.ranges().is_speculatable(&value, above)
    };
    let sums = facts.accumulations(inner);
    // A test for equality may never end a loop that the source would not have entered.
    !relation.is_equality()
        && is_speculatable(left, None)
        && is_speculatable(right, None)
        && sums.len() == found.body().len()
        && sums.iter().all(|sum| {
            sum.term.is_some()
                && is_speculatable(sum.start.1, None)
                && is_speculatable(sum.update.1, Some(sum.cell))
        })
}
