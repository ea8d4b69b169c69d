//! Builds a value up in a work cell, and sends it to its place once, after the loop.
//! ```text --to free --passes promote-cells
//! 0 ⇒ b ⊕ 1                    │ 0 ⇒ t1
//! Ц{0 (1) 2 ⇒ j}               │ Ц{0 (1) 2 ⇒ j}
//! '(b ⊕ 1) + '(a ⊕ 'j) ⇒ b ⊕ 1 │ 't1 + '(a ⊕ 'j) ⇒ t1
//!                              │ 't1 ⇒ b ⊕ 1
//! ```
//! The loop must reach that place in no other way. The other loop transformations follow only private
//! cells, so this also lets them see a sum that is kept in an element of an array, or in a result.

use super::edits::{Edits, improve_loops};
use crate::address::program::{Expr, Formula, Line};
use crate::passes::analysis::{Facts, LineId, LoopId, Stretch};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "promote-cells",
    summary: "builds a value up in a work cell, and stores it after the loop",
    removes: &[],
    run: Run::Remarking(|program, remarks| improve_loops(program, remarks, promote)),
};

fn promote(facts: &Facts, id: LoopId, edits: &mut Edits) {
    let found = &facts.loops[id];
    if found.done.is_none() || !found.exits.is_empty() {
        return;
    }
    let sends = facts.items_above(found.lines().start).take_while(|item| item.len() == 1);
    let start = sends.map(|item| item.start).find(|&line| can_promote(facts, id, line));
    let Some((start, Some((first, address)))) = start.map(|line| (line, facts.send(line))) else {
        return;
    };
    if !edits.claim(start..found.latch + 1) {
        return;
    }
    let span = facts.formula(start).span;
    let cell = edits.names.fresh("t");
    let (stored, held) = (address.clone().contents(), Expr::cell(cell, span));
    edits
        .remarks
        .add(span, format_args!("built up in {}, and stored after the loop", &edits.names[cell]));
    edits.replace(start, vec![Formula::assign(first.clone(), cell, span)]);
    for line in found.body().iter() {
        let mut formula = facts.formula(line).clone();
        formula.replace(&stored, &held);
        if let Some((value, _)) = formula.as_send().filter(|(_, to)| *to == address) {
            formula = Formula::assign(value.clone(), cell, formula.span);
        }
        edits.replace(line, vec![formula]);
    }
    edits.insert_at_exit(facts, id, vec![Line::from(Formula::send(held, address.clone(), span))]);
}

/// Whether the loop below a send sends to the same address, and reaches that cell in no other way.
fn can_promote(facts: &Facts, id: LoopId, start: LineId) -> bool {
    let found = &facts.loops[id];
    let Some((_, address)) = facts.send(start) else { return false };
    let locations = facts.points_to.locations(address);
    // A cell with a name costs no more than a work cell, unless its loop can then be carried.
    let gains = !address.is_direct_address() || found.parent.is_some();
    let is_updated = |line| facts.send(line).is_some_and(|(_, to)| to == address);
    if locations.is_empty()
        || locations[0].is_private()
        || !gains
        || !found.body().iter().any(is_updated)
    {
        return false;
    }
    let own = facts.effects(start..start + 1).writes;
    let may_reach = |other| own.may_be_at(other, facts.points_to);
    let is_plain = |line: LineId| {
        let is_own = |other: &Expr| other == address && found.body().contains(&line);
        facts.formula(line).addresses().into_iter().all(|other| is_own(other) || !may_reach(other))
    };
    let writes = facts.effects(start..found.latch + 1).writes;
    !address.reads_input()
        && !writes.are_read_by(address, facts.points_to)
        && (start + 1..found.latch + 1).iter().all(is_plain)
}
