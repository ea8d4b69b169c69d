//! Predicates, jumps and subprograms. A jump goes back only while some count lasts.

use super::{Generator, SUBPROGRAMS};

impl Generator {
    pub(super) fn branch(&mut self) {
        let condition = self.condition();
        let line = match self.random.u8(..4) {
            0 => format!("P{{{condition}}} {}", self.simple()),
            1 => format!("P{{{condition}}} {} ↓ {}", self.simple(), self.simple()),
            _ => {
                let end = self.label();
                self.line(format!("P{{{condition}}} {end}"));
                self.block();
                format!("{end} ...")
            }
        };
        self.line(line);
    }

    pub(super) fn leave(&mut self) {
        let (condition, exit) = (self.condition(), self.pick(&self.exits.clone()));
        self.line(format!("P{{{condition}}} {exit}"));
    }

    /// Lines that run again, by either of two jumps back.
    pub(super) fn retry(&mut self) {
        let (again, times) = (self.label(), self.random.u8(1..=2));
        let fuel = again.replace('M', "fuel");
        self.line(format!("{times} ⇒ {fuel}"));
        self.mark(&again);
        for _ in 0..2 {
            self.statement();
            let also = if self.chance(60) {
                format!(" ∧ ({})", self.condition())
            } else {
                String::new()
            };
            self.line(format!("P{{'{fuel} > 0{also}}} '{fuel} - 1 ⇒ {fuel}; {again}"));
        }
    }

    /// States that name their successors in a cell. Some are named only by those that never run.
    pub(super) fn dispatch(&mut self) {
        let (again, end) = (self.label(), self.label());
        let cell = again.replace('M', "state");
        let mut chains = Vec::new();
        for length in [self.random.usize(..6), self.random.usize(1..3)] {
            let mut states: Vec<_> = (0..length).map(|_| self.label()).collect();
            if let Some(state) = states.last_mut().filter(|_| self.chance(40)) {
                *state = (5000 + self.labels).to_string();
            }
            states.push(end.clone());
            chains.push(states);
        }
        self.line(format!("{} ⇒ {cell}", chains[1][0]));
        self.line(format!("{again} ... '{cell}"));
        self.line(format!("{} ⇒ {cell}; {again}", chains[0][0]));
        for pair in chains.iter().flat_map(|states| states.windows(2)) {
            let formula = self.simple();
            self.line(format!("{} ... {formula}; {} ⇒ {cell}; {again}", pair[0], pair[1]));
        }
        self.mark(&end);
    }

    /// Two ways, chosen by a label in a cell, by a number or by a compound label.
    pub(super) fn computed_jump(&mut self) {
        let end = self.label();
        let ways = match self.random.u8(..4) {
            0 => {
                let (first, choice) = (1000 + 2 * self.labels, self.whole(1));
                self.line(format!("{first} + {choice} mod 2"));
                [first.to_string(), (first + 1).to_string()]
            }
            1 => {
                let choice = self.whole(0);
                self.line(format!("{end}∘({choice} mod 2)"));
                [format!("{end}∘0"), format!("{end}∘1")]
            }
            _ => {
                let first = self.label() + self.pick(&["", "", " again"]).as_str();
                let (second, condition) = (self.label(), self.condition());
                let other = match self.exits.clone() {
                    exits if !exits.is_empty() && self.chance(40) => self.pick(&exits),
                    _ => second.clone(),
                };
                self.line(format!("P{{{condition}}} {first} ⇒ way ↓ {other} ⇒ way"));
                self.simple_line();
                self.line("'way");
                [first, second]
            }
        };
        self.mark(&ways[0]);
        self.statement();
        if self.chance(70) {
            self.line(&end);
        }
        self.mark(&ways[1]);
        self.statement();
        self.mark(&end);
    }

    pub(super) fn call(&mut self) {
        let callees = &SUBPROGRAMS[self.routine.map_or(0, |index| index + 1)..];
        if callees.is_empty() {
            return self.simple_line();
        }
        let mut callee = self.pick(callees);
        if self.uses.jumps && self.chance(30) {
            let (condition, other) = (self.condition(), self.pick(callees));
            self.line(format!("P{{{condition}}} {callee} ⇒ callee ↓ {other} ⇒ callee"));
            callee = "'callee".to_owned();
        }
        let (number, address) = (self.whole(0), self.place());
        let guard = self.guard(20);
        self.line(format!("{guard}П {callee} {{{number} mod 3, {address}}}"));
    }

    /// Takes a number below 3, which bounds its recursion, and the address of a whole number.
    pub(super) fn subprogram(&mut self, index: usize) {
        let name = SUBPROGRAMS[index];
        let (binding, out) = if self.chance(50) { ("→", "out") } else { ("⇒", "'out") };
        self.line(format!("{name} ... ∅ → arg, ∅ {binding} out"));
        (self.routine, self.room) = (Some(index), self.random.usize(..3));
        if self.chance(35) {
            self.line("P{arg ≤ 0} Я");
            self.simple_line();
            self.line(format!("П {name} {{arg - 1, {out}}}"));
        }
        while self.room > 0 {
            self.statement();
        }
        let value = self.whole(1);
        self.line(format!("'{out} + {value} ⇒ {out}; Я"));
    }
}
