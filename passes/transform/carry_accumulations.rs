//! Carries an accumulation from one pass of the outer loop to the next, where the inner loop only
//! makes it anew with one more element (Yushchenko, chapter III §9, steps 4 and 6).
//! ```text --to free --passes carry-accumulations
//! Ц{1 (1) 9 ⇒ i} E   │ 0 ⇒ s
//! 0 ⇒ s              │ Ц{1 (1) 9 ⇒ i} E
//! Ц{1 (1) 'i ⇒ k}    │ 's + '(x ⊕ 'i) ⇒ s
//! 's + '(x ⊕ 'k) ⇒ s │ Пч 's
//! Пч 's              │ E ...
//! E ...              │
//! ```
//! The same operations run in the same order, so this takes reals, and any formula. If the first pass
//! is empty, the range is shifted or the step is guarded. If it has several elements, a loop above makes
//! them. It leaves alone a range that grows at its start, and a term that passes through another cell.

use super::edits::{Edits, improve_loops};
use super::hoist_invariants::is_free_above;
use super::obstacles::{MAY_TRAP, obstacle};
use crate::address::program::{Condition, Expr, Formula, Line, Name, Operator, Relation};
use crate::passes::analysis::{Accumulation, Counter, Facts, Linear, Locations, LoopId, Stretch};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "carry-accumulations",
    summary: "replaces an inner loop that remakes a running sum with one step of the outer",
    removes: &[],
    run: Run::Remarking(|program, remarks| improve_loops(program, remarks, carry_all)),
};

/// A loop whose range gains one element at each pass of the loop around it.
struct Growing<'a> {
    inner: LoopId,
    counter: &'a Counter,
    /// The element that a pass adds.
    newest: &'a Linear,
    /// The last element, were there an outer pass before the first.
    oldest: Linear,
    /// How many elements the first outer pass has, less 1.
    surplus: Linear,
}

fn growing<'a>(facts: &'a Facts, inner: LoopId, outer: LoopId) -> Option<Growing<'a>> {
    let (counter, newest) = facts.loops[inner].range()?;
    let leader = facts.loops[outer].counter.as_ref()?;
    let (factor, rest) = newest.without(&leader.element);
    let is_fixed = rest.terms.iter().all(|(term, _)| facts.is_invariant(outer, term))
        && facts.is_invariant(outer, &counter.first)
        && facts.points_to.kinds(&leader.first).is_whole();
    let at_first = newest.with(&leader.element, &Linear::of(&leader.first));
    let count = at_first.clone().plus(&Linear::of(&counter.first), -1);
    (is_fixed && counter.step.abs() == 1 && factor * leader.step == counter.step).then(|| Growing {
        inner,
        counter,
        newest,
        oldest: at_first.plus(&counter.step.into(), -1),
        surplus: Linear::default().plus(&count, counter.step),
    })
}

fn carry_all(facts: &Facts, outer: LoopId, edits: &mut Edits) {
    let mut found = Vec::new();
    for range in facts.inner_loops(outer).filter_map(|inner| growing(facts, inner, outer)) {
        let mut sums = facts.accumulations(range.inner);
        sums.retain(|sum| can_carry(facts, outer, &range, sum, edits));
        if !sums.is_empty() {
            found.push((range, sums));
        }
    }
    if found.is_empty() || !edits.claim(facts.loops[outer].lines()) {
        return;
    }
    for (range, sums) in found {
        for sum in &sums {
            carry(facts, outer, &range, sum, edits);
        }
        let is_needed = facts.is_live(facts.line_after(range.inner), range.counter.cell);
        if sums.len() == facts.loops[range.inner].body().len() && !is_needed {
            edits.remove_loop(facts, range.inner);
        }
    }
}

fn can_carry(
    facts: &Facts,
    outer: LoopId,
    range: &Growing,
    sum: &Accumulation,
    edits: &mut Edits,
) -> bool {
    let (next, own) = (sum.update.1, [sum.cell, range.counter.cell]);
    if sum.start.0 < facts.loops[outer].header
        || !facts.runs_at_most_once_a_pass(sum.start.0)
        || !facts.is_invariant(outer, sum.start.1)
    {
        return false;
    }
    let why = if !facts.is_invariant_but_for(outer, next, &own) {
        obstacle(facts, outer, || Locations::read_by(next, facts.points_to).without(&own), edits)
    } else if !facts.is_reached(sum.start.0, outer) && !is_safe(facts, outer, range, sum) {
        Some(MAY_TRAP.to_owned())
    } else {
        return true;
    };
    if let Some(why) = why {
        edits.remarks.add(next.span, format_args!("not carried along the loop around: {why}"));
    }
    false
}

/// Whether every pass of the outer loop can take the step, even one that had no use for it.
fn is_safe(facts: &Facts, outer: LoopId, range: &Growing, sum: &Accumulation) -> bool {
    let span = sum.update.1.span;
    let added = next_at(sum, range, &range.newest.to_expression(span), &Expr::whole(0, span));
    let values = [sum.start.1, &range.counter.first, &range.newest.to_expression(span), &added];
    sum.term.is_some()
        && values.iter().all(|value| facts.ranges().is_speculatable(value, Some(outer)))
}

/// The update's value for an element, and for what has been accumulated.
fn next_at(sum: &Accumulation, range: &Growing, element: &Expr, so_far: &Expr) -> Expr {
    let mut next = sum.update.1.clone();
    next.replace(&Expr::cell(sum.cell, next.span), so_far);
    next.replace(&range.counter.element, element);
    next
}

fn carry(facts: &Facts, outer: LoopId, range: &Growing, sum: &Accumulation, edits: &mut Edits) {
    let (around, span) = (&facts.loops[outer], facts.formula(sum.update.0).span);
    let is_reached = facts.is_reached(sum.start.0, outer);
    let sends = facts.count_sends(sum.cell, around.lines());
    let can_stay = is_reached && sends == 2 && is_free_above(facts, outer, sum.cell);
    let cell = if can_stay { sum.cell } else { edits.names.fresh("t") };
    let is_safe = is_safe(facts, outer, range, sum);

    let (start, step) = match (&sum.term, range.surplus.as_constant()) {
        (Some(term), Some(-1)) if is_safe && is_linear(term, range) => {
            shifted(sum, term, range, cell)
        }
        _ => (
            catch_up(range, sum, cell, edits),
            one_step(facts, outer, range, sum, cell, is_safe, edits),
        ),
    };
    let is_speculatable = |line: &Line| {
        line.formulas.iter().all(|formula| {
            formula
                .as_send()
                .is_some_and(|(value, _)| facts.ranges().is_speculatable(value, around.parent))
        })
    };
    let may_trap = !start.iter().all(is_speculatable);
    edits.insert_in_preheader(facts, outer, start, may_trap);
    edits.insert_before(if is_reached { sum.start.0 } else { around.body().start }, step);
    if can_stay {
        edits.remove(sum.start.0);
    } else {
        edits.replace(sum.start.0, vec![Formula::assign(Expr::cell(cell, span), sum.cell, span)]);
    }
    edits.remove(sum.update.0);
    edits
        .remarks
        .add(span, "carried along the loop around, which now adds one element at each pass");
}

fn is_linear(term: &Linear, range: &Growing) -> bool {
    let (_, rest) = term.without(&range.counter.element);
    !rest.terms.iter().any(|(term, _)| term.any(|part| *part == range.counter.element))
}

/// What a cell holds, plus the term for the newest element.
fn plus_newest(sum: &Accumulation, term: &Linear, range: &Growing, cell: Name) -> Expr {
    let (next, span) = (sum.update.1, sum.update.1.span);
    let added = term.with(&range.counter.element, range.newest).to_expression(span);
    Expr::binary(Expr::cell(cell, span), Operator::Add, added.spelled_like(next), span)
        .spelled_like(next)
}

/// For a first pass that is empty: the range starts one element earlier, and the start takes that off.
fn shifted(
    sum: &Accumulation,
    term: &Linear,
    range: &Growing,
    cell: Name,
) -> (Vec<Line>, Vec<Line>) {
    let (element, next, span) = (&range.counter.element, sum.update.1, sum.update.1.span);
    let spare = Linear::of(&range.counter.first).plus(&range.counter.step.into(), -1);
    let start = Linear::of(sum.start.1).plus(&term.with(element, &spare), -1);
    let send =
        |value: Expr| vec![Line::from(Formula::assign(value.spelled_like(next), cell, span))];
    (send(start.to_expression(span)), send(plus_newest(sum, term, range, cell)))
}

/// The start, and the elements that the first outer pass has before its newest.
fn catch_up(range: &Growing, sum: &Accumulation, cell: Name, edits: &mut Edits) -> Vec<Line> {
    let span = sum.update.1.span;
    let mut lines = vec![Line::from(Formula::assign(sum.start.1.clone(), cell, span))];
    if range.surplus.as_constant().is_none_or(|surplus| surplus > 0) {
        let own = edits.names.fresh_like(range.counter.cell);
        let counter =
            Counter { cell: own, element: Expr::cell(own, span), ..range.counter.clone() };
        let update = Formula::assign(
            next_at(sum, range, &counter.element, &Expr::cell(cell, span)),
            cell,
            span,
        );
        lines.extend(edits.new_loop(&counter, range.oldest.to_expression(span), vec![update]));
    }
    lines
}

/// The update for the newest element, which is skipped while the range is empty.
fn one_step(
    facts: &Facts,
    outer: LoopId,
    range: &Growing,
    sum: &Accumulation,
    cell: Name,
    is_safe: bool,
    edits: &mut Edits,
) -> Vec<Line> {
    let (span, counter) = (sum.update.1.span, range.counter);
    let (newest, so_far) = (range.newest.to_expression(span), Expr::cell(cell, span));
    let next = match &sum.term {
        Some(term) if is_safe && is_linear(term, range) => plus_newest(sum, term, range, cell),
        _ => next_at(sum, range, &newest, &so_far),
    };
    let step = vec![Line::from(Formula::assign(next, cell, span))];
    let room = range.newest.clone().plus(&Linear::of(&counter.first), -1);
    let never_empty = range.surplus.as_constant().is_some_and(|surplus| surplus >= 0)
        || facts.is_never_negative(&Linear::default().plus(&room, counter.step), Some(outer));
    if never_empty {
        return step;
    }
    let past = if counter.step > 0 { Relation::Greater } else { Relation::Less };
    edits.unless(Condition::Compare(counter.first.clone(), past, newest), step, span)
}
