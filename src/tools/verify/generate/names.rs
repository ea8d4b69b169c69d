//! Names in arithmetic, in print and in comparisons, where a machine has only numbers for them.

use super::{Generator, LAST};

/// The word of the first name on a machine, and the distances from one name to the next.
const FIRST_WORD: i64 = 51 << 20;
const STRIDES: [i64; 2] = [1 << 16, 1 << 17];

impl Generator {
    pub(super) fn names_as_numbers(&mut self) {
        if self.declares("mixed") {
            self.declare("array mixed(2)");
            self.fill("mixed", 3, Self::name_or_number);
        }
        let line = match self.choose("use of names", 10) {
            0 | 1 => format!("Пч {}", self.name_arithmetic(2)),
            2..5 => {
                let (left, right) = (self.name_arithmetic(2), self.name_arithmetic(1));
                format!("P{{{left} {} {right}}} Пч 1 ↓ Пч 0", self.pick(&["=", "≠"]))
            }
            5 => {
                let (one, other) = (self.pick(&["u", "v"]), self.pick(&["u", "v", "a", "b"]));
                let past = LAST + self.random.usize(..3);
                format!("P{{{one} ⊕ {past} = {other}}} Пч 1 ↓ Пч 0")
            }
            6 => format!("{} ⇒ {}", self.name_arithmetic(1), self.mixed_cell()),
            7 | 8 => {
                // Names that lie evenly spaced would make these equal.
                let [one, other, middle] = [(); 3].map(|()| self.pick(&["G1", "G2", "G3"]));
                format!(
                    "P{{{one} + {other} = 2 × {middle}}} Пч 1 ↓ Пч 0\nP{{G1 + G3 = G2 + G2}} Пч 2"
                )
            }
            _ => self.address_idiom(),
        };
        self.line(line);
    }

    /// Sums of names that cancel again, as programs really use them.
    fn address_idiom(&mut self) -> String {
        let (array, other, cell) = (self.array(), self.array(), self.mixed_cell());
        // The predicate always holds, but keeps the translator from knowing what the cell has.
        let start = format!("P{{'m < 99}} {array} ⊕ {} ⇒ {cell}\n", self.random.u8(..4));
        let second = format!("P{{'m < 99}} {array} ⊕ 5 ⇒ mixed ⊕ 2\n");
        match self.random.u8(..6) {
            4 => format!("{start}{second}Пч ('{cell} + '(mixed ⊕ 2) + 1) div 2"),
            5 => format!("{start}{second}Пч '{} ⊖ '{cell} ⊕ '(mixed ⊕ 2)", self.mixed_cell()),
            0 => format!("{start}Пч {other} ⊖ {array} ⊕ '{cell}"),
            1 => format!("{start}Пч ('{cell} + ({array} ⊕ 5)) div 2"),
            2 => format!("{start}Пч '{cell} ⊖ {array}; Пч '('{cell} ⊕ 1)"),
            _ => format!("Пч '('z × {array} + (1 - 'z) × {other})"),
        }
    }

    fn mixed_cell(&mut self) -> String {
        self.pick(&["mixed", "(mixed ⊕ 1)", "(mixed ⊕ 'm mod 3)"])
    }

    fn name_or_number(&mut self) -> String {
        match self.choose("name or number", 4) {
            0 => self.random.u8(..9).to_string(),
            1 => format!("{} ⊕ {}", self.pick(&["u", "v"]), self.random.u8(..4)),
            _ => self.pick(&["u", "v", "a", "b"]),
        }
    }

    fn name_arithmetic(&mut self, depth: u8) -> String {
        if depth == 0 || self.chance(25) {
            return match self.chance(50) {
                true => format!("'{}", self.mixed_cell()),
                false => format!("({})", self.name_or_number()),
            };
        }
        let left = self.name_arithmetic(depth - 1);
        match self.choose("name arithmetic", 7) {
            0 => format!("({left} + {})", self.name_arithmetic(depth - 1)),
            1 | 2 => format!("({left} - {})", self.name_arithmetic(depth - 1)),
            3 => format!("({} × {left})", self.pick(&["1", "2", "5", "-1", "'m", "'z"])),
            4 => format!("({left} {} {})", self.pick(&["+", "-"]), self.distance()),
            _ => format!("({left} {} {})", self.pick(&["+", "-"]), self.pick(&["1", "3", "'m"])),
        }
    }

    /// One that leads from a name to another, or from the numbers to the names.
    fn distance(&mut self) -> String {
        let stride = STRIDES[self.random.usize(..2)];
        let distance = [stride / 4, stride / 2, stride, FIRST_WORD][self.random.usize(..4)];
        format!("({distance} + {})", self.pick(&["0", "'m"]))
    }

    /// A list in a sequence that grows, whose cells hold numbers and addresses side by side.
    pub(super) fn linked_list(&mut self) {
        let end = if self.choose("end of a list", 2) == 0 { "0" } else { "∅" };
        if self.declares("heap") {
            self.declare("array heap(*); 'free = heap");
            if self.chance(40) {
                self.declare("result heap");
            }
        }
        let (value, next) = (self.whole(1), self.label());
        self.line(format!("{end} ⇒ list"));
        self.line("Ц{0 (1) 'm ⇒ I}");
        self.line(format!(
            "{value} + 'I ⇒ 'free; 'list ⇒ 'free ⊕ 1; 'free ⇒ list; 'free ⊕ 2 ⇒ free"
        ));
        let visit = self.pick(&["Пч ²list", "²list × 2 + 'a ⇒ a", "Пч 'list"]);
        self.line(format!("{next} ... P{{'list ≠ {end}}} {visit}; '('list ⊕ 1) ⇒ list; {next}"));
    }
}
