//! Sums from 0 and adds the start afterwards, so that the sum no longer depends on the start, and
//! equal sums are made once (Yushchenko, chapter III §9, steps 3 and 5).
//! ```text --to free --passes split-accumulations
//! Ц{1 (1) 9 ⇒ i} E │ Ц{1 (1) 9 ⇒ i} E
//! 'i ⇒ a           │ 0 ⇒ t1
//! -'i ⇒ b          │ Ц{1 (1) 9 ⇒ s}
//! Ц{1 (1) 9 ⇒ s} F │ 't1 + 's ⇒ t1
//! 'a + 's ⇒ a      │ 't1 + 'i ⇒ a
//! 'b + 's ⇒ b      │ 't1 + -'i ⇒ b
//! F ... Пч 'a × 'b │ Пч 'a × 'b
//! E ...            │ E ...
//! ```
//! This changes the order of additions, so it takes only whole numbers and addresses.

use super::edits::{Edits, improve_loops};
use crate::address::program::{Expr, Formula, Line, Operator};
use crate::passes::analysis::{Accumulation, Facts, LoopId};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "split-accumulations",
    summary: "parts a sum from its start, and makes equal sums once",
    removes: &[],
    run: Run::Remarking(|program, remarks| improve_loops(program, remarks, split)),
};

fn split(facts: &Facts, id: LoopId, edits: &mut Edits) {
    let mut groups: Vec<Vec<Accumulation>> = Vec::new();
    for sum in facts.accumulations(id) {
        let Some(term) =
            sum.term.as_ref().filter(|_| facts.points_to.kinds(sum.start.1).is_exact())
        else {
            if frees_the_loop(facts, id, &sum) {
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
    groups.retain(|group| group.len() > 1 || frees_the_loop(facts, id, &group[0]));
    let Some(top) = groups.iter().flatten().map(|sum| sum.start.0).min() else { return };
    let lines = top..facts.loops[id].latch + 1;
    if !edits.claim(lines.clone()) {
        return;
    }

    let later_writes = facts.effects(lines).writes;
    let mut after = Vec::new();
    for group in groups {
        let (shared, (line, next)) = (edits.names.fresh("t"), group[0].update);
        let (total, span) = (Expr::cell(shared, next.span), facts.formula(line).span);
        for Accumulation { cell, start: (start, first), update: (update, _), .. } in &group {
            let span = facts.formula(*update).span;
            let more = if group.len() > 1 { ", and shared with an equal sum" } else { "" };
            edits.remarks.add(span, format_args!("split from its start{more}"));
            let can_wait =
                !first.reads_input() && !later_writes.are_read_by(first, facts.points_to);
            let first = if can_wait { (*first).clone() } else { Expr::cell(*cell, span) };
            if can_wait {
                edits.remove(*start);
            }
            edits.remove(*update);
            let sum = Expr::binary(total.clone(), Operator::Add, first, span).spelled_like(next);
            after.push(Line::from(Formula::assign(sum, *cell, span)));
        }
        let mut next = next.clone();
        next.replace(&Expr::cell(group[0].cell, span), &total);
        edits.replace(line, vec![Formula::assign(next, shared, span)]);
        let start = Line::from(Formula::assign(Expr::whole(0, span), shared, span));
        edits.insert_in_preheader(facts, id, vec![start], false);
    }
    edits.insert_at_exit(facts, id, after);
}

/// Whether only its start keeps a sum from leaving the loop around, or being carried along it.
fn frees_the_loop(facts: &Facts, id: LoopId, sum: &Accumulation) -> bool {
    let found = &facts.loops[id];
    let (Some(outer), Some((counter, last))) = (found.parent, found.range()) else { return false };
    let outer_counter: Vec<_> = facts.loops[outer].counter.iter().map(|own| own.cell).collect();
    !facts.is_invariant(outer, sum.start.1)
        && facts.is_invariant(outer, &counter.first)
        && facts.is_invariant_but_for(outer, sum.update.1, &[sum.cell, counter.cell])
        && last
            .terms
            .iter()
            .all(|(term, _)| facts.is_invariant_but_for(outer, term, &outer_counter))
}
