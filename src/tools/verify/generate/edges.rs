//! Numbers at the edges of the machines' words, and the conversions between their formats.
//!
//! No real here is ever rounded, so a machine has to be exact or stop.

use super::Generator;

/// The bits of the shortest mantissa.
const MANTISSA: u32 = 28;

/// Half cells, mantissas and words, on one machine or another.
const WIDTHS: [u32; 16] = [12, 17, 24, 26, 27, 27, 28, 28, 28, 28, 29, 30, 32, 33, 34, 36];

impl Generator {
    pub(super) fn at_edge(&mut self) {
        let line = match self.choose("edge", 9) {
            0 | 1 => self.edge_division(),
            2 | 3 => self.edge_bits(),
            4 => self.edge_comparison(),
            5 => self.edge_index(),
            6 => self.edge_among_reals(),
            _ => self.edge_arithmetic(),
        };
        // One that no run reaches must not keep the rest from running.
        let past = self.label();
        if self.chance(15) {
            self.line(format!("P{{'z < 2}} {past}"));
        }
        self.line(line);
        self.mark(&past);
    }

    fn edge(&mut self) -> i64 {
        let power = 1_i64 << WIDTHS[self.choose("width", WIDTHS.len())];
        match self.random.u8(..4) {
            0 => power - self.random.i64(1..power / 2),
            1 => power - self.random.i64(1..300),
            _ => power + self.random.i64(-3..=2),
        }
    }

    fn signed(&mut self, magnitude: i64) -> i64 {
        if self.chance(30) { -magnitude } else { magnitude }
    }

    /// The number itself, or the contents of a new cell of the header.
    fn held(&mut self, number: String) -> String {
        if self.chance(25) {
            return format!("({number})");
        }
        let cell = self.label().replace('M', "E");
        self.declare(format!("'{cell} = {number}"));
        format!("'{cell}")
    }

    fn held_as_real(&mut self, whole: i64) -> String {
        self.held(format!("{}.0", shortened(whole)))
    }

    fn held_either_way(&mut self, whole: i64) -> String {
        if self.chance(60) { self.held_as_real(whole) } else { self.held(whole.to_string()) }
    }

    /// The quotient is whole, or misses that by as little as it can.
    fn edge_division(&mut self) -> String {
        let divisor = (1 << self.random.u8(1..14)) + [-1, -1, -1, 0, 1][self.random.usize(..5)];
        let dividend = self.edge() / divisor * divisor + [-1, -1, 0, 1][self.random.usize(..4)];
        let (dividend, divisor) = (self.signed(dividend), self.signed(divisor));
        let (dividend, divisor) = (self.held_either_way(dividend), self.held_either_way(divisor));
        format!("Пч {dividend} {} {divisor}", self.pick(&["div", "mod"]))
    }

    fn edge_bits(&mut self) -> String {
        let edge = self.edge();
        let bits = match self.chance(40) {
            true => format!("({} : 2)", self.held((2 * edge).to_string())),
            false => self.held_either_way(edge),
        };
        let operation = self.pick(&["∧ 7", "∨ 2", "≅ 5", "сдвиг -1", "сдвиг -'m", "сдвиг 1"]);
        format!("Пч {bits} {operation}")
    }

    fn edge_comparison(&mut self) -> String {
        let edge = self.edge();
        let one = self.signed(shortened(edge));
        let other = if self.chance(20) { -one } else { one + self.random.i64(-1..=1) };
        let (one, other) = (self.held_either_way(one), self.held_either_way(other));
        format!("P{{{one} {} {other}}} Пч 1 ↓ Пч 0", self.relation_sign())
    }

    /// Large numbers that cancel in an address.
    fn edge_index(&mut self) -> String {
        let edge = self.edge();
        let first = self.signed(shortened(edge));
        if self.chance(50) {
            return format!("Пч '(u ⊕ ({} - ({first}) + 1))", self.held_either_way(first));
        }
        let (start, end) = (self.held(first.to_string()), self.label());
        format!("Ц{{{start} (1) {start} + 2 ⇒ I}} {end}\n1 ⇒ v ⊕ ('I - ({first}))\n{end} ...")
    }

    /// A whole number goes to a sequence that shares a stroke with reals, and comes back.
    fn edge_among_reals(&mut self) -> String {
        if self.declares("among") {
            self.declare("'among = 1, 2; 'halves = 0.5, 1.5");
            self.declare("'either = among, halves");
        }
        let edge = self.edge();
        let edge = if self.chance(30) { edge / 10_000 * 10_000 } else { edge };
        let (whole, cell) = (self.signed(edge), self.pick(&["among", "halves"]));
        let whole = self.held(whole.to_string());
        let shown = self.pick(&["", " mod 10", " div 1"]);
        format!("Пч sign(²(either ⊕ 'z mod 2)); {whole} ⇒ {cell}; Пч '{cell}{shown}")
    }

    fn edge_arithmetic(&mut self) -> String {
        let [one, other] = [(); 2].map(|()| {
            let edge = self.edge();
            let whole = self.signed(edge);
            self.held(whole.to_string())
        });
        match self.random.u8(..6) {
            0 | 1 => format!("Пч {one} {} {other}", self.pick(&["+", "-", "div", "mod"])),
            2 => format!("Пч {one} × {}", self.pick(&["2", "3", "-1", "-5", "'m"])),
            3 => format!("Пч abs({one}) {} abs({other})", self.pick(&["∧", "∨", "≅"])),
            4 => format!("Пч ¬(abs({one}) mod 4294967296)"),
            _ => {
                let edge = self.edge();
                let (whole, function) = (self.signed(edge), self.pick(&["entier", "frac", "sign"]));
                format!("Пч {function}({})", self.held_as_real(whole))
            }
        }
    }
}

/// The number with only as many leading bits as every machine keeps in a real.
fn shortened(whole: i64) -> i64 {
    let dropped = (u64::BITS - whole.unsigned_abs().leading_zeros()).saturating_sub(MANTISSA);
    whole / (1 << dropped) * (1 << dropped)
}
