//! Computes the parts of formulas that are the same at every pass once, above the loop.
//! ```text --to free --passes hoist-expressions
//! n = 3              │ n + 1 ⇒ h1
//! Ц{1 (1) n + 1 ⇒ k} │ v ⊖ 1 ⇒ h2
//! 'k ⇒ v ⊕ 'k ⊖ 1    │ Ц{1 (1) 'h1 ⇒ k}
//!                    │ 'k ⇒ 'h2 ⊕ 'k
//! ```
//! A sum of whole numbers and addresses is regrouped, so that its fixed terms make one such part.

use super::edits::{Edits, improve_loops};
use super::hoist_invariants::hoist_formulas;
use crate::address::program::{Expr, ExprKind, Formula, Line, Name, Operator};
use crate::passes::analysis::{Facts, LineId, Linear, LoopId};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "hoist-expressions",
    summary: "computes the fixed parts of formulas above their loop",
    removes: &[],
    run: Run::Remarking(|program, remarks| {
        improve_loops(program, remarks, |facts, id, edits| {
            if !hoist_formulas(facts, id, edits) {
                hoist_parts(facts, id, edits);
            }
        });
    }),
};

/// The values that one loop keeps in cells. A machine has few.
const MOST_CELLS: usize = 32;

/// A formula with more parts is left alone, which keeps the work linear.
const LARGEST: usize = 256;

fn hoist_parts(facts: &Facts, id: LoopId, edits: &mut Edits) {
    let mut hoister = Hoister { facts, id, held: Vec::new() };
    let lines: Vec<_> = facts.own_lines(id).filter(|&line| hoister.has_work(line)).collect();
    if lines.is_empty() || !edits.claim(facts.loops[id].lines()) {
        return;
    }
    for line in lines {
        let mut formula = facts.formula(line).clone();
        formula.expressions_mut(&mut |expression, _| hoister.rewrite(expression, line, edits));
        edits.replace(line, vec![formula]);
    }
    for may_trap in [false, true] {
        let held = hoister.held.iter().filter(|held| held.may_trap == may_trap);
        let send = |held: &Held| {
            Line::from(Formula::assign(held.value.clone(), held.cell, held.value.span))
        };
        edits.insert_in_preheader(facts, id, held.map(send).collect(), may_trap);
    }
}

struct Held {
    value: Expr,
    cell: Name,
    may_trap: bool,
}

struct Hoister<'a> {
    facts: &'a Facts<'a>,
    id: LoopId,
    held: Vec<Held>,
}

impl Hoister<'_> {
    fn has_work(&self, line: LineId) -> bool {
        let (formula, mut has_work) = (self.facts.formula(line), false);
        if self.facts.runs_in_every_pass(line, self.id) && formula.size() <= LARGEST {
            let can_move = |part: &Expr| self.split(part, line).is_some();
            formula.expressions(&mut |expression, _| has_work |= expression.any(can_move));
        }
        has_work
    }

    fn rewrite(&mut self, expression: &mut Expr, line: LineId, edits: &mut Edits) {
        let Some((fixed, rest)) =
            self.split(expression, line).filter(|_| self.held.len() < MOST_CELLS)
        else {
            return expression.operands_mut(&mut |operand| self.rewrite(operand, line, edits));
        };
        let span = expression.span;
        let done = if rest.is_none() { "computed" } else { "its fixed terms are added" };
        edits.remarks.add(span, format_args!("{done} above the loop"));
        let may_trap = !self.is_test(line) && !self.is_speculatable(&fixed);
        let known = self.held.iter().find(|held| held.value == fixed && held.may_trap <= may_trap);
        let cell = known.map(|held| held.cell).unwrap_or_else(|| {
            let cell = edits.names.fresh("h");
            self.held.push(Held { value: fixed, cell, may_trap });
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
    fn is_test(&self, line: LineId) -> bool {
        line == self.facts.loops[self.id].header && self.facts.loops[self.id].done.is_some()
    }

    fn is_speculatable(&self, value: &Expr) -> bool {
        self.facts.ranges().is_speculatable(value, self.facts.loops[self.id].parent)
    }

    /// The part of an expression that can leave the loop, and what is then left to add or subtract.
    fn split(&self, value: &Expr, line: LineId) -> Option<(Expr, Option<(Operator, Expr)>)> {
        let Self { facts, id, .. } = *self;
        if value.is_literal() || value.is_cell() {
            return None;
        }
        if facts.is_invariant(id, value) {
            let can_move =
                self.is_test(line) || facts.must_execute(line, id) || self.is_speculatable(value);
            return can_move.then(|| (value.clone(), None));
        }
        let ExprKind::Binary { operator: Operator::Add | Operator::Subtract, left, right, .. } =
            &value.kind
        else {
            return None;
        };
        let sum = Linear::of(value);
        let mut varying = sum.terms.iter().filter(|(term, _)| !facts.is_invariant(id, term));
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
        (gains
            && is_plain
            && facts.points_to.kinds(value).is_exact()
            && self.is_speculatable(&fixed))
        .then(|| (fixed, Some((operator, term.clone()))))
    }
}
