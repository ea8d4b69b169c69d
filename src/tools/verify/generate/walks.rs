//! Random loops along sequences, of the kinds that a machine counts and steps by itself.
//!
//! They have few operations that need a routine, since a call takes the Ural's loop register.

use fastrand::Rng;

use super::Generated;
use crate::passes::code::Reals;

/// The last offset in each sequence.
const LAST: i64 = 15;

struct Generator {
    random: Rng,
    lines: Vec<String>,
    labels: usize,
}

/// A few leave their arrays, and are set aside.
pub fn program(seed: u64) -> Generated {
    let mut generator = Generator { random: Rng::with_seed(seed), lines: Vec::new(), labels: 0 };
    generator.header();
    for _ in 0..generator.random.usize(1..4) {
        generator.cycle(&[]);
    }
    Generated { text: generator.lines.join("\n") + "\n", reals: Reals::Float, is_exact: false }
}

impl Generator {
    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.random.usize(..choices.len())].to_owned()
    }

    fn list(&mut self, mut item: impl FnMut(&mut Rng) -> String) -> String {
        (1..=LAST).map(|_| item(&mut self.random)).collect::<Vec<_>>().join(", ")
    }

    fn header(&mut self) {
        let [n, m, k] = [0..7, 0..7, 0..3].map(|range| self.random.i64(range));
        let [x, y] = [(); 2].map(|()| self.list(|random| random.i64(-2..9).to_string()));
        let names = self
            .list(|random| format!("{} ⊕ {}", ["y", "z"][random.usize(..2)], random.i64(0..=LAST)));
        let counter = self.pick(&["", ", i", ", φ"]);
        self.lines.push(format!(
            "n = {n}\narray z({LAST})\n'x = {m}, {x}\n'y = 1, {y}\n'p = {LAST}, {names}\n\
             'm = {m}; 'k = {k}; 's = 0; 't = 1; 'i = 0; 'φ = x; 'ψ = y ⊕ {k}\nresult s, t, y, z{counter}\n"
        ));
    }

    /// `outer` are the counters of the loops around it.
    fn cycle(&mut self, outer: &[&str]) {
        let (counter, label) = (["i", "j", "l"][outer.len()], self.labels);
        self.labels += 1;
        let around = outer.last().map_or("1".to_owned(), |outer| format!("'{outer}"));
        let low = self.pick(&["1", "1", "0", "2", "'k", &around]);
        let high = self.pick(&["n", "n", "'m", "'x", "6", "n ⊖ 1", "'m ⊕ 1", &around]);
        let here = format!("'(x ⊕ '{counter})");
        let set = match self.random.u8(..12) {
            0 | 1 => format!("{high} (-1) {low}"),
            2 => format!("{low} (2) {high}"),
            3 => format!("{high} (-3) {low}"),
            4 => format!("{low} (1) P{{'{counter} < {high}}}"),
            5 => format!("{low} (1) P{{{here} ≥ 0}}"),
            6 => format!("{low} (1) P{{'{counter} ≤ {high} ∧ {here} > 0}}"),
            7 => format!("0 (1) P{{'{counter} ≠ 'm}}"),
            _ => format!("{low} (1) {high}"),
        };
        let steps_fixator = outer.is_empty() && self.random.u8(..4) == 0;
        if steps_fixator {
            let start = self.pick(&["x ⊕ 1", "'ψ", "z ⊕ 'k"]);
            self.lines.push(format!("{start} ⇒ φ"));
        }
        self.lines.push(format!("Ц{{{set} ⇒ {counter}}} done{label}"));
        let counters = [outer, &[counter]].concat();
        for _ in 0..self.random.usize(1..4) {
            if counters.len() < 3 && self.random.u8(..6) == 0 {
                self.cycle(&counters);
            } else {
                self.statement(&counters, label);
            }
        }
        if steps_fixator {
            self.lines.push("'t + ²φ ⇒ t; 'φ ⊕ 1 ⇒ φ".to_owned());
        }
        self.lines.push(format!("done{label} ..."));
    }

    fn statement(&mut self, counters: &[&str], label: usize) {
        let [a, b] = [(); 2].map(|()| self.value(counters));
        let [to, other] = [(); 2].map(|()| self.address(counters));
        let relation = self.pick(&["< 0", "< 0", "≥ 0", "> 0", "= 0", "≤ 't", "> 5"]);
        let sign = self.pick(&["+", "+", "-", "-", "×"]);
        let line = match self.random.u8(..13) {
            0..=2 => format!("'s + {a} ⇒ s"),
            3 => format!("{a} - 's ⇒ s"),
            4 => format!("{a} {sign} {b} ⇒ {to}"),
            5 => format!("'({to}) {sign} {a} ⇒ {to}"),
            6 => format!("{a} ⇒ {to}"),
            7 => format!("{to} ⇔ {other}"),
            8 | 9 => format!("P{{{a} {relation}}} done{label}"),
            10 => format!("P{{{a} {relation}}} {b} ⇒ {to} ↓ 't + 1 ⇒ t"),
            11 => format!("Пч {a}"),
            _ => format!("Пч {a} {sign} {b}"),
        };
        self.lines.push(line);
    }

    fn value(&mut self, counters: &[&str]) -> String {
        match self.random.u8(..8) {
            0 => format!("'{}", self.pick(counters)),
            1 => self.pick(&["'t", "2", "'s mod 4", "0.5"]),
            _ => format!("'({})", self.address(counters)),
        }
    }

    fn address(&mut self, counters: &[&str]) -> String {
        let (inner, any) = (counters[counters.len() - 1], self.pick(counters));
        let name = self.pick(&["x", "y", "y", "z", "'ψ"]);
        match self.random.u8(..14) {
            0 => format!("{name} ⊕ '{inner} ⊕ 1"),
            1 => format!("{name} ⊕ '{inner} ⊕ '{any}"),
            2 => format!("{name} ⊕ 2 ⊗ '{inner}"),
            3 => format!("{name} ⊕ 9 ⊖ '{inner}"),
            4 => format!("{name} ⊕ '{inner} ⊕ 'k"),
            5 => format!("{name} ⊕ '{any}"),
            6 => format!("'(p ⊕ 1 ⊕ '{inner})"),
            7 => format!("{name} ⊕ 'k"),
            _ => format!("{name} ⊕ '{inner}"),
        }
    }
}
