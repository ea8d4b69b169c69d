//! Keeps an address that is a multiple of a counter in a *fixator*, a cell that steps with it.
//!
//! This is how the book's programs at the conditional level walk along an array (chapter III §8).

use super::edits::{Edits, improve_loops, plain};
use crate::address::program::{Expr, ExprKind, Formula, Name, Operator};
use crate::passes::analysis::{Counter, Facts};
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

fn reduce(facts: &Facts, index: usize, edits: &mut Edits) -> Option<()> {
    let found = &facts.loops[index];
    let counter =
        found.counter.as_ref().filter(|own| facts.points_to.kinds(&own.first).is_whole())?;
    let lines: Vec<_> = facts.own_lines(index).filter(|line| found.body().contains(line)).collect();
    let mut addresses: Vec<(&Expr, Expr)> = Vec::new();
    for &line in lines.iter().filter(|&&line| facts.is_certain(line, index)) {
        for address in facts.formula(line).addresses() {
            if addresses.len() < MOST_FIXATORS
                && addresses.iter().all(|(known, _)| *known != address)
            {
                addresses
                    .extend(stride(facts, index, counter, address).map(|stride| (address, stride)));
            }
        }
    }
    addresses.first()?;
    edits.claim(found.lines())?;

    let (mut starts, mut fixators) = (Vec::new(), Vec::<(&Expr, Name)>::new());
    for (address, stride) in addresses {
        let (cell, span) = (edits.names.fresh("φ"), address.span);
        edits.remarks.add(
            span,
            format_args!("kept in the fixator {}, which steps with the loop", &edits.names[cell]),
        );
        let mut first = address.clone();
        first.replace(&counter.element, &counter.first);
        starts.push(plain(Formula::assign(first, cell, span)));
        let next = Term(Expr::cell(cell, span)) + Term(stride);
        edits.insert_before(
            found.latch - 1,
            vec![plain(Formula::assign(next.0.spelled_like(address), cell, span))],
        );
        fixators.push((address, cell));
    }
    edits.insert_before_loop(facts, index, starts, true);
    for line in lines {
        let mut formula = facts.formula(line).clone();
        for &(address, cell) in &fixators {
            formula
                .expressions_mut(&mut |e, _| e.replace(address, &Expr::cell(cell, address.span)));
        }
        edits.replace(line, vec![formula]);
    }
    Some(())
}

/// What a pass adds to an address, if that is modest and saves a multiplication.
fn stride(facts: &Facts, index: usize, counter: &Counter, address: &Expr) -> Option<Expr> {
    let multiplies = address.any(|part| {
        matches!(part.kind, ExprKind::Binary { operator: Operator::Multiply, .. })
            && part.any(|factor| *factor == counter.element)
    });
    if !multiplies || !facts.points_to.kinds(address).is_exact() {
        return None;
    }
    let rate = rate(facts, index, counter, address)?;
    let stride = (rate.literal(counter.step) * rate).0;
    (facts.ranges().is_modest(&stride, Some(index)) && facts.points_to.kinds(&stride).is_whole())
        .then_some(stride)
}

/// How much a value grows when the counter grows by 1, if that is the same at every pass.
fn rate(facts: &Facts, index: usize, counter: &Counter, value: &Expr) -> Option<Term> {
    if *value == counter.element || facts.keeps(index, value) {
        return Some(Term(Expr::whole((*value == counter.element).into(), value.span)));
    }
    let ExprKind::Binary { operator, left, right, .. } = &value.kind else { return None };
    let rate = |operand| rate(facts, index, counter, operand);
    match operator {
        Operator::Add => Some(rate(left)? + rate(right)?),
        Operator::Subtract => Some(rate(left)? - rate(right)?),
        Operator::Multiply if facts.keeps(index, left) => {
            Some(rate(right)? * Term((**left).clone()))
        }
        Operator::Multiply if facts.keeps(index, right) => {
            Some(rate(left)? * Term((**right).clone()))
        }
        _ => None,
    }
}
