//! Addresses, values and conditions.

use super::{Generator, WHOLES};

impl Generator {
    pub(super) fn small(&mut self) -> String {
        self.random.i8(-3..=9).to_string()
    }

    pub(super) fn real_number(&mut self) -> String {
        self.is_exact = false;
        self.pick(&["0.5", "1.5", "-0.25", "2.0", "0.1", "3.7", "-1.3", "0.75"])
    }

    /// The element of a loop around, most often the innermost, or a small number outside loops.
    pub(super) fn counter(&mut self) -> String {
        match self.counters.last().cloned() {
            None => self.pick(&["0", "1", "2", "'m", "n"]),
            Some(innermost) if self.chance(60) => innermost,
            Some(_) => self.pick(&self.counters.clone()),
        }
    }

    fn index(&mut self) -> String {
        let counter = self.counter();
        match self.choose("index", 12) {
            0 => self.random.u8(..4).to_string(),
            1 | 2 => format!("({counter} + {})", self.pick(&["1", "2", "n", "'m"])),
            3 => format!("({counter} + {})", self.counter()),
            4 | 5 => format!("(2 × {counter} + {})", self.random.u8(..2)),
            6 => format!("(8 - {counter})"),
            _ => counter,
        }
    }

    /// An array of whole numbers.
    pub(super) fn array(&mut self) -> String {
        if self.uses.concrete && self.chance(30) {
            self.pick(&["o", "40"])
        } else {
            self.pick(&["u", "v"])
        }
    }

    /// The address of a whole number, with no pointer in it.
    pub(super) fn target(&mut self) -> String {
        match self.random.u8(..20) {
            0 => "z".to_owned(),
            1..10 => self.pick(&WHOLES),
            _ => format!("{} ⊕ {}", self.array(), self.random.u8(..4)),
        }
    }

    pub(super) fn element(&mut self) -> String {
        if self.uses.matrix && self.chance(40) {
            return format!("A_{{{}, {}}}", self.counter(), self.counter());
        }
        let array =
            if self.uses.pointers && self.chance(30) { "'base".to_owned() } else { self.array() };
        format!("({array} ⊕ {})", self.index())
    }

    /// The address of a whole number, as it can stand under a stroke.
    pub(super) fn place(&mut self) -> String {
        match self.choose("place", 10) {
            0..3 if self.uses.pointers => match self.random.u8(..5) {
                0 | 1 => "'p".to_owned(),
                2 | 3 => "''q".to_owned(),
                _ => format!("'(h ⊕ {} mod 2)", self.counter()),
            },
            3 if self.uses.concrete => self.random.u8(40..44).to_string(),
            0..7 => self.pick(&WHOLES),
            _ => self.element(),
        }
    }

    pub(super) fn whole(&mut self, depth: u8) -> String {
        if depth == 0 || self.chance(20) {
            return match self.choose("operand", 12) {
                0 | 1 => self.random.u8(..6).to_string(),
                2 => self.pick(&["n", "'m", "'z"]),
                3 if self.routine.is_some() => "arg".to_owned(),
                3..6 => self.counter(),
                6 | 7 => format!("'{}", self.element()),
                _ => format!("'{}", self.place()),
            };
        }
        let left = self.whole(depth - 1);
        match self.choose("operation", 16) {
            0..5 => format!("({left} + {})", self.whole(depth - 1)),
            5..8 => format!("({left} - {})", self.whole(depth - 1)),
            8 | 9 => format!("({left} × {})", self.counter()),
            10 => format!("({} × {left})", self.random.u8(..4)),
            11 => format!("({left} × {} mod 11)", self.whole(0)),
            12 => format!("({left} {} {})", self.pick(&["div", "mod"]), self.random.u8(1..5)),
            13 => format!("{}({left})", self.pick(&["abs", "sign"])),
            14 if self.uses.rarities => self.rare_whole(&left),
            _ => format!("(-{left})"),
        }
    }

    fn rare_whole(&mut self, operand: &str) -> String {
        match self.random.u8(..6) {
            0 => format!("(abs({operand}) {} 6)", self.pick(&["∧", "∨", "≅"])),
            1 => format!("(abs({operand}) сдвиг {})", self.pick(&["1", "-1", "'m"])),
            2 => format!("apply(op({}), {operand}, 2)", self.pick(&["+", "-", "<", "="])),
            3 => format!("({operand} mod 5)^{}", self.pick(&["2", "5", "'m"])),
            4 if self.uses.pointers => "(`3`q)".to_owned(),
            _ => "'(bits)_low".to_owned(),
        }
    }

    pub(super) fn real_place(&mut self) -> String {
        if self.chance(50) { self.pick(&["x", "y"]) } else { format!("(w ⊕ {})", self.index()) }
    }

    pub(super) fn real(&mut self, depth: u8) -> String {
        if depth == 0 || self.chance(20) {
            return match self.random.u8(..6) {
                0 => format!("({})", self.real_number()),
                1 => self.whole(0),
                _ => format!("'{}", self.real_place()),
            };
        }
        let left = self.real(depth - 1);
        match self.random.u8(..12) {
            0..6 => format!("({left} {} {})", self.pick(&["+", "+", "-"]), self.real(depth - 1)),
            6..9 => format!("({left} × {})", self.pick(&["0.5", "0.3", "'y", "1"])),
            9 | 10 if self.uses.rarities => self.function_of(&left),
            _ => format!("({left} : {})", self.pick(&["2", "3", "n", "1.5"])),
        }
    }

    /// The argument is brought to where the function has a value, and changes slowly.
    fn function_of(&mut self, real: &str) -> String {
        match self.random.u8(..5) {
            0 => format!("{}({real})", self.pick(&["sin", "cos", "arctg", "entier", "frac"])),
            1 => format!("{}(abs({real}) + 1)", self.pick(&["sqrt", "ln"])),
            2 => format!("{}(sin({real}))", self.pick(&["exp", "tg"])),
            3 => format!("(cos({real}) + 2)^{}", self.pick(&["0.5", "(-2)", "'y", "'m"])),
            _ => format!("({real} {} {})", self.pick(&["div", "mod"]), self.pick(&["2", "0.75"])),
        }
    }

    pub(super) fn condition(&mut self) -> String {
        let relation = self.relation();
        match self.random.u8(..10) {
            0 | 1 => format!("{relation} {} {}", self.pick(&["∧", "∨"]), self.relation()),
            2 => format!("¬({relation})"),
            _ => relation,
        }
    }

    /// Sometimes a predicate to stand before a formula, and else nothing.
    pub(super) fn guard(&mut self, percent: u8) -> String {
        if self.chance(percent) { format!("P{{{}}} ", self.condition()) } else { String::new() }
    }

    pub(super) fn relation_sign(&mut self) -> String {
        self.pick(&["=", "≠", "<", "≤", ">", "≥"])
    }

    fn relation(&mut self) -> String {
        let sign = self.relation_sign();
        match self.choose("relation", 10) {
            0 if self.uses.pointers => format!("'p {} {}", self.pick(&["=", "≠"]), self.target()),
            1 if self.uses.reals => format!("{} {sign} {}", self.real(0), self.real(0)),
            2 | 3 => format!("'z {sign} 0"),
            4 | 5 => format!("{} {sign} {}", self.counter(), self.random.u8(1..4)),
            _ => format!("{} {sign} {}", self.whole(1), self.whole(0)),
        }
    }
}
