//! Runs two loops over the same range as one (Yushchenko, chapter III §9, step 1).
//!
//! The sends between them move above the first. The scopes may share a sequence only if each pass
//! of both touches just one cell of it, which no other pass does.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::edits::{Edits, improve_loops, onward, plain};
use crate::address::program::{Expr, Formula, Line};
use crate::passes::analysis::{Counter, Effects, Facts, Home, Linear};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "merge-loops",
    summary: "runs two loops over the same range as one",
    removes: &[],
    run: Run::Remarking(|program, remarks| improve_loops(program, remarks, merge)),
};

fn merge(facts: &Facts, index: usize, edits: &mut Edits) -> Option<()> {
    let second = &facts.loops[index];
    let above = facts.items_above(second.lines().start).find(|item| item.len() > 1)?;
    let first = &facts.loops[facts.loop_at(above.start)?];
    let ((counter, last), (other, other_last)) = (first.range()?, second.range()?);
    let is_same_range = (&counter.first, counter.step) == (&other.first, other.step)
        && last.clone().plus(other_last, -1).as_constant() == Some(0);
    if !is_same_range {
        return None;
    }
    let (between, span) = (above.end..second.lines().start, facts.formula(second.head).span);
    let whole = facts.effects(above.start..second.latch + 1);
    let keeps = |value: &Expr| !whole.writes.are_read_by(value, facts.points_to);
    let scope: Vec<_> = (facts.lines[second.body()].iter().cloned())
        .map(|mut line| {
            line.formulas[0]
                .expressions_mut(&mut |e, _| e.replace(&other.element, &counter.element));
            line
        })
        .collect();
    let can_rename = counter.cell == other.cell || {
        let (own, theirs) = (Home::Private(counter.cell), Home::Private(other.cell));
        let touches =
            |effects: &Effects, home| effects.reads.touches(home) || effects.writes.touches(home);
        !facts.is_live(facts.line_after(index), other.cell)
            && !touches(&facts.effects(second.head..second.latch + 1), own)
            && !first.writes.touches(theirs)
    };
    let (left, _, right, _) = facts.formula(first.head).as_branch()?;
    let bound = if *left == counter.element { right } else { left };
    if !keeps(&counter.first)
        || !keeps(bound)
        || !last.terms.iter().all(|(term, _)| keeps(term))
        || !can_rename
    {
        return None;
    }
    if !facts.effects(between.clone()).commutes_with(&facts.effects(above.clone()))
        || !are_independent(facts, first.body(), &scope, counter)
    {
        edits.remarks.add(span, "not merged with the loop above: one may need what the other does");
        return None;
    }

    edits.claim(above.start..second.latch + 1)?;
    edits.remarks.add(span, "merged with the loop above, which has the same range");
    edits.insert_before(
        above.start,
        between.clone().map(|line| plain(facts.formula(line).clone())).collect(),
    );
    between.for_each(|line| edits.remove(line));
    edits.insert_before(first.latch - 1, scope);
    // A jump to the second loop's step now goes to the step that both share.
    let step = &facts.lines[second.latch - 1];
    edits.insert_before(
        first.latch - 1,
        vec![Line { labels: step.labels.clone(), ..Line::default() }],
    );
    edits.take_out(second.body().start..second.latch);
    second.lines().take(2).for_each(|line| edits.remove(line));
    edits.replace(second.latch, onward(facts, index).into_iter().collect());
    Some(())
}

/// Whether a pass of the second scope may run before the later passes of the first.
fn are_independent(facts: &Facts, first: Range<usize>, second: &[Line], counter: &Counter) -> bool {
    let scopes = [&facts.lines[first], second];
    let [one, other] = scopes.map(|scope| Effects::of(scope, facts.points_to));
    let clashes = |writes: &Effects, with: &Effects| -> Vec<Home> {
        writes.writes.iter().filter(|&h| with.reads.touches(h) || with.writes.touches(h)).collect()
    };
    // How each home is addressed, or `None` if in several ways.
    let mut spellings = FxHashMap::default();
    let formulas = scopes.iter().copied().flatten().flat_map(|line| &line.formulas);
    for address in formulas.flat_map(Formula::addresses) {
        for home in facts.points_to.homes(address) {
            spellings.entry(home).or_insert(Some(address)).take_if(|other| *other != address);
        }
    }
    let has_one_cell_a_pass = |home| {
        let mut addresses =
            [home, Home::Exposed].into_iter().filter_map(|h| spellings.get(&h).copied());
        addresses.next().flatten().is_some_and(|address| {
            let (factor, rest) = Linear::of(address).without(&counter.element);
            matches!(home, Home::Sequence(_))
                && factor != 0
                && rest.terms.iter().all(|(term, _)| term.as_name().is_some())
                && addresses.all(|other| other == Some(address))
        })
    };
    !(one.has_io && other.has_io)
        && clashes(&one, &other).into_iter().chain(clashes(&other, &one)).all(has_one_cell_a_pass)
}
