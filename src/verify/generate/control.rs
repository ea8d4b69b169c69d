//! Predicates, jumps and subprograms. Every jump goes forward, so that only loops repeat.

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
                let (first, second, condition) = (self.label(), self.label(), self.condition());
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
        self.line(format!("П {callee} {{{number} mod 3, {address}}}"));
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
