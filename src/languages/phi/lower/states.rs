//! A paragraph for each state, and a subprogram for each continuous check.

use super::place::{Code, Value};
use super::unit::Unit;
use super::{Lowering, hazards};
use crate::address::build::{call, cell, jump, send, when};
use crate::address::program::Relation::{Equal, Greater};
use crate::address::program::{Condition, Formula, FormulaKind, Name};
use crate::languages::phi::model::{Action, Field, Source, StateId};

impl Lowering<'_> {
    pub(super) fn checks(&mut self, unit: &Unit) {
        for (index, check) in unit.algorithm.checks.iter().enumerate() {
            self.writer.heading(&format!("The check {}, while it is armed", check.label));
            self.writer.at(check.branch.source.span).mark(unit.of_check(index).watch);
            let conditions = self.choices(&check.branch.source);
            let interruption = self.interruption(unit, unit.of_check(index).armed, &check.label);
            self.one_of(conditions, |choice| {
                match unit.states[check.branch.targets[choice]].label {
                    _ if choice == 0 => Vec::new(),
                    target => [interruption.clone(), vec![send(target, unit.resume)]].concat(),
                }
            });
            self.writer.formula(FormulaKind::Return);
        }
    }

    /// The formulas that clear the flag of a check or a request, and keep the current state from running.
    pub(super) fn interruption(&mut self, unit: &Unit, flag: Name, cause: &str) -> Vec<Formula> {
        let mut formulas = vec![send(0, flag), send(1, unit.interrupted)];
        if self.is_traced {
            formulas.push(send(self.text(&format!("{cause} interrupts ")), unit.cause));
        }
        formulas
    }

    /// `end` is where the tick goes on after this algorithm.
    pub(super) fn states(&mut self, unit: &Unit, units: &[Unit], end: Name) {
        for (index, state) in unit.algorithm.states.iter().enumerate() {
            self.writer.heading(&state.caption);
            self.writer
                .at(unit.algorithm.operators_of(index)[0].span)
                .mark(unit.states[index].label);
            self.decide(unit, units, index);
            self.state(unit, index, end);
        }
        if unit.can_be_interrupted() {
            self.writer.heading("After an interruption");
            self.writer.mark(unit.divert);
            let resuming = send(cell(unit.resume), unit.state);
            self.writer.line(vec![send(0, unit.interrupted), resuming, jump(end)]);
        }
    }

    /// Evaluates the checks, and makes the requests if the state is to run.
    fn decide(&mut self, unit: &Unit, units: &[Unit], state: StateId) {
        let mut goes_on = None;
        for &check in &unit.algorithm.states[state].watched_by {
            let is_armed = cell(unit.of_check(check).armed).is(Equal, 1);
            let watches = goes_on.into_iter().fold(is_armed, Condition::and);
            self.writer.formula(when(watches, vec![call(unit.of_check(check).watch, Vec::new())]));
            goes_on = Some(cell(unit.interrupted).is(Equal, 0));
        }
        let is_due = unit.waiting(state).map(Condition::negated);
        let runs = goes_on.into_iter().chain(is_due).reduce(Condition::and);
        for operator in unit.algorithm.operators_of(state) {
            let Action::Request(signal) = operator.action else { continue };
            for request in Self::requesting(units, signal) {
                self.writer.formula(match runs.clone() {
                    Some(runs) => when(runs, vec![request]),
                    None => request,
                });
            }
        }
        if unit.has_two_phases {
            self.writer.line(vec![send(unit.states[state].acts, unit.action), jump(unit.decided)]);
            self.writer.mark(unit.states[state].acts);
        }
    }

    fn state(&mut self, unit: &Unit, index: StateId, end: Name) {
        let (state, operators) =
            (&unit.algorithm.states[index], unit.algorithm.operators_of(index));
        let written: Vec<_> = operators.iter().flat_map(|it| it.action.destinations()).collect();
        if !state.watched_by.is_empty() || !unit.entries.is_empty() {
            let spoiling = written.iter().flat_map(|it| self.clearing(&self.store(it.slice), true));
            let mut formulas: Vec<_> = spoiling.collect();
            formulas.extend(
                self.trace(unit, Some(cell(unit.cause)), &state.caption, &written).concat(),
            );
            formulas.push(jump(unit.divert));
            self.writer.formula(when(cell(unit.interrupted).is(Equal, 1), formulas));
        }
        if let Some(waits) = unit.waiting(index) {
            let words = self.is_traced.then(|| self.text("waits for ").into());
            let mut formulas = self.trace(unit, words, &state.caption, &[]).concat();
            formulas.push(jump(end));
            self.writer.formula(when(waits, formulas));
        }
        for deadline in &state.deadlines {
            self.writer.fail_if(unit.elapsed(deadline, Greater), "the deadline is missed");
        }
        if state.is_timed {
            self.writer.send(cell(unit.clock), unit.states[index].began);
        }
        let copies = &hazards::between_operators(unit.algorithm, operators) - &self.copied;
        copies.iter().for_each(|&variable| self.make_copy(variable));
        self.copied.extend(&copies);
        self.last_line = self.trace(unit, None, &state.caption, &[]).concat();
        let mut last = Vec::new();
        for operator in operators {
            self.writer.span = operator.span;
            last.extend(self.operator(unit, &operator.action));
        }
        self.last_line.clear();
        copies.iter().for_each(|variable| _ = self.copied.remove(variable));
        self.writer.span = operators[0].span;
        self.trace(unit, None, &state.caption, &written)
            .into_iter()
            .for_each(|it| self.writer.line(it));
        if operators.iter().all(|it| unit.algorithm.targets(&it.action).is_none()) {
            last.push(unit.going_to(index + 1));
        }
        last.push(jump(end));
        self.writer.line(last);
    }

    /// Returns the formulas that may wait for the last line of the state.
    fn operator(&mut self, unit: &Unit, action: &Action) -> Vec<Formula> {
        match action {
            Action::Transfer(source, destinations) => self.transfer(source, destinations),
            Action::Clear(destinations) => {
                for destination in destinations {
                    self.writer.line(self.clearing(&self.store(destination.slice), false));
                }
            }
            Action::Jump(target) => return vec![unit.going_to(*target)],
            Action::Request(_) => {}
            Action::Branch(branch) => {
                let conditions = self.choices(&branch.source);
                self.one_of(conditions, |choice| vec![unit.going_to(branch.targets[choice])]);
            }
            Action::BeginCheck(check) => {
                let (branch, armed) =
                    (&unit.algorithm.checks[*check].branch, unit.of_check(*check).armed);
                let conditions = self.choices(&branch.source);
                self.one_of(conditions, |choice| {
                    vec![send(choice == 0, armed), unit.going_to(branch.targets[choice])]
                });
            }
            Action::EndCheck(check) => self.writer.send(0, unit.of_check(*check).armed),
            Action::Stop => {
                let stop = self.clearing(&self.store(unit.algorithm.start), false);
                return unit.disarming().chain(stop).chain([unit.going_to(0)]).collect();
            }
        }
        Vec::new()
    }

    fn transfer(&mut self, source: &Source, destinations: &[Field]) {
        let mut value = self.evaluate(source);
        let stores: Vec<_> = destinations.iter().map(|field| self.store(field.slice)).collect();
        if let Code::Wide(place) = &value.bits {
            // A routine must not move bits within one variable.
            if stores.iter().any(|store| store.bits.cells == place.cells) {
                let held = self.scratch(source.width, value.unknown.is_some());
                self.writer.line(self.putting(&value, &held));
                value = held.value();
            }
        } else if value.unknown.is_some() || stores.len() > 1 || !stores[0].bits.is_in_one_cell() {
            // One send may change what the next would read.
            let mut keep = |code: &Code| Code::Narrow(self.keep(code.number()));
            value = Value { bits: keep(&value.bits), unknown: value.unknown.as_ref().map(keep) };
        }
        stores.iter().for_each(|store| self.writer.line(self.putting(&value, store)));
    }
}
