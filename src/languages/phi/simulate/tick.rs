//! One tick (Piskunov and others, §14.8–14.13).
//!
//! Every algorithm first decides what it would do, and sends its requests. Then each acts, unless
//! a request has reached it. No write takes effect before all have acted.

use std::fmt::{self, Write};

use super::logic::Word;
use super::{Done, Simulator, fault};
use crate::base::console::Failure;
use crate::base::diagnostics::Diagnostic;
use crate::languages::phi::model::{Action, Algorithm, Branch, Constraint, Field, StateId};

/// Where an algorithm stands.
pub struct Control {
    pub state: StateId,
    /// τ.
    pub clock: u64,
    pub plan: Plan,
    /// For each check.
    armed: Vec<bool>,
    /// The first of the entries that have been requested.
    pub pending: Option<usize>,
    /// For each state, the τ of its latest start.
    starts: Vec<Option<u64>>,
    /// The state of the latest tick.
    pub previous: StateId,
    /// Whether `СТОП` is the last thing that it did.
    pub has_stopped: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Plan {
    Freeze,
    Fire { check: usize, label: usize },
    Wait,
    Run,
}

impl Control {
    pub fn new(algorithm: &Algorithm) -> Self {
        Self {
            state: 0,
            clock: 0,
            plan: Plan::Freeze,
            armed: vec![false; algorithm.checks.len()],
            pending: None,
            starts: vec![None; algorithm.states.len()],
            previous: 0,
            has_stopped: false,
        }
    }

    /// Adds the deadlines that have passed while their operators are still to start.
    pub fn note_overdue(&self, algorithm: &Algorithm, report: &mut Diagnostic) {
        if self.has_stopped {
            return;
        }
        for (state, start) in algorithm.states.iter().zip(&self.starts) {
            for deadline in &state.deadlines {
                let has_passed =
                    self.elapsed(deadline).is_some_and(|ticks| ticks >= deadline.ticks);
                if has_passed && *start <= self.starts[deadline.since] {
                    report.related.push((deadline.span, "this deadline has passed".to_owned()));
                }
            }
        }
    }

    fn elapsed(&self, constraint: &Constraint) -> Option<u64> {
        Some(self.clock - self.starts[constraint.since]?)
    }
}

impl<'m> Simulator<'m, '_> {
    pub(super) fn tick(&mut self) -> Done {
        for (index, algorithm) in self.model.algorithms.iter().enumerate() {
            let plan = self.decide(index, algorithm);
            self.controls[index].plan = plan.map_err(|failure| self.dated(failure, index))?;
        }
        for (index, algorithm) in self.model.algorithms.iter().enumerate() {
            if self.controls[index].plan != Plan::Freeze {
                self.act(index, algorithm).map_err(|failure| self.dated(failure, index))?;
            }
        }
        self.store.commit();
        Ok(())
    }

    pub(super) fn request(&mut self, signal: usize) {
        for &(algorithm, entry) in &self.receivers[signal] {
            let pending = &mut self.controls[algorithm].pending;
            *pending = Some(pending.map_or(entry, |other| other.min(entry)));
        }
    }

    fn decide(&mut self, index: usize, algorithm: &Algorithm) -> Done<Plan> {
        if !self.store.is_one(algorithm.start) {
            return Ok(Plan::Freeze);
        }
        self.controls[index].clock += 1;
        let id = self.controls[index].state;
        let state = &algorithm.states[id];
        for &check in &state.watched_by {
            if self.controls[index].armed[check]
                && let label @ 1.. = self.select(&algorithm.checks[check].branch)?
            {
                return Ok(Plan::Fire { check, label });
            }
        }
        let control = &self.controls[index];
        if state.delays.iter().any(|it| control.elapsed(it).is_some_and(|ticks| ticks < it.ticks)) {
            return Ok(Plan::Wait);
        }
        for operator in algorithm.operators_of(id) {
            if let Action::Request(signal) = operator.action {
                self.request(signal);
            }
        }
        Ok(Plan::Run)
    }

    fn act(&mut self, index: usize, algorithm: &'m Algorithm) -> Done {
        let control = &mut self.controls[index];
        (control.previous, control.has_stopped) = (control.state, false);
        let (cause, next) = match (control.pending.take(), control.plan) {
            (Some(entry), _) => {
                control.armed.fill(false);
                let entry = algorithm.entries[entry];
                (&self.model.signals[entry.signal], entry.state)
            }
            (None, Plan::Fire { check, label }) => {
                control.armed[check] = false;
                let check = &algorithm.checks[check];
                (&check.label, check.branch.targets[label])
            }
            (None, Plan::Wait) => return self.trace(index, format_args!("waits for ")),
            (None, _) => {
                self.controls[index].state = self.run(index, algorithm)?;
                return self.trace(index, format_args!(""));
            }
        };
        let operators = algorithm.operators_of(std::mem::replace(&mut control.state, next));
        for field in operators.iter().flat_map(|operator| operator.action.destinations()) {
            self.value.fill(field.slice.width, |_| Word::UNKNOWN);
            self.assign(field);
        }
        self.trace(index, format_args!("{cause} interrupts "))
    }

    /// Executes the state in hand, and returns the next.
    fn run(&mut self, index: usize, algorithm: &Algorithm) -> Done<StateId> {
        let control = &mut self.controls[index];
        let (state, operators) =
            (&algorithm.states[control.state], algorithm.operators_of(control.state));
        for deadline in &state.deadlines {
            if let Some(late) = control.elapsed(deadline).filter(|&ticks| ticks > deadline.ticks) {
                let message = format!(
                    "the deadline is missed: {late} {} passed, not {} or fewer",
                    if late == 1 { "tick has" } else { "ticks have" },
                    deadline.ticks
                );
                let error = Diagnostic::error(operators[0].span, message);
                return Err(fault(error.with_related(deadline.span, "the deadline")));
            }
        }
        control.starts[control.state] = Some(control.clock);
        let mut next = control.state + 1;
        for operator in operators {
            match operator.action {
                Action::Transfer(ref source, ref destinations) => {
                    self.evaluate(source)?;
                    destinations.iter().for_each(|field| self.assign(field));
                }
                Action::Clear(ref destinations) => {
                    for field in destinations {
                        self.value.set_number(field.slice.width, 0);
                        self.assign(field);
                    }
                }
                Action::Jump(target) => next = target,
                Action::Request(_) => {}
                Action::Branch(ref branch) => next = branch.targets[self.branch(index, branch)?],
                Action::BeginCheck(check) => {
                    let branch = &algorithm.checks[check].branch;
                    let label = self.branch(index, branch)?;
                    (self.controls[index].armed[check], next) = (label == 0, branch.targets[label]);
                }
                Action::EndCheck(check) => self.controls[index].armed[check] = false,
                Action::Stop => {
                    self.store.write(self.store.place(algorithm.start)).set_number(1, 0);
                    self.controls[index].armed.fill(false);
                    (self.controls[index].has_stopped, next) = (true, 0);
                }
            }
        }
        Ok(next)
    }

    /// As [`Self::select`], for an operator. With no label to take, its state still ends the trace.
    #[inline]
    fn branch(&mut self, index: usize, Branch { source, .. }: &Branch) -> Done<usize> {
        self.evaluate(source)?;
        self.chosen(source).or_else(|failure| {
            self.assigned.clear();
            self.trace(index, format_args!("")).and(Err(failure))
        })
    }

    /// Gives a destination the value in hand.
    #[inline]
    fn assign(&mut self, field: &Field) {
        self.store.write(self.store.place(field.slice)).set_part(&self.value, 0, field.slice.width);
        if self.console.trace.is_some() {
            // A string takes any text.
            let _ = write!(self.assigned, "  [{} = {}]", field.name, self.value);
        }
    }

    #[inline]
    fn trace(&mut self, index: usize, verb: fmt::Arguments) -> Done {
        if self.console.trace.is_none() {
            return Ok(());
        }
        let caption = &self.model.algorithms[index].states[self.controls[index].previous].caption;
        let line = format!("{} {verb}{caption}{}\n", self.moment(index), self.assigned);
        self.assigned.clear();
        let mut trace = self.console.trace.iter_mut();
        Ok(trace.try_for_each(|trace| trace.write_all(line.as_bytes())).map_err(Failure::from)?)
    }

    /// Both clocks, and the algorithm if there are several.
    fn moment(&self, index: usize) -> String {
        let name = if self.controls.len() > 1 { format!("A{} ", index + 1) } else { String::new() };
        format!("t={} {name}τ={}", self.time, self.controls[index].clock)
    }

    #[cold]
    fn dated(&self, mut failure: Box<Failure>, index: usize) -> Box<Failure> {
        if let Failure::Program(error) = &mut *failure {
            error.notes.push(format!("at {}", self.moment(index)));
        }
        failure
    }
}
