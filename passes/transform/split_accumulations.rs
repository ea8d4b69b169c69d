//! Sums from 0 and adds the start afterwards, so that the sum no longer depends on the start, and
//! equal sums are made once (Yushchenko, chapter III §9, steps 3 and 5).
//!
//! This changes the order of additions, so it takes only whole numbers and addresses.

use super::edits::{Edits, improve_loops, plain};
use crate::address::program::{Expr, Formula, Operator};
use crate::passes::analysis::{Accumulation, Facts};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "split-accumulations",
    summary: "parts a sum from its start, and makes equal sums once",
    removes: &[],
    run: Run::Remarking(|program, remarks| improve_loops(program, remarks, split)),
};

fn split(facts: &Facts, index: usize, edits: &mut Edits) -> Option<()> {
    let mut groups: Vec<Vec<Accumulation>> = Vec::new();
    for sum in facts.accumulations(index) {
        let Some(term) =
            sum.term.as_ref().filter(|_| facts.points_to.kinds(sum.start.1).is_exact())
        else {
            if frees_the_loop(facts, index, &sum) {
                let why = "not split from its start: in another order it may round or overflow";
                edits.remarks.add(sum.update.1.span, why);
            }
            continue;
        };
        let is_equal = |other: &Accumulation| {
            other.term.clone().is_some_and(|other| other.plus(term, -1).as_constant() == Some(0))
        };
        match groups.iter_mut().find(|group| is_equal(&group[0])) {
            Some(group) => group.push(sum),
            None => groups.push(vec![sum]),
        }
    }
    groups.retain(|group| group.len() > 1 || frees_the_loop(facts, index, &group[0]));
    let (found, top) = (&facts.loops[index], groups.iter().flatten().map(|sum| sum.start.0).min()?);
    edits.claim(top..found.latch + 1)?;

    let later_writes = facts.effects(top..found.latch + 1).writes;
    let mut after = Vec::new();
    for group in groups {
        let (shared, (line, next)) = (edits.names.fresh("t"), group[0].update);
        let (total, span) = (Expr::cell(shared, next.span), facts.formula(line).span);
        for Accumulation { cell, start: (start, first), update: (update, _), .. } in &group {
            let span = facts.formula(*update).span;
            let done = if group.len() > 1 {
                "split from its start, and shared with an equal sum"
            } else {
                "split from its start"
            };
            edits.remarks.add(span, done);
            let can_wait =
                !first.reads_input() && !later_writes.are_read_by(first, facts.points_to);
            let first = if can_wait { (*first).clone() } else { Expr::cell(*cell, span) };
            if can_wait {
                edits.remove(*start);
            }
            edits.remove(*update);
            let sum = Expr::binary(total.clone(), Operator::Add, first, span).spelled_like(next);
            after.push(plain(Formula::assign(sum, *cell, span)));
        }
        let mut next = next.clone();
        next.replace(&Expr::cell(group[0].cell, span), &total);
        edits.replace(line, vec![Formula::assign(next, shared, span)]);
        edits.insert_before_loop(
            facts,
            index,
            vec![plain(Formula::assign(Expr::whole(0, span), shared, span))],
            false,
        );
    }
    edits.insert_after_loop(facts, index, after);
    Some(())
}

/// Whether only its start keeps a sum from leaving the loop around, or being carried along it.
fn frees_the_loop(facts: &Facts, index: usize, sum: &Accumulation) -> bool {
    let found = &facts.loops[index];
    let (Some(outer), Some((counter, last))) = (found.parent, found.range()) else { return false };
    let outer_counter: Vec<_> = facts.loops[outer].counter.iter().map(|own| own.cell).collect();
    !facts.keeps(outer, sum.start.1)
        && facts.keeps(outer, &counter.first)
        && facts.keeps_but(outer, sum.update.1, &[sum.cell, counter.cell])
        && last.terms.iter().all(|(term, _)| facts.keeps_but(outer, term, &outer_counter))
}
