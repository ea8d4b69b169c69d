//! The loop that makes the ticks, and the events that it applies.

use rustc_hash::FxHashSet;

use super::Lowering;
use super::place::{CELL, Value};
use super::term::{Term, ones};
use super::unit::Unit;
use crate::base::diagnostics::Span;
use crate::languages::phi::model::{Change, Event};

impl Lowering<'_> {
    pub(super) fn simulation(&mut self, units: &[Unit], events: &[Event]) {
        self.header.lines.heading("Control");
        self.guard_inputs(units);
        self.next_tick(units, events);
        for variable in self.copied.clone() {
            self.make_copy(variable);
        }
        let may_be_frozen = units.len() > 1 || !events.is_empty();
        for unit in units.iter().filter(|unit| unit.has_two_phases) {
            self.enter(unit, may_be_frozen.then(|| unit.own("decided")));
            self.text.line(format!("'{}", unit.own("state")));
            self.text.mark(&unit.own("decided"));
        }
        let end = if self.is_deferred.contains(&true) { "write_words" } else { "tick" };
        let mut ends: Vec<_> = units[1..].iter().map(|next| next.own("act")).collect();
        ends.push(end.to_owned());
        for (unit, end) in units.iter().zip(&ends) {
            self.declare_control(unit);
            self.act(unit, may_be_frozen.then(|| end.clone()));
        }
        // Deferred writes are listed in the order in which a tick makes them.
        units.iter().for_each(|unit| self.checks(unit));
        units.iter().zip(&ends).for_each(|(unit, end)| self.states(unit, units, end));
        self.text.at(Span::NONE);
        if end != "tick" {
            self.text.heading("The words that this tick has written");
            self.text.mark(end);
            self.deferred.iter().for_each(|line| self.text.line(line));
            self.text.line("tick");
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
            self.text.heading("The inputs fit their bits");
        }
        for (id, variable) in inputs {
            let (name, most) = (&self.variables[id].name, ones(variable.width));
            self.text.at(variable.span);
            self.text.fail_if(
                &format!("'{name} < 0 ∨ '{name} > {most}"),
                "an input is set to a decimal number that does not fit its bits",
            );
        }
    }

    fn next_tick(&mut self, units: &[Unit], events: &[Event]) {
        let stopped =
            |unit: &Unit| format!("{} = 0", self.store(unit.algorithm.start).value().bits.number());
        let is_idle = units.iter().map(stopped).collect::<Vec<_>>().join(" ∧ ");
        self.text.at(units[0].algorithm.span);
        self.text.heading("A tick");
        self.text.mark("tick");
        let Some(first) = events.first() else {
            self.text.line(format!("P{{{is_idle}}} outputs"));
            if self.is_traced {
                self.header.lines.line("'t = 0");
                self.text.line("'t + 1 ⇒ t");
            }
            return;
        };
        let due = first.tick;
        self.header.lines.line(format!("'t = 0; 'due = {due}; 'events = at{due}"));
        self.text.line(format!("P{{{is_idle}}} 'due ⇒ t ↓ 't + 1 ⇒ t"));
        self.text.line("P{'t = 0} outputs\nP{'t = 'due} 'events");
        self.text.mark("applied");
    }

    fn has_clock(&self, unit: &Unit) -> bool {
        self.is_traced || unit.algorithm.states.iter().any(|state| state.is_timed)
    }

    fn declare_control(&mut self, unit: &Unit) {
        let mut zeros = Vec::new();
        zeros.extend(self.has_clock(unit).then(|| unit.own("τ")));
        zeros.extend(unit.can_be_interrupted().then(|| unit.own("interrupted")));
        zeros.extend((0..unit.algorithm.checks.len()).map(|check| unit.of_check(check, "armed")));
        zeros.extend(unit.entries.iter().map(|(_, asked)| asked.clone()));
        let timed = unit.algorithm.states.iter().enumerate().filter(|(_, state)| state.is_timed);
        zeros.extend(timed.map(|(state, _)| unit.of_state(state, "began")));
        let zeros: String = zeros.iter().map(|cell| format!("; '{cell} = 0")).collect();
        self.header.lines.line(format!("'{} = {}{zeros}", unit.own("state"), unit.labels[0]));
    }

    fn skip_if_frozen(&mut self, unit: &Unit, past: Option<String>) {
        self.text.at(unit.algorithm.span);
        if let Some(past) = past {
            let start = self.old(unit.algorithm.start).value().bits.number();
            self.text.line(format!("P{{{start} = 0}} {past}"));
        }
    }

    /// The start of an algorithm's first phase.
    fn enter(&mut self, unit: &Unit, past: Option<String>) {
        self.skip_if_frozen(unit, past);
        if self.has_clock(unit) {
            self.text.line(format!("'{0} + 1 ⇒ {0}", unit.own("τ")));
        }
    }

    /// Answers the first request that waits, and goes to the current state.
    fn act(&mut self, unit: &Unit, past: Option<String>) {
        if unit.number.is_some_and(|number| number > 1) {
            self.text.mark(&unit.own("act"));
        }
        match unit.has_two_phases {
            true => self.skip_if_frozen(unit, past),
            false => self.enter(unit, past),
        }
        // The first has priority, and so the last word.
        for (entry, asked) in unit.entries.iter().rev() {
            let interruption = self.interruption(unit, &self.model.signals[entry.signal]);
            let target = format!("{} ⇒ {}", unit.labels[entry.state], unit.own("resume"));
            let formulas = [format!("0 ⇒ {asked}"), interruption, target].into_iter();
            let formulas: Vec<_> = formulas.chain(unit.disarming()).collect();
            self.text.line(format!("P{{'{asked} = 1}} {}", formulas.join("; ")));
        }
        self.text
            .line(format!("'{}", unit.own(if unit.has_two_phases { "action" } else { "state" })));
    }

    /// The formulas that make the requests for a signal.
    pub(super) fn requesting(units: &[Unit], signal: usize) -> Vec<String> {
        let entries = units.iter().flat_map(|unit| &unit.entries);
        entries.filter(|(it, _)| it.signal == signal).map(|(_, it)| format!("1 ⇒ {it}")).collect()
    }

    fn stimulus(&mut self, units: &[Unit], events: &[Event]) {
        if !events.is_empty() {
            self.text.heading("The events of each tick that has any");
        }
        let mut ticks = events.chunk_by(|event, next| event.tick == next.tick).peekable();
        while let Some(tick) = ticks.next() {
            self.text.mark(&format!("at{}", tick[0].tick));
            for event in tick {
                let (store, bits) = match &event.change {
                    Change::Set(slice, bits) => (self.store(*slice), bits),
                    Change::Store(memory, address, bits) => {
                        (self.word(*memory, &Term::Number((*address).into())), bits)
                    }
                    Change::Request(signal) => {
                        Self::requesting(units, *signal).iter().for_each(|it| self.text.line(it));
                        continue;
                    }
                };
                self.text.line(store.taking(&Value::known(self.header.constant(bits))));
            }
            self.text.line(match ticks.peek().map(|next| next[0].tick) {
                Some(next) => format!("{next} ⇒ due; at{next} ⇒ events; applied"),
                None => "0 ⇒ due; applied".to_owned(),
            });
        }
    }
}
