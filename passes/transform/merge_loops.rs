//! Runs two loops over the same range as one (Yushchenko, chapter III §9, step 1).
//! ```text --to free --passes merge-loops
//! Ц{1 (1) 9 ⇒ i} │ Ц{1 (1) 9 ⇒ i} done1
//! 'i² ⇒ v ⊕ 'i   │ 'i² ⇒ v ⊕ 'i
//! Ц{1 (1) 9 ⇒ j} │ Пч '(v ⊕ 'i)
//! Пч '(v ⊕ 'j)   │ done1 ...
//! ```
//! The sends between them move above the first. The scopes may share a sequence only if each pass
//! of both touches just one cell of it, which no other pass does.

use rustc_hash::FxHashMap;

use super::edits::{Edits, copy, improve_loops, onward};
use crate::address::program::{Expr, Formula, Line};
use crate::passes::analysis::{Counter, Effects, Facts, Linear, Location, Loop, LoopId, Stretch};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "merge-loops",
    summary: "runs two loops over the same range as one",
    removes: &[],
    run: Run::Remarking(|program, remarks| improve_loops(program, remarks, merge)),
};

fn merge(facts: &Facts, id: LoopId, edits: &mut Edits) {
    let Some((first, counter, scope)) = twin_above(facts, id) else { return };
    let second = &facts.loops[id];
    let (between, span) =
        (first.latch + 1..second.lines().start, facts.formula(second.header).span);
    if !facts.effects(between.clone()).commutes_with(&facts.effects(first.lines()))
        || !are_independent(facts, first, &scope, counter)
    {
        edits.remarks.add(span, "not merged with the loop above: one may need what the other does");
        return;
    }
    if !edits.claim(first.lines().start..second.latch + 1) {
        return;
    }
    edits.remarks.add(span, "merged with the loop above, which has the same range");
    edits
        .insert_before(first.lines().start, between.iter().map(|line| copy(facts, line)).collect());
    edits.remove_all(between.start..second.body().start);
    edits.insert_before(first.latch - 1, scope);
    // A jump to the second loop's step now goes to the step that both share.
    let labels = facts.lines[second.latch - 1].labels.clone();
    edits.insert_before(first.latch - 1, vec![Line { labels, ..Line::default() }]);
    edits.take_out(second.body().start..second.latch);
    edits.replace(second.latch, onward(facts, id).into_iter().collect());
}

/// The loop above that has the same range, its counter, and this loop's scope with that counter.
fn twin_above<'a>(facts: &Facts<'a>, id: LoopId) -> Option<(&'a Loop, &'a Counter, Vec<Line>)> {
    let second = &facts.loops[id];
    let above = facts.items_above(second.lines().start).find(|item| item.len() > 1)?;
    let first = &facts.loops[facts.loop_at(above.start)?];
    let ((counter, last), (other, other_last)) = (first.range()?, second.range()?);
    let is_same_range = (&counter.first, counter.step) == (&other.first, other.step)
        && last.clone().plus(other_last, -1).as_constant() == Some(0);
    if !is_same_range {
        return None;
    }
    let whole = facts.effects(above.start..second.latch + 1);
    let keeps = |value: &Expr| !whole.writes.are_read_by(value, facts.points_to);
    let can_rename = counter.cell == other.cell
        || (!facts.is_live(facts.line_after(id), other.cell)
            && !facts.effects(second.cycle()).touches(Location::Private(counter.cell))
            && !first.writes.touches(Location::Private(other.cell)));
    let (left, _, right, _) = facts.formula(first.header).as_branch()?;
    let bound = if *left == counter.element { right } else { left };
    let mut ends = last.terms.iter().map(|(term, _)| term).chain([&counter.first, bound]);
    if !can_rename || !ends.all(keeps) {
        return None;
    }
    let mut scope = facts.lines[second.body().indices()].to_vec();
    for line in &mut scope {
        line.formulas[0].replace(&other.element, &counter.element);
    }
    Some((first, counter, scope))
}

/// Whether a pass of the second scope may run before the later passes of the first.
fn are_independent(facts: &Facts, first: &Loop, second: &[Line], counter: &Counter) -> bool {
    let scopes = [&facts.lines[first.body().indices()], second];
    let [one, other] = scopes.map(|scope| Effects::of(scope, facts.points_to));
    let clashes = |writes: &Effects, with: &Effects| -> Vec<Location> {
        writes.writes.iter().filter(|&h| with.touches(h)).collect()
    };
    // How each location is addressed, or `None` if in several ways.
    let mut spellings = FxHashMap::default();
    let formulas = scopes.iter().copied().flatten().flat_map(|line| &line.formulas);
    for address in formulas.flat_map(Formula::addresses) {
        for location in facts.points_to.locations(address) {
            spellings.entry(location).or_insert(Some(address)).take_if(|other| *other != address);
        }
    }
    let has_one_cell_a_pass = |location| {
        let mut addresses =
            [location, Location::Escaping].into_iter().filter_map(|h| spellings.get(&h).copied());
        addresses.next().flatten().is_some_and(|address| {
            let (factor, rest) = Linear::of(address).without(&counter.element);
            matches!(location, Location::Sequence(_))
                && factor != 0
                && rest.terms.iter().all(|(term, _)| term.as_name().is_some())
                && addresses.all(|other| other == Some(address))
        })
    };
    !(one.has_io && other.has_io)
        && clashes(&one, &other).into_iter().chain(clashes(&other, &one)).all(has_one_cell_a_pass)
}
