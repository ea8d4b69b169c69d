//! The ports, the registers, and what they hold after a reset.

use std::collections::BTreeMap;

use super::expressions::{constant, range};
use super::names::own;
use super::page::Page;
use super::{Module, Role};
use crate::languages::phi::model::{Algorithm, Slice, StateId};

/// A register of the control, which a reset clears.
struct Control {
    name: String,
    width: u32,
    purpose: String,
}

impl Module<'_> {
    pub(super) fn declare(&self, page: &mut Page) {
        let mut is_port = vec![false; self.roles.len()];
        for (field, port) in self.model.outputs.iter().zip(&self.names.outputs) {
            is_port[field.slice.variable] |= *port == self.names.variables[field.slice.variable];
        }
        self.ports(page, &is_port);
        self.variables(page, &is_port);
        self.memories(page);
        for (index, states) in self.names.states.iter().enumerate() {
            let width = bits_for(states.len() as u64 - 1);
            page.gap();
            for (number, state) in states.iter().enumerate() {
                page.line(format!("localparam {}{state} = {width}'d{number};", range(width)));
            }
            page.line(format!("reg {}{};", range(width), own(self.model, index, "state")));
            for Control { name, width, purpose } in self.controls(index) {
                page.line(format!("reg {}{name};  // {purpose}", range(width)));
            }
        }
        let mut sources = self.model.algorithms.iter().flat_map(Algorithm::sources);
        if sources.any(|source| self.needs_doubt(source)) {
            page.gap();
            page.line("// 0 in hardware. In a simulation it is x if its argument is.");
            page.open("function doubt(input parity);");
            page.line("doubt = parity ^ parity;");
            page.close("endfunction");
        }
    }

    fn ports(&self, page: &mut Page, is_port: &[bool]) {
        page.open(format!("module {} (", self.name));
        page.line("input wire clock,");
        page.line("input wire reset,  // synchronous");
        for (index, variable) in self.model.variables.iter().enumerate() {
            let (name, range) = (&self.names.variables[index], range(variable.width));
            let original = original(name, &variable.name);
            match self.roles[index] {
                Role::Input => page.line(format!("input wire {range}{name},{original}")),
                Role::Loaded => {
                    page.line(format!("input wire {range}{name}_in,{original}"));
                    page.line(format!(
                        "input wire {range}{name}_load,  // a 1 takes that bit from {name}_in"
                    ));
                }
                Role::Register => {}
            }
        }
        for signal in (0..self.is_entry.len()).filter(|&signal| self.is_entry[signal]) {
            page.line(format!(
                "input wire {},  // НА {}",
                self.names.signals[signal], self.model.signals[signal]
            ));
        }
        for (index, variable) in
            self.model.variables.iter().enumerate().filter(|(at, _)| is_port[*at])
        {
            let kind = if self.roles[index] == Role::Register { "reg" } else { "wire" };
            let name = &self.names.variables[index];
            page.line(format!(
                "output {kind} {}{name},{}",
                range(variable.width),
                original(name, &variable.name)
            ));
        }
        for (port, field) in &self.names.taps {
            page.line(format!(
                "output wire {}{port},{}",
                range(field.slice.width),
                original(port, &field.name)
            ));
        }
        for signal in self.outgoing() {
            page.line(format!(
                "output reg {},  // 1 for a tick after НА {}",
                self.names.signals[signal], self.model.signals[signal]
            ));
        }
        page.line("output wire running,  // some start signal is 1");
        page.line("output reg fault  // a run-time error, which stops the unit until a reset");
        page.between(");");
    }

    fn variables(&self, page: &mut Page, is_port: &[bool]) {
        for (index, variable) in self.model.variables.iter().enumerate() {
            let (name, range) = (&self.names.variables[index], range(variable.width));
            match self.roles[index] {
                Role::Register if !is_port[index] => {
                    page.line(format!("reg {range}{name};{}", original(name, &variable.name)));
                }
                Role::Loaded => {
                    let net =
                        if is_port[index] { "assign ".to_owned() } else { format!("wire {range}") };
                    page.line(format!("reg {range}{name}_held;"));
                    page.line(format!(
                        "{net}{name} = ({name}_load & {name}_in) | (~{name}_load & {name}_held);"
                    ));
                }
                _ => {}
            }
        }
        for (port, field) in &self.names.taps {
            page.line(format!("assign {port} = {};", self.read(field.slice)));
        }
        let starts: Vec<_> = self.model.algorithms.iter().map(|it| self.read(it.start)).collect();
        page.line(format!("assign running = {};", starts.join(" | ")));
    }

    fn memories(&self, page: &mut Page) {
        for (memory, name) in self.model.memories.iter().zip(&self.names.memories) {
            let words = 1u32 << memory.address_width;
            page.gap();
            page.line(format!(
                "reg {}{name} [0:{}];{}",
                range(memory.width),
                words - 1,
                original(name, &memory.name)
            ));
            page.open(format!("initial begin : {name}_contents"));
            page.line("integer address;");
            page.line(format!(
                "for (address = 0; address < {words}; address = address + 1) {name}[address] = 0;"
            ));
            for (address, word) in &memory.initial {
                page.line(format!("{name}['o{address:o}] = {};", constant(word)));
            }
            page.close("end");
        }
    }

    pub(super) fn reset(&self, page: &mut Page) {
        for (variable, own) in self.model.variables.iter().enumerate() {
            if self.roles[variable] != Role::Input {
                let register = self.written(Slice { variable, first: 0, width: own.width });
                page.line(format!("{register} <= {};", constant(&own.initial)));
            }
        }
        for (index, states) in self.names.states.iter().enumerate() {
            page.line(format!("{} <= {};", own(self.model, index, "state"), states[0]));
            self.controls(index).iter().for_each(|it| page.line(format!("{} <= 0;", it.name)));
        }
        self.outgoing()
            .for_each(|signal| page.line(format!("{} <= 0;", self.names.signals[signal])));
        page.line("fault <= 0;");
    }

    fn controls(&self, index: usize) -> Vec<Control> {
        let algorithm = &self.model.algorithms[index];
        let checks = algorithm.checks.iter().enumerate().map(|(check, it)| Control {
            name: self.armed(index, check),
            width: 1,
            purpose: format!("the check {} is on", it.label),
        });
        let entries = algorithm.entries.iter().map(|entry| Control {
            name: format!("{}_held", self.asked(index, entry.signal)),
            width: 1,
            purpose: "a request that came while the algorithm was frozen".to_owned(),
        });
        let timers = timers(algorithm).into_iter().map(|(state, most)| Control {
            name: self.timer(index, state),
            width: bits_for(most),
            purpose: format!("ticks since it started, up to {most}; 0 until it has"),
        });
        checks.chain(entries).chain(timers).collect()
    }

    pub(super) fn armed(&self, index: usize, check: usize) -> String {
        let algorithm = &self.model.algorithms[index];
        let state = algorithm.operators[algorithm.checks[check].operator].state;
        format!("{}_armed", self.names.states[index][state])
    }

    pub(super) fn asked(&self, index: usize, signal: usize) -> String {
        format!("{}_{}", own(self.model, index, "will"), self.names.signals[signal])
    }

    pub(super) fn timer(&self, index: usize, state: StateId) -> String {
        format!("since_{}", self.names.states[index][state])
    }
}

/// The states that constraints count from, each with a count that is past them all.
pub fn timers(algorithm: &Algorithm) -> BTreeMap<StateId, u64> {
    let mut timers = BTreeMap::new();
    for constraint in algorithm.states.iter().flat_map(|it| it.delays.iter().chain(&it.deadlines)) {
        let most = timers.entry(constraint.since).or_default();
        *most = (constraint.ticks + 1).max(*most);
    }
    timers
}

pub fn bits_for(largest: u64) -> u32 {
    largest.max(1).ilog2() + 1
}

/// A comment with a name as the description spells it, if that differs.
fn original(name: &str, spelling: &str) -> String {
    if name == spelling { String::new() } else { format!("  // {spelling}") }
}
