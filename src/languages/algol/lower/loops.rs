//! For statements (Revised Report, §4.6): a `Ц` where that means the same, and else jumps.

use std::slice;

use super::super::plan::Counter;
use super::super::tree::{Expr, ForElement, Infix, Statement};
use super::values::Form;
use super::{Lowering, Term};
use crate::address::build::{cell, cycle, stepping};
use crate::address::program::{Condition, Label, LoopSet, Relation, Until};
use crate::base::diagnostics::Span;

/// The heading of a `Ц`, and what it tells of its variable.
struct Cycle {
    set: LoopSet,
    counter: Option<Counter>,
}

/// Whether a step goes upwards, if it is a number other than 0.
fn is_upward(step: &Term) -> Option<bool> {
    step.as_number().map(|step| step.as_f64()).filter(|&step| step != 0.0).map(|step| step > 0.0)
}

/// `(V - C) × sign(B) ≤ 0`, with no arithmetic that could overflow.
fn goes_on(variable: &Term, step: &Term, last: &Term) -> Condition {
    let not_above = variable.clone().is(Relation::LessOrEqual, last);
    let not_below = variable.clone().is(Relation::GreaterOrEqual, last);
    let step_is = |relation| step.clone().is(relation, 0);
    match is_upward(step) {
        Some(true) => not_above,
        Some(false) => not_below,
        None => {
            let rises = step_is(Relation::Greater).and(not_above);
            let falls = step_is(Relation::Less).and(not_below);
            rises.or(falls).or(step_is(Relation::Equal))
        }
    }
}

impl<'t> Lowering<'_, 't> {
    pub(super) fn for_statement(
        &mut self,
        variable: &'t Expr,
        elements: &'t [ForElement],
        body: &'t Statement,
    ) {
        let [only] = elements else { return self.list(variable, elements, body) };
        match self.cycle(variable, only, body.span) {
            Some(cycle) => self.write_cycle(cycle, body),
            None => self.element_of_list(variable, only, &mut |this| this.statement(body)),
        }
    }

    /// The heading of a `Ц`, unless a pass needs more than one can hold.
    fn cycle(&mut self, variable: &'t Expr, element: &'t ForElement, body: Span) -> Option<Cycle> {
        let ForElement::Step { first, step, last } = element else { return None };
        let symbol = self.table.named_by(variable).filter(|_| self.has_plain_jumps())?;
        let (of, ranges) = (self.type_of(symbol), &self.plan.ranges);
        let (lines, [address, by, limit]) = self.capture_branch(|this| {
            [
                this.locate(variable),
                this.value_beside(step, variable),
                this.value_beside(last, variable),
            ]
        });
        let form = self.plan.sources[symbol].holds.form(of);
        let rounds = form != of.into() || (form == Form::Whole && by.form != Form::Whole);
        if rounds || !lines.is_empty() {
            return None;
        }
        let is_positive = || ranges.is_positive(step, &self.unit.counters).then_some(true);
        let (until, counter) = match is_upward(&by.term).or_else(is_positive) {
            Some(true) => (Until::Past(limit.term), ranges.counter(symbol, (first, last), body)),
            Some(false) => (Until::Past(limit.term), ranges.counter(symbol, (last, first), body)),
            None => (Until::Fails(goes_on(&cell(&address.term), &by.term, &limit.term)), None),
        };
        let set = stepping(self.typed(first, of).term, by.term, until, address.term);
        Some(Cycle { set, counter })
    }

    fn write_cycle(&mut self, Cycle { set, counter }: Cycle, body: &'t Statement) {
        let outer = self.unit.counters.len();
        self.unit.counters.extend(counter);
        let (scope, ()) = self.capture(|this| this.statement(body));
        self.unit.counters.truncate(outer);
        let is_one_line = matches!(&scope[..], [only] if only.labels.is_empty());
        let end = (!is_one_line).then(|| self.writer.fresh_label("done"));
        self.writer.formula(cycle(set, end));
        self.writer.append(scope);
        self.mark(end);
    }

    /// No line outside a `Ц` may jump into it, and a jump to its own label would not restart it.
    fn has_plain_jumps(&self) -> bool {
        let has_inside = |spans| self.writer.span.holds_any(spans);
        let is_labelled =
            self.writer.waiting_labels().iter().any(|it| self.table.is_label_at(it.span));
        let may_restart = is_labelled && has_inside(&self.table.gotos);
        !(may_restart || has_inside(&self.plan.calls.indirect_labels))
    }

    /// Each element says where the one copy of the body goes back to.
    fn list(&mut self, variable: &'t Expr, elements: &'t [ForElement], body: &'t Statement) {
        let stage = self.new_slot("stage");
        let (stage, mut resumptions) = (self.address(stage), Vec::<Label>::new());
        let (start, end) = (self.writer.fresh_label("body"), self.writer.fresh_label("done"));
        for element in elements {
            self.element_of_list(variable, element, &mut |this| {
                resumptions.push(this.writer.fresh_label("resume"));
                this.on_one_line(|this| {
                    this.writer.send(resumptions.len(), &stage);
                    this.writer.jump(start);
                });
                this.mark(resumptions[resumptions.len() - 1]);
            });
        }
        self.writer.jump(end);
        self.mark(start);
        self.statement(body);
        for (number, resumption) in (1..).zip(resumptions) {
            self.writer.jump_if(cell(&stage).is(Relation::Equal, number), resumption);
        }
        self.mark(end);
    }

    fn element_of_list(
        &mut self,
        variable: &'t Expr,
        element: &'t ForElement,
        body: &mut dyn FnMut(&mut Self),
    ) {
        let set = |this: &mut Self, value| {
            this.assign_expression(slice::from_ref(variable), value);
        };
        self.release_temporaries();
        match element {
            ForElement::Single(value) => {
                set(self, value);
                body(self);
            }
            ForElement::While { value, condition } => {
                let test = |this: &mut Self| {
                    set(this, value);
                    this.condition(condition)
                };
                self.repeat(test, body);
            }
            ForElement::Step { first, step, last } => {
                set(self, first);
                let test = |this: &mut Self| {
                    let mut values = Vec::new();
                    for part in [variable, last, step] {
                        this.gather(&mut values, |this| [this.value_beside(part, variable)]);
                    }
                    goes_on(&values[0].term, &values[2].term, &values[1].term)
                };
                self.repeat(test, |this| {
                    body(this);
                    this.advance(variable, step);
                });
            }
        }
    }

    fn advance(&mut self, variable: &'t Expr, step: &'t Expr) {
        self.release_temporaries();
        self.assign(slice::from_ref(variable), |this| {
            let [current, step] = this.operands(variable, step);
            this.arithmetic(current, Infix::Add, step)
        });
    }

    pub(super) fn repeat(
        &mut self,
        test: impl FnOnce(&mut Self) -> Condition,
        pass: impl FnOnce(&mut Self),
    ) {
        let (again, end) = (self.writer.fresh_label("again"), self.writer.fresh_label("done"));
        self.mark(again);
        let goes_on = test(self);
        self.writer.jump_if(goes_on.opposite(), end);
        pass(self);
        self.writer.jump(again);
        self.mark(end);
    }
}
