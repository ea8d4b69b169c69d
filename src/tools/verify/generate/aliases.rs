//! Neighbouring lines that reach a few cells under many spellings: by name, by index and by pointer.

use super::Generator;

impl Generator {
    pub(super) fn aliased_lines(&mut self) {
        if self.declares("X") {
            let value = if self.chance(40) { Self::real_number } else { Self::small };
            self.fill("X", 3, value);
            self.fill("Y", 3, Self::small);
            let (index, offset) = (self.random.u8(..3), self.random.u8(..3));
            self.declare(format!("'J = {index}; 'at = X ⊕ {offset}; result X, Y"));
        }
        let set = self.pick(&["", "0 (1) 2", "0 (1) 2", "2 (-1) 0", "0 (1) 1", "0 (1) 'J"]);
        let end = self.label();
        if !set.is_empty() {
            self.line(format!("Ц{{{set} ⇒ I}} {end}"));
        }
        let mut last = self.alias(!set.is_empty());
        if self.chance(50) {
            self.updates(&last, !set.is_empty());
        } else {
            for _ in 0..self.random.u8(2..=4) {
                last = self.aliased_line(last, !set.is_empty());
            }
        }
        self.mark(&end);
    }

    /// One cell is updated again and again, from cells that may be itself. Its value can stay in a
    /// register from line to line, but for those.
    fn updates(&mut self, cell: &str, is_in_loop: bool) {
        let cell = if self.chance(40) { "X" } else { cell };
        for _ in 0..self.random.u8(2..=3) {
            let other = match self.chance(60) {
                true => format!("'{}", self.alias(is_in_loop)),
                false => self.random.u8(1..5).to_string(),
            };
            let line = match self.random.u8(..4) {
                0 => format!("{other} - '{cell} ⇒ {cell}"),
                _ => format!("'{cell} {} {other} ⇒ {cell}", self.pick(&["+", "+", "-"])),
            };
            self.line(line);
        }
    }

    /// Mostly reads and writes the cell that the last line wrote. Returns the one that it writes.
    fn aliased_line(&mut self, last: String, is_in_loop: bool) -> String {
        let [mut left, mut right, to] = [70, 15, 70].map(|percent| {
            if self.chance(percent) { last.clone() } else { self.alias(is_in_loop) }
        });
        if self.random.bool() {
            std::mem::swap(&mut left, &mut right);
        }
        let line = match self.choose("aliased line", 10) {
            0..3 => format!("'{left} {} '{right} ⇒ {to}", self.pick(&["+", "-"])),
            3 => format!("'{left} + {} ⇒ {to}", self.random.u8(1..7)),
            4 => format!("{} ⇒ {to}", self.random.u8(1..7)),
            5 => format!("'{left} × {} ⇒ {to}", self.pick(&["2", "3", "-1", "'J"])),
            // A product of reals may vanish on a machine, which `mod` would show.
            6 if self.is_exact => format!("'{left} × '{right} mod 7 ⇒ {to}"),
            7 => format!("{} ⇔ {to}", self.alias(is_in_loop)),
            8 => format!("P{{'{left} {} '{right}}} 1 - '{left} ⇒ {to}", self.relation_sign()),
            _ => format!("Пч '{left}; '{right} ⇒ {to}"),
        };
        self.line(line);
        to
    }

    fn alias(&mut self, is_in_loop: bool) -> String {
        let index = if is_in_loop { "'I" } else { "'J" };
        match self.choose("alias", 10) {
            0 | 1 => "X".to_owned(),
            2 => format!("(X ⊕ {})", self.random.u8(1..3)),
            3..6 => format!("(X ⊕ {index})"),
            6 => format!("(X ⊕ 2 ⊖ {index})"),
            7 => format!("(Y ⊕ {index})"),
            8 => "(X ⊕ 'J)".to_owned(),
            _ => "'at".to_owned(),
        }
    }

    /// The cells of `ring` point at one another, so a stroke may read the cell that it came through.
    pub(super) fn ring_of_pointers(&mut self) {
        if self.declares("ring") {
            self.fill("ring", 3, |this| format!("ring ⊕ {}", this.random.u8(..3)));
            self.declare("result ring");
        }
        let to = self.ring_cell();
        for _ in 0..self.random.u8(2..=3) {
            let from = if self.chance(70) { to.clone() } else { self.ring_cell() };
            let line = match self.choose("ring", 4) {
                0 => format!("ring ⊕ {} mod 3 ⇒ {to}", self.counter()),
                1 | 2 => format!("²{from} ⇒ {to}"),
                _ => format!("'{} ⇒ '{from}", self.ring_cell()),
            };
            self.line(line);
        }
    }

    fn ring_cell(&mut self) -> String {
        self.pick(&["ring", "ring", "(ring ⊕ 1)", "(ring ⊕ 2)"])
    }
}
