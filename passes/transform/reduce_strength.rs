//! Keeps an address that is a multiple of a counter in a *fixator*, a cell that steps with it.
//! ```text --to free --passes reduce-strength
//! Ц{1 (1) 9 ⇒ i}  │ a ⊕ 10 ⊗ 1 ⇒ φ1
//! 1 ⇒ a ⊕ 10 ⊗ 'i │ Ц{1 (1) 9 ⇒ i} done1
//!                 │ 1 ⇒ 'φ1
//!                 │ 'φ1 ⊕ 10 ⇒ φ1
//!                 │ done1 ...
//! ```
//! This is how the book's programs at the conditional level walk along an array (chapter III §8).

use super::edits::{Edits, improve_loops};
use crate::address::program::{Expr, ExprKind, Formula, Line, Name, Operator};
use crate::passes::analysis::{Counter, Facts, LoopId};
use crate::passes::lower::Term;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "reduce-strength",
    summary: "steps an address along with the counter, in place of multiplying",
    removes: &[],
    run: Run::Remarking(|program, remarks| improve_loops(program, remarks, reduce)),
};

/// The fixators of one loop. A machine has few cells.
const MOST_FIXATORS: usize = 8;

fn reduce(facts: &Facts, id: LoopId, edits: &mut Edits) {
    let found = &facts.loops[id];
    let Some(counter) = &found.counter else { return };
    if !facts.points_to.kinds(&counter.first).is_whole() {
        return;
    }
    let lines: Vec<_> = facts.own_lines(id).filter(|line| found.body().contains(line)).collect();
    let mut addresses: Vec<(&Expr, Expr)> = Vec::new();
    for &line in lines.iter().filter(|&&line| facts.must_execute(line, id)) {
        for address in facts.formula(line).addresses() {
            if addresses.len() < MOST_FIXATORS
                && addresses.iter().all(|(known, _)| *known != address)
                && let Some(stride) = stride(facts, id, counter, address)
            {
                addresses.push((address, stride));
            }
        }
    }
    if addresses.is_empty() || !edits.claim(found.lines()) {
        return;
    }

    let (mut starts, mut fixators) = (Vec::new(), Vec::<(&Expr, Name)>::new());
    for (address, stride) in addresses {
        let (cell, span) = (edits.names.fresh("φ"), address.span);
        let name = &edits.names[cell];
        edits
            .remarks
            .add(span, format_args!("kept in the fixator {name}, which steps with the loop"));
        let mut first = address.clone();
        first.replace(&counter.element, &counter.first);
        starts.push(Line::from(Formula::assign(first, cell, span)));
        let next = (Term(Expr::cell(cell, span)) + Term(stride)).0.spelled_like(address);
        edits.insert_before(found.latch - 1, vec![Line::from(Formula::assign(next, cell, span))]);
        fixators.push((address, cell));
    }
    edits.insert_in_preheader(facts, id, starts, true);
    for line in lines {
        let mut formula = facts.formula(line).clone();
        for &(address, cell) in &fixators {
            formula.replace(address, &Expr::cell(cell, address.span));
        }
        edits.replace(line, vec![formula]);
    }
}

/// What a pass adds to an address, if that is speculatable and saves a multiplication.
fn stride(facts: &Facts, id: LoopId, counter: &Counter, address: &Expr) -> Option<Expr> {
    let multiplies = address.any(|part| {
        matches!(part.kind, ExprKind::Binary { operator: Operator::Multiply, .. })
            && part.any(|factor| *factor == counter.element)
    });
    if !multiplies || !facts.points_to.kinds(address).is_exact() {
        return None;
    }
    let rate = rate(facts, id, counter, address)?;
    let stride = (rate.literal(counter.step) * rate).0;
    (facts.ranges().is_speculatable(&stride, Some(id)) && facts.points_to.kinds(&stride).is_whole())
        .then_some(stride)
}

/// How much a value grows when the counter grows by 1, if that is the same at every pass.
fn rate(facts: &Facts, id: LoopId, counter: &Counter, value: &Expr) -> Option<Term> {
    if *value == counter.element || facts.is_invariant(id, value) {
        return Some(Term(Expr::whole((*value == counter.element).into(), value.span)));
    }
    let ExprKind::Binary { operator, left, right, .. } = &value.kind else { return None };
    let rate = |operand| rate(facts, id, counter, operand);
    match operator {
        Operator::Add => Some(rate(left)? + rate(right)?),
        Operator::Subtract => Some(rate(left)? - rate(right)?),
        Operator::Multiply if facts.is_invariant(id, left) => {
            Some(rate(right)? * Term((**left).clone()))
        }
        Operator::Multiply if facts.is_invariant(id, right) => {
            Some(rate(left)? * Term((**right).clone()))
        }
        _ => None,
    }
}
