//! The loop that makes the ticks, and the events that it applies.

use rustc_hash::FxHashSet;

use super::Lowering;
use super::place::{CELL, Value};
use super::term::{Term, ones};
use super::unit::Unit;
use crate::address::build::{cell, either, jump, send, when};
use crate::address::program::Relation::{Equal, Greater, Less};
use crate::address::program::{Condition, Formula, Name};
use crate::base::diagnostics::Span;
use crate::base::limits;
use crate::languages::phi::model::{Change, Event};

impl Lowering<'_> {
    pub(super) fn simulation(&mut self, units: &[Unit], events: &[Event]) {
        let [tick, write_words] = self.names(["tick", "write_words"]);
        let control = self.data.header.declarations.len();
        self.guard_inputs(units);
        self.next_tick(units, events);
        for variable in self.copied.clone() {
            self.make_copy(variable);
        }
        let may_be_frozen = units.len() > 1 || !events.is_empty();
        for unit in units.iter().filter(|unit| unit.has_two_phases) {
            self.enter(unit, may_be_frozen.then_some(unit.decided));
            self.writer.jump(cell(unit.state));
            self.writer.mark(unit.decided);
        }
        let end = if self.is_deferred.contains(&true) { write_words } else { tick };
        let ends: Vec<_> = units[1..].iter().map(|next| next.act).chain([end]).collect();
        for (unit, &end) in units.iter().zip(&ends) {
            self.declare_control(unit);
            self.act(unit, may_be_frozen.then_some(end));
        }
        self.data.heading(control, "Control");
        // Deferred writes are listed in the order in which a tick makes them.
        units.iter().for_each(|unit| self.checks(unit));
        units.iter().zip(ends).for_each(|(unit, end)| self.states(unit, units, end));
        self.writer.span = Span::NONE;
        if end != tick {
            self.writer.heading("The words that this tick has written");
            self.writer.mark(end);
            self.deferred.drain(..).for_each(|writing| self.writer.formula(writing));
            self.writer.jump(tick);
        }
        self.stimulus(units, events);
        self.outputs();
    }

    /// `--set` can put any number into a cell, and a binary code passes for a decimal one.
    fn guard_inputs(&mut self, units: &[Unit]) {
        let starts: FxHashSet<_> = units.iter().map(|unit| unit.algorithm.start.variable).collect();
        let variables = self.model.variables.iter().enumerate();
        let mut inputs = variables
            .filter(|(id, it)| it.is_input && it.width <= CELL && !starts.contains(id))
            .peekable();
        if inputs.peek().is_some() {
            self.writer.heading("The inputs fit their bits");
        }
        for (id, variable) in inputs {
            let input = self.variables[id].bits.cells.contents();
            let is_unfit = input.is(Less, 0).or(input.is(Greater, ones(variable.width) as i64));
            let message = "an input is set to a decimal number that does not fit its bits";
            self.writer.at(variable.span).fail_if(is_unfit, message);
        }
    }

    fn next_tick(&mut self, units: &[Unit], events: &[Event]) {
        let [tick, outputs, applied] = self.names(["tick", "outputs", "applied"]);
        let [t, due, next_events] = self.names(["t", "due", "events"]);
        let stopped =
            |unit: &Unit| self.store(unit.algorithm.start).value().bits.number().is(Equal, 0);
        // So many are refused anyway, and more would make too deep a tree.
        let is_idle = units.iter().take(limits::OPERATIONS).map(stopped).reduce(Condition::and);
        let is_idle = is_idle.expect("a description has an algorithm");
        self.writer.at(units[0].algorithm.span).heading("A tick");
        self.writer.mark(tick);
        let Some(first) = events.first() else {
            self.writer.jump_if(is_idle, outputs);
            if self.is_traced {
                self.data.header.fill(t, 0.into());
                self.writer.send(cell(t) + 1, t);
            }
            return;
        };
        let (first_due, first_events) = self.events_at(first.tick);
        self.data.preset([
            (t, 0.into()),
            (due, first_due.into()),
            (next_events, first_events.into()),
        ]);
        self.writer.formula(either(is_idle, vec![send(cell(due), t)], vec![send(cell(t) + 1, t)]));
        self.writer.jump_if(cell(t).is(Equal, 0), outputs);
        self.writer.jump_if(cell(t).is(Equal, cell(due)), cell(next_events));
        self.writer.mark(applied);
    }

    /// A tick, and the label of its events.
    fn events_at(&mut self, tick: u64) -> (i64, Name) {
        (tick as i64, self.writer.names.intern(&format!("at{tick}")))
    }

    fn has_clock(&self, unit: &Unit) -> bool {
        self.is_traced || unit.algorithm.states.iter().any(|state| state.is_timed)
    }

    fn declare_control(&mut self, unit: &Unit) {
        let mut zeros = Vec::new();
        zeros.extend(self.has_clock(unit).then_some(unit.clock));
        zeros.extend(unit.can_be_interrupted().then_some(unit.interrupted));
        zeros.extend((0..unit.algorithm.checks.len()).map(|check| unit.of_check(check).armed));
        zeros.extend(unit.entries.iter().map(|&(_, asked)| asked));
        let timed = unit.algorithm.states.iter().zip(&unit.states).filter(|(it, _)| it.is_timed);
        zeros.extend(timed.map(|(_, names)| names.began));
        let zeros = zeros.into_iter().map(|cell| (cell, 0.into()));
        self.data.preset([(unit.state, unit.states[0].label.into())].into_iter().chain(zeros));
    }

    fn skip_if_frozen(&mut self, unit: &Unit, past: Option<Name>) {
        self.writer.span = unit.algorithm.span;
        if let Some(past) = past {
            let start = self.old(unit.algorithm.start).value().bits.number();
            self.writer.jump_if(start.is(Equal, 0), past);
        }
    }

    /// The start of an algorithm's first phase.
    fn enter(&mut self, unit: &Unit, past: Option<Name>) {
        self.skip_if_frozen(unit, past);
        if self.has_clock(unit) {
            self.writer.send(cell(unit.clock) + 1, unit.clock);
        }
    }

    /// Answers the first request that waits, and goes to the current state.
    fn act(&mut self, unit: &Unit, past: Option<Name>) {
        if unit.number.is_some_and(|number| number > 1) {
            self.writer.mark(unit.act);
        }
        match unit.has_two_phases {
            true => self.skip_if_frozen(unit, past),
            false => self.enter(unit, past),
        }
        // The first has priority, and so the last word.
        for &(entry, asked) in unit.entries.iter().rev() {
            let mut formulas = self.interruption(unit, asked, &self.model.signals[entry.signal]);
            formulas.push(send(unit.states[entry.state].label, unit.resume));
            formulas.extend(unit.disarming());
            self.writer.formula(when(cell(asked).is(Equal, 1), formulas));
        }
        self.writer.jump(cell(if unit.has_two_phases { unit.action } else { unit.state }));
    }

    /// The formulas that make the requests for a signal.
    pub(super) fn requesting(units: &[Unit], signal: usize) -> impl Iterator<Item = Formula> {
        let entries = units.iter().flat_map(|unit| &unit.entries);
        entries.filter(move |(it, _)| it.signal == signal).map(|&(_, asked)| send(1, asked))
    }

    fn stimulus(&mut self, units: &[Unit], events: &[Event]) {
        let [due, next_events, applied] = self.names(["due", "events", "applied"]);
        if !events.is_empty() {
            self.writer.heading("The events of each tick that has any");
        }
        let mut ticks = events.chunk_by(|event, next| event.tick == next.tick).peekable();
        while let Some(tick) = ticks.next() {
            let (_, label) = self.events_at(tick[0].tick);
            self.writer.mark(label);
            for event in tick {
                let (store, bits) = match &event.change {
                    Change::Set(slice, bits) => (self.store(*slice), bits),
                    Change::Store(memory, address, bits) => {
                        (self.word(*memory, &Term::Number((*address).into())), bits)
                    }
                    Change::Request(signal) => {
                        Self::requesting(units, *signal).for_each(|it| self.writer.formula(it));
                        continue;
                    }
                };
                let value = Value::known(self.constant(bits));
                self.writer.line(self.putting(&value, &store));
            }
            let next = ticks.peek().map(|next| self.events_at(next[0].tick));
            self.writer.line(match next {
                Some((tick, label)) => {
                    vec![send(tick, due), send(label, next_events), jump(applied)]
                }
                None => vec![send(0, due), jump(applied)],
            });
        }
    }
}
