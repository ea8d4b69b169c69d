//! Builds a value up in a work cell, and sends it to its place once, after the loop.
//!
//! The other loop transformations follow only private cells, so this also lets them see a sum that
//! is kept in an element of an array, or in a result.

use super::edits::{Edits, improve_loops, plain};
use crate::address::program::{Expr, Formula};
use crate::passes::analysis::Facts;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "promote-cells",
    summary: "builds a value up in a work cell, and stores it after the loop",
    removes: &[],
    run: Run::Remarking(|program, remarks| improve_loops(program, remarks, promote)),
};

fn promote(facts: &Facts, index: usize, edits: &mut Edits) -> Option<()> {
    let found = &facts.loops[index];
    found.done.filter(|_| found.exits.is_empty())?;
    let sends = facts.items_above(found.lines().start).take_while(|item| item.len() == 1);
    let start = sends.map(|item| item.start).find(|&line| can_promote(facts, index, line))?;
    edits.claim(start..found.latch + 1)?;

    let (address, span) = (facts.formula(start).as_send()?.1, facts.formula(start).span);
    let cell = edits.names.fresh("t");
    let (stored, held) = (address.clone().contents(), Expr::cell(cell, span));
    edits
        .remarks
        .add(span, format_args!("built up in {}, and stored after the loop", &edits.names[cell]));
    edits.replace(
        start,
        vec![Formula::assign(facts.formula(start).as_send()?.0.clone(), cell, span)],
    );
    for line in found.body() {
        let mut formula = facts.formula(line).clone();
        formula.expressions_mut(&mut |expression, _| expression.replace(&stored, &held));
        if let Some((value, _)) = formula.as_send().filter(|(_, to)| *to == address) {
            formula = Formula::assign(value.clone(), cell, formula.span);
        }
        edits.replace(line, vec![formula]);
    }
    edits.insert_after_loop(facts, index, vec![plain(Formula::send(held, address.clone(), span))]);
    Some(())
}

/// Whether the loop below a send sends to the same address, and reaches that cell in no other way.
fn can_promote(facts: &Facts, index: usize, start: usize) -> bool {
    let found = &facts.loops[index];
    let Some((_, address)) = facts.formula(start).as_send() else { return false };
    let homes = facts.points_to.homes(address);
    // A cell with a name costs no more than a work cell, unless its loop can then be carried.
    let gains = !address.is_direct_address() || found.parent.is_some();
    let is_updated = |line| facts.formula(line).as_send().is_some_and(|(_, to)| to == address);
    if homes.is_empty() || homes[0].is_private() || !gains || !found.body().any(is_updated) {
        return false;
    }
    let own = facts.effects(start..start + 1).writes;
    let may_reach = |other| facts.points_to.homes(other).into_iter().any(|home| own.touches(home));
    let is_plain = |line: usize| {
        let is_own = |other: &Expr| other == address && found.body().contains(&line);
        facts.formula(line).addresses().into_iter().all(|other| is_own(other) || !may_reach(other))
    };
    let writes = facts.effects(start..found.latch + 1).writes;
    !address.reads_input()
        && !writes.are_read_by(address, facts.points_to)
        && (start + 1..=found.latch).all(is_plain)
}
