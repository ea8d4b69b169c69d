//! Moves formulas and whole inner loops out of a loop whose passes they do not depend on
//! (Yushchenko, chapter III §9, step 2).
//!
//! What may fail moves only if every pass would run it, and then runs only if the loop will.

use super::edits::{Edits, improve_loops, labelled, onward, plain};
use super::obstacles::obstacle;
use crate::address::program::{Expr, Formula, Line, Name};
use crate::passes::analysis::{Effects, Facts, Home, Homes};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "hoist-invariants",
    summary: "moves formulas and inner loops out of a loop that they do not depend on",
    removes: &[],
    run: Run::Remarking(|program, remarks| {
        improve_loops(program, remarks, |facts, index, edits| {
            hoist_formulas(facts, index, edits).or_else(|| hoist_loops(facts, index, edits))
        });
    }),
};

/// Whether a private cell may be set above a loop, with no value that is still needed lost.
pub(super) fn is_free_above(facts: &Facts, index: usize, cell: Name) -> bool {
    let found = &facts.loops[index];
    !facts.is_live(found.head, cell)
        && !facts.is_live(found.lines().start, cell)
        && found.counter.as_ref().is_none_or(|counter| counter.cell != cell)
}

pub(super) fn hoist_formulas(facts: &Facts, index: usize, edits: &mut Edits) -> Option<()> {
    let found = &facts.loops[index];
    let mut moved = Vec::new();
    for line in facts.own_lines(index) {
        let (Some(cell), Some((value, _))) =
            (facts.private_cell_written(line), facts.formula(line).as_send())
        else {
            continue;
        };
        let is_fixed = facts.keeps(index, value);
        if !(is_fixed || edits.remarks.are_wanted())
            || facts.count_sends(cell, found.lines()) > 1
            || !is_free_above(facts, index, cell)
        {
            continue;
        }
        let is_safe = is_fixed && facts.ranges().is_modest(value, found.parent);
        if !is_fixed {
            let reason = obstacle(facts, index, || Homes::read_by(value, facts.points_to), edits);
            reason.into_iter().for_each(|why| {
                edits.remarks.add(value.span, format_args!("not moved out of the loop: {why}"))
            });
        } else if facts.is_certain(line, index)
            || (is_safe && facts.runs_in_every_pass(line, index))
        {
            moved.push((line, is_safe));
        } else if !is_safe {
            edits.remarks.add(
                value.span,
                "not moved out of the loop: it may fail, and a pass may not reach it",
            );
        }
    }
    moved.first()?;
    edits.claim(found.lines())?;
    for is_safe in [true, false] {
        let mut lines = Vec::new();
        for &(line, _) in moved.iter().filter(|&&(_, own)| own == is_safe) {
            edits.remarks.add(facts.formula(line).span, "moved out of the loop");
            lines.push(plain(facts.formula(line).clone()));
            edits.remove(line);
        }
        if !lines.is_empty() {
            edits.insert_before_loop(facts, index, lines, !is_safe);
        }
    }
    Some(())
}

/// An inner loop that can leave, with the sends that start its cells.
struct Group {
    inner: usize,
    starts: Vec<usize>,
    /// The cells that it leaves a value in, which the outer loop also uses for something else.
    shared: Vec<Name>,
    is_safe: bool,
}

fn hoist_loops(facts: &Facts, index: usize, edits: &mut Edits) -> Option<()> {
    let inner = facts.own_lines(index).filter_map(|line| facts.loop_at(line));
    let inner: Vec<_> = inner.filter(|&inner| facts.loops[inner].parent == Some(index)).collect();
    let groups: Vec<_> =
        inner.into_iter().filter_map(|inner| group(facts, inner, index, edits)).collect();
    groups.first()?;
    edits.claim(facts.loops[index].lines())?;
    for Group { inner, starts, shared, is_safe } in groups {
        let (found, span) = (&facts.loops[inner], facts.formula(facts.loops[inner].head).span);
        edits.remarks.add(span, "moved out of the loop around it, on which it does not depend");
        let mut lines: Vec<_> =
            starts.iter().map(|&line| plain(facts.formula(line).clone())).collect();
        lines.push(plain(facts.formula(found.head - 1).clone()));
        lines.extend_from_slice(&facts.lines[found.head..=found.latch]);
        let done = edits.fresh_label("done");
        let (is_over, _) = facts.formula(found.head).as_conditional_jump()?;
        lines[starts.len() + 1].formulas =
            vec![Formula::when(is_over.clone(), vec![Formula::jump(done, span)], span)];
        lines.push(labelled(done, span));

        let mut left: Vec<_> =
            shared.into_iter().map(|cell| rename(&mut lines, cell, edits)).collect();
        left.extend(onward(facts, inner));
        starts.into_iter().for_each(|line| edits.remove(line));
        edits.replace(found.head - 1, left);
        edits.take_out(found.head..found.latch + 1);
        edits.insert_before_loop(facts, index, lines, !is_safe);
    }
    Some(())
}

/// Gives some lines a cell of their own, and returns the send from it to the old one.
fn rename(lines: &mut [Line], cell: Name, edits: &mut Edits) -> Formula {
    let (own, span) = (edits.names.fresh("t"), lines[0].formulas[0].span);
    for formula in lines.iter_mut().flat_map(|line| &mut line.formulas) {
        formula.expressions_mut(&mut |e, _| {
            e.replace(&Expr::name(cell, span), &Expr::name(own, span))
        });
    }
    Formula::assign(Expr::cell(own, span), cell, span)
}

fn group(facts: &Facts, inner: usize, outer: usize, edits: &mut Edits) -> Option<Group> {
    let found = &facts.loops[inner];
    let lines = found.counter.as_ref().and(found.done).map(|_| found.lines())?;
    let private = |home| if let Home::Private(cell) = home { Some(cell) } else { None };
    let mut written: Vec<_> = found.writes.iter().map(private).collect::<Option<_>>()?;
    written.sort_unstable();
    if facts.has_io(inner) || !found.exits.is_empty() {
        return None;
    }
    let needs_start = written.iter().filter(|&&cell| facts.is_live(lines.start, cell));
    let starts = needs_start.map(|&cell| {
        facts.start_of(cell, lines.start).filter(|&line| line >= facts.loops[outer].head)
    });
    let mut starts: Vec<_> = starts.collect::<Option<_>>()?;
    starts.sort_unstable();
    if !starts.iter().all(|&line| {
        facts.formula(line).as_send().is_some_and(|(value, _)| facts.keeps(outer, value))
    }) {
        return None;
    }

    let Effects { mut reads, .. } = facts.effects(lines.clone());
    written.iter().for_each(|&cell| reads.remove_private(cell));
    let span = facts.formula(found.head).span;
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
            let is_counter = found.counter.as_ref().is_some_and(|counter| counter.cell == cell);
            shared.push((is_started || is_counter).then_some(cell)?);
        }
    }
    let is_safe = is_safe_above(facts, inner, outer);
    if !is_safe && !facts.is_certain(lines.start, outer) {
        edits.remarks.add(
            span,
            "not moved out of the loop around it: it may fail, and a pass may not reach it",
        );
        return None;
    }
    Some(Group { inner, starts, shared, is_safe })
}

/// Whether an inner loop only sums modest terms from modest starts, even above the outer one.
fn is_safe_above(facts: &Facts, inner: usize, outer: usize) -> bool {
    let (found, above) = (&facts.loops[inner], facts.loops[outer].parent);
    let (Some((counter, _)), Some((left, _, right, _))) =
        (found.range(), facts.formula(found.head).as_branch())
    else {
        return false;
    };
    let is_modest = |value: &Expr, own: Option<Name>| {
        let mut value = value.clone();
        value.replace(&counter.element, &counter.first);
        own.into_iter().for_each(|own| {
            value.replace(&Expr::cell(own, value.span), &Expr::whole(0, value.span))
        });
        facts.ranges().is_modest(&value, above)
    };
    let sums = facts.accumulations(inner);
    // A test for equality may never end a loop that the source would not have entered.
    let is_ordered = facts
        .formula(found.head)
        .as_branch()
        .is_some_and(|(_, relation, ..)| !relation.is_equality());
    is_ordered
        && is_modest(left, None)
        && is_modest(right, None)
        && sums.len() == found.body().len()
        && sums.iter().all(|sum| {
            sum.term.is_some()
                && is_modest(sum.start.1, None)
                && is_modest(sum.update.1, Some(sum.cell))
        })
}
