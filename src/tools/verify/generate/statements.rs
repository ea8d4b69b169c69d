//! Statements, and the formulas that go on to the next line.

use super::{Generator, SUMS, WHOLES};

impl Generator {
    pub(super) fn block(&mut self) {
        for _ in 0..self.random.u8(1..=3) {
            self.statement();
        }
    }

    pub(super) fn statement(&mut self) {
        if self.room == 0 {
            return self.simple_line();
        }
        self.room -= 1;
        let may_nest = self.counters.len() < 3;
        match self.choose("statement", 34) {
            0..3 if may_nest => self.any_loop(),
            3 | 4 if may_nest => self.adjacent_loops(),
            5..8 if self.counters.len() < 2 => self.triangle(),
            8 if may_nest => self.accumulation(),
            9 | 10 => self.branch(),
            11 | 12 if self.uses.jumps => self.computed_jump(),
            13 | 14 if self.uses.jumps && !self.exits.is_empty() => self.leave(),
            15..18 if self.uses.calls => self.call(),
            18 => self.guarded_division(),
            19 | 20 => self.through_work_cell(),
            21 | 31 if self.uses.rarities => self.rarity(),
            22..26 => self.aliased_lines(),
            26 => self.ring_of_pointers(),
            27 | 28 => self.retry(),
            29 if self.uses.jumps => self.dispatch(),
            30 if self.uses.pointers => self.linked_list(),
            32 if self.chance(10) => self.long_array(),
            _ => self.simple_line(),
        }
    }

    pub(super) fn simple_line(&mut self) {
        let formula = self.simple();
        self.line(formula);
    }

    pub(super) fn simple(&mut self) -> String {
        match self.choose("formula", 16) {
            0 | 1 => format!("Пч {}", self.whole(2)),
            2 => format!("{} ⇔ {}", self.place(), self.place()),
            3 | 4 if self.uses.pointers => self.redirection(),
            5..8 if self.uses.reals => format!("{} ⇒ {}", self.real(2), self.real_place()),
            8 => format!("{} ⇒ {}", self.whole(0), self.pick(&WHOLES)),
            9 | 10 => {
                let place = self.place();
                format!("'{place} + {} ⇒ {place}", self.whole(1))
            }
            11 | 12 => format!("{} ⇒ {}", self.whole(1), self.element()),
            _ => format!("{} ⇒ {}", self.whole(2), self.place()),
        }
    }

    fn redirection(&mut self) -> String {
        match self.choose("redirection", 7) {
            0 | 1 => format!("{} ⇒ p", self.place()),
            2 => format!("{} ⇒ 'q", self.target()),
            3 => format!("{} ⇒ h ⊕ {} mod 2", self.place(), self.counter()),
            4 => format!("{} ⇒ q", self.pick(&["p", "h", "h ⊕ 1"])),
            5 => "p ⇔ h".to_owned(),
            _ => format!("{} ⇒ base", self.array()),
        }
    }

    /// A division that fails if it is moved out from behind its test.
    fn guarded_division(&mut self) {
        let often_zero = ["'z", "'m", "'z", "'m", "0"];
        let divisor = if self.chance(60) { self.pick(&often_zero) } else { self.whole(0) };
        let (dividend, sign) = (self.whole(0), self.pick(&["div", "mod"]));
        let send = match self.uses.reals && self.chance(50) {
            true => format!("{dividend} : {divisor} ⇒ {}", self.real_place()),
            false => format!("{dividend} {sign} {divisor} ⇒ {}", self.place()),
        };
        if self.chance(60) {
            self.line(format!("P{{{divisor} ≠ 0}} {send}"));
        } else {
            // A loop that does not run is a test too.
            let cell = self.counter_cell();
            self.line(format!("Ц{{1 (1) sign(abs({divisor})) ⇒ {cell}}}"));
            self.line(send);
        }
    }

    /// A value that is often the same at every pass, is used later, and may be computed twice.
    fn through_work_cell(&mut self) {
        let hidden = self.counters.split_off(self.random.usize(..=self.counters.len()));
        let (value, cell) = (self.whole(2), self.pick(&SUMS));
        self.counters.extend(hidden);
        self.line(format!("{value} ⇒ {cell}"));
        if self.chance(50) {
            self.simple_line();
        }
        let other = if self.chance(40) { value } else { self.whole(0) };
        self.consume(&format!("'{cell} + {other}"));
    }

    /// Lets a whole value show.
    pub(super) fn consume(&mut self, value: &str) {
        let line = match self.random.u8(..4) {
            0 => format!("{value} ⇒ {}", self.element()),
            1 => format!("({value}) mod 7 + 'a ⇒ a"),
            _ => format!("Пч {value}"),
        };
        self.line(line);
    }
}
