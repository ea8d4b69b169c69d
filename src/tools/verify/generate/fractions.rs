//! Programs for `--reals fixed`, in which every real lies between -1 and 1.

use super::Generator;

impl Generator {
    pub(super) fn fixed_point_program(&mut self) {
        self.declare("'m = 3; 'z = 0; 'one = 1");
        for (cell, count) in [("x", 1), ("y", 1), ("w", 4)] {
            self.fill(cell, count, Self::fraction);
        }
        self.declare("result x, w");
        for _ in 0..self.random.u8(2..7) {
            let (value, other) = (self.fraction_formula(), self.fraction_cell());
            let line = match self.choose("use of a fraction", 6) {
                0 => format!("{value} ⇒ {other}"),
                1 => format!("Ц{{0 (1) 'm ⇒ i}}\n'(w ⊕ 'i) × 0.25 + 'x × 0.5 ⇒ {other}"),
                2 => {
                    let bound = self.pick(&["0", "1", "'z", "'m", "0.3", "'y"]);
                    format!("P{{'{other} {} {bound}}} Пч 1 ↓ Пч 0", self.relation_sign())
                }
                _ => format!("Пч {value}"),
            };
            self.line(line);
        }
    }

    fn fraction(&mut self) -> String {
        self.is_exact = false;
        self.pick(&["0.125", "-0.25", "0.3", "0.0625", "-0.1", "0.2", "-0.375"])
    }

    fn fraction_cell(&mut self) -> String {
        self.pick(&["x", "y", "(w ⊕ 1)", "(w ⊕ 'm)"])
    }

    fn fraction_formula(&mut self) -> String {
        let (x, y) = (self.fraction_cell(), self.fraction_cell());
        match self.choose("fraction", 8) {
            0 | 1 => format!("'{x} {} '{y}", self.pick(&["+", "-", "×"])),
            2 => format!("'{x} × 0.5 : {}", self.pick(&["0.75", "3", "'m", "-1"])),
            3 => format!("'{x} × 0.25 × {}", self.pick(&["2", "3", "'m"])),
            4 => format!("{} - abs('{x}) - 0.125", self.pick(&["1", "'one"])),
            5 => format!("{}('{x})", self.pick(&["sin", "tg", "arctg", "frac", "entier"])),
            6 => format!("{}(abs('{x}) × 0.25 + 0.5)", self.pick(&["sqrt", "ln", "cos"])),
            _ => self.pick(&["'one : 'm", "exp(-0.5 - abs('x) × 0.5)", "'y^3", "abs('x) - 'z"]),
        }
    }
}
