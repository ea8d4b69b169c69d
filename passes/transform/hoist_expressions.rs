//! Computes the parts of formulas that are the same at every pass once, above the loop.
//!
//! A sum of whole numbers and addresses is regrouped, so that its fixed terms make one such part.

use super::edits::{Edits, improve_loops, plain};
use super::hoist_invariants::hoist_formulas;
use crate::address::program::{Expr, ExprKind, Formula, Name, Operator};
use crate::passes::analysis::{Facts, Linear};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "hoist-expressions",
    summary: "computes the fixed parts of formulas above their loop",
    removes: &[],
    run: Run::Remarking(|program, remarks| {
        improve_loops(program, remarks, |facts, index, edits| {
            hoist_formulas(facts, index, edits).or_else(|| hoist_parts(facts, index, edits))
        });
    }),
};

/// The values that one loop keeps in cells. A machine has few.
const MOST_CELLS: usize = 32;

/// A formula with more parts is left alone, which keeps the work linear.
const LARGEST: usize = 256;

fn hoist_parts(facts: &Facts, index: usize, edits: &mut Edits) -> Option<()> {
    let found = &facts.loops[index];
    let mut hoister = Hoister { facts, index, held: Vec::new() };
    let lines: Vec<_> = facts
        .own_lines(index)
        .filter(|&line| {
            facts.runs_in_every_pass(line, index) && facts.formula(line).size() <= LARGEST
        })
        .collect();
    let has_work = |&line: &usize| {
        let mut has_work = false;
        facts
            .formula(line)
            .expressions(&mut |e, _| has_work |= e.any(|part| hoister.split(part, line).is_some()));
        has_work
    };
    let lines: Vec<_> = lines.into_iter().filter(has_work).collect();
    lines.first()?;
    edits.claim(found.lines())?;
    for line in lines {
        let mut formula = facts.formula(line).clone();
        formula.expressions_mut(&mut |expression, _| hoister.rewrite(expression, line, edits));
        edits.replace(line, vec![formula]);
    }
    for may_fail in [false, true] {
        let held = hoister.held.iter().filter(|held| held.may_fail == may_fail);
        let sends: Vec<_> = held
            .map(|held| plain(Formula::assign(held.value.clone(), held.cell, held.value.span)))
            .collect();
        if !sends.is_empty() {
            edits.insert_before_loop(facts, index, sends, may_fail);
        }
    }
    Some(())
}

struct Held {
    value: Expr,
    cell: Name,
    may_fail: bool,
}

struct Hoister<'a> {
    facts: &'a Facts<'a>,
    index: usize,
    held: Vec<Held>,
}

impl Hoister<'_> {
    fn rewrite(&mut self, expression: &mut Expr, line: usize, edits: &mut Edits) {
        let Some((fixed, rest)) =
            self.split(expression, line).filter(|_| self.held.len() < MOST_CELLS)
        else {
            return expression.operands_mut(&mut |operand| self.rewrite(operand, line, edits));
        };
        let span = expression.span;
        edits.remarks.add(
            span,
            if rest.is_none() {
                "computed above the loop"
            } else {
                "its fixed terms are added above the loop"
            },
        );
        let may_fail = !self.is_test(line) && !self.is_modest(&fixed);
        let known = self.held.iter().find(|held| held.value == fixed && held.may_fail <= may_fail);
        let cell = known.map(|held| held.cell).unwrap_or_else(|| {
            let cell = edits.names.fresh("h");
            self.held.push(Held { value: fixed, cell, may_fail });
            cell
        });
        let held = Expr::cell(cell, span);
        *expression = match rest {
            Some((operator, rest)) => {
                Expr::binary(held, operator, rest, span).spelled_like(expression)
            }
            None => held,
        };
    }

    /// The test runs whenever the loop is entered, even if the scope does not.
    fn is_test(&self, line: usize) -> bool {
        line == self.facts.loops[self.index].head && self.facts.loops[self.index].done.is_some()
    }

    fn is_modest(&self, value: &Expr) -> bool {
        self.facts.ranges().is_modest(value, self.facts.loops[self.index].parent)
    }

    /// The part of an expression that can leave the loop, and what is then left to add or subtract.
    fn split(&self, value: &Expr, line: usize) -> Option<(Expr, Option<(Operator, Expr)>)> {
        let Self { facts, index, .. } = *self;
        if value.is_literal() || value.is_cell() {
            return None;
        }
        if facts.keeps(index, value) {
            let can_move =
                self.is_test(line) || facts.is_certain(line, index) || self.is_modest(value);
            return can_move.then(|| (value.clone(), None));
        }
        let ExprKind::Binary { operator: Operator::Add | Operator::Subtract, left, right, .. } =
            &value.kind
        else {
            return None;
        };
        let sum = Linear::of(value);
        let mut varying = sum.terms.iter().filter(|(term, _)| !facts.keeps(index, term));
        let (Some((term, factor @ (1 | -1))), None) = (varying.next(), varying.next()) else {
            return None;
        };
        let fixed = sum.without(term).1.to_expression(value.span).spelled_like(value);
        let addresses =
            sum.terms.iter().filter(|(term, _)| facts.points_to.kinds(term).may_be_address());
        let is_plain =
            matches!(addresses.map(|&(_, factor)| factor).collect::<Vec<_>>()[..], [] | [1]);
        let gains = !fixed.is_literal() && !fixed.is_cell() && **left != *term && **right != *term;
        let operator = if *factor > 0 { Operator::Add } else { Operator::Subtract };
        (gains && is_plain && facts.points_to.kinds(value).is_exact() && self.is_modest(&fixed))
            .then(|| (fixed, Some((operator, term.clone()))))
    }
}
