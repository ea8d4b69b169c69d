//! Intermediate results: work cells, choices among formulas, and tests for unknown bits.

use super::Lowering;
use super::place::{CELL, Store, Value};
use super::term::Term;
use crate::address::build::{either, send, when};
use crate::address::program::Relation::{Equal, NotEqual};
use crate::address::program::{Condition, Formula, Name};

impl Lowering<'_> {
    /// A number that is 0 only if the values have no unknown bit, unless they never have.
    pub(super) fn doubt(&mut self, values: &[Value]) -> Option<Term> {
        let unknown = values.iter().filter_map(|value| value.unknown.as_ref());
        unknown.map(|code| self.any_one(code)).reduce(|left, right| left.or(&right))
    }

    pub(super) fn require_known(&mut self, values: &[Value], message: &str) {
        if let Some(doubt) = self.doubt(values) {
            self.writer.fail_if(doubt.is(NotEqual, 0), message);
        }
    }

    pub(super) fn require_known_branch(&mut self, values: &[Value]) {
        if let Some(doubt) = self.doubt(values) {
            self.fail_branch(
                doubt.is(NotEqual, 0),
                "the branch is on a code that has unknown bits",
            );
        }
    }

    /// The trace shows the state whose branch fails.
    pub(super) fn fail_branch(&mut self, fault: Condition, message: &str) {
        let formulas = [self.last_line.clone(), self.writer.failure(message)].concat();
        self.writer.formula(when(fault, formulas));
    }

    /// The value, or in case of doubt one that is all unknown.
    pub(super) fn unless(&mut self, doubt: Option<Term>, value: Value, width: u32) -> Value {
        let Some(doubt) = doubt else { return value };
        let store = self.scratch(width, true);
        let known = match &store.unknown {
            Some(unknown) if value.bits == store.bits.code() => self.filling(false, unknown),
            _ => self.putting(&value, &store),
        };
        self.writer.formula(either(doubt.is(Equal, 0), known, self.clearing(&store, true)));
        store.value()
    }

    /// Runs the formulas for that one of some conditions which holds.
    pub(super) fn one_of(
        &mut self,
        conditions: Vec<Condition>,
        formulas: impl Fn(usize) -> Vec<Formula>,
    ) {
        if let [first, _] = &conditions[..]
            && !formulas(0).is_empty()
        {
            return self.writer.formula(either(first.clone(), formulas(0), formulas(1)));
        }
        let cases = conditions.into_iter().zip((0..).map(formulas));
        for (condition, formulas) in cases.filter(|(_, formulas)| !formulas.is_empty()) {
            self.writer.formula(when(condition, formulas));
        }
    }

    pub(super) fn either(&mut self, condition: Condition, upper: &Term, lower: &Term) -> Term {
        let cell = self.work_cell();
        self.writer.formula(either(condition, vec![send(upper, cell)], vec![send(lower, cell)]));
        Term::Cell(cell)
    }

    /// The same number, as one that is cheap to repeat.
    pub(super) fn keep(&mut self, number: Term) -> Term {
        let Term::Formula(formula) = number else { return number };
        let cell = self.work_cell();
        self.writer.send(formula, cell);
        Term::Cell(cell)
    }

    /// Room for a result. All wide ones share theirs.
    pub(super) fn scratch(&mut self, width: u32, has_unknown: bool) -> Store {
        if width <= CELL {
            return Store::named(self.work_cell(), width, has_unknown, self.writer.names);
        }
        let unknown = has_unknown.then(|| self.work_array("value_x", width));
        Store { bits: self.work_array("value", width), unknown }
    }

    pub(super) fn work_cell(&mut self) -> Name {
        self.work_cells += 1;
        self.writer.names.intern(&format!("work{}", self.work_cells))
    }
}
