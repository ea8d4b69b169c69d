//! What few programs use, though some pass or routine is there for it.

use super::{Generator, WHOLES};

impl Generator {
    pub(super) fn rarity(&mut self) {
        let lines = match self.random.u8(..14) {
            0 => format!("З{{a → b, b → {}}}\n{}", self.pick(&WHOLES), self.simple()),
            1 => format!("P{{{}}} ⇓ 2\n{}\n{}", self.condition(), self.simple(), self.simple()),
            2 => format!("{} mod 8 ⇒ (bits)_low", self.whole(1)),
            3 => {
                let range =
                    self.pick(&["u (1) u ⊕ 'm", "u ⊕ 'm (-1) u", "u ⊕ 2 (2 × 'z - 1) u ⊕ 'm"]);
                format!("P{{⁻¹({}){{{range}}} = ∅}} {}", self.whole(0), self.simple())
            }
            4 => format!("{} ⇒ {}; ⇒ {}", self.whole(1), self.place(), self.place()),
            5 => self.compound_cell(),
            6 => self.computed_rank(),
            7 | 8 => self.devices(),
            9 => self.packed_matrix(),
            10 | 11 => self.rare_loop(),
            12 => self.growing_sequence(),
            _ => self.extreme_start(),
        };
        self.line(lines);
    }

    /// A cell that a compound names, once as the text spells it and once from its parts.
    fn compound_cell(&mut self) -> String {
        let (name, number) = (self.label(), self.random.u8(..3));
        self.declare(format!("'{name}a = {name}; '{name}b = {number}"));
        format!("{} ⇒ {name}∘{number}; Пч '('{name}a∘'{name}b)", self.whole(0))
    }

    fn computed_rank(&mut self) -> String {
        if self.declares("link1") {
            self.declare("'link1 = link2; 'link2 = link1");
        }
        "Ц{0 (1) 'z + 1 → rank}\nПч `rank`link1".to_owned()
    }

    fn devices(&mut self) -> String {
        let device = self.pick(&["Read", "Read", "ReadChar"]);
        match self.random.u8(..3) {
            0 => format!("'{device} ⇒ got\nP{{'got ≠ ∅}} 'got + 'a ⇒ a"),
            1 => format!("P{{'{device} = ∅ ∨ {} > 2}}\nПч '{device}", self.whole(0)),
            _ => format!("{} ⇒ Write; 32 ⇒ Char; Пч 0", self.whole(1)),
        }
    }

    fn packed_matrix(&mut self) -> String {
        if self.declares("T") {
            let shape = self.pick(&[
                "(1..n + 1, 1..n + 1) upper by rows",
                "(1..n + 1, 1..n + 1) upper by columns",
                "(1..n + 1, 1..n + 2) band 2",
            ]);
            self.declare(format!("array T{shape}; result T"));
        }
        format!("Ц{{(n) ⇒ I}}\n{} + 'T_{{'I, 'I}} ⇒ T_{{'I, 'I + 1}}", self.whole(0))
    }

    fn rare_loop(&mut self) -> String {
        let set = self.pick(&[
            "-('m) ⇒ I",
            "1, ∅ × 2, P{'I < 9} ⇒ I",
            "0 (1) 'm ⇒ I; 3 (2) ⇒ K",
            "4; 0 (2) 'm; 1 ⇒ I",
            "2 (2 × 'z - 1) 'm ⇒ I",
            "0 (1) P{'(u ⊕ 'I) ≥ 0 ∧ 'I < 9} ⇒ I",
        ]);
        format!("Ц{{{set}}}\n'(u ⊕ 'I) + {} ⇒ v ⊕ 'I", self.whole(0))
    }

    /// One stroke reaches two of them, or one and a name that has no extent.
    fn growing_sequence(&mut self) -> String {
        if self.declares("G") {
            let place = self.pick(&["", "", " at 300"]);
            self.declare(format!("array G(*), H(*){place}; 'plain = 0; 'which = G, H, plain"));
            self.declare("result G, H");
        }
        let (value, offset) = (self.whole(0), self.random.u8(..3));
        format!("1 ⇒ G ⊕ {offset}; {value} ⇒ '(which ⊕ 'z) ⊕ 'm")
    }

    /// The start of a search for the least. No machine can hold it.
    fn extreme_start(&mut self) -> String {
        let start = self.pick(&["4611686018427387904", "1000000"]);
        format!(
            "{start} ⇒ least\nЦ{{0 (1) 'm ⇒ I}}\nP{{'(u ⊕ 'I) < 'least}} '(u ⊕ 'I) ⇒ least\nПч 'least"
        )
    }

    /// Fits the Ural only in short cells.
    pub(super) fn long_array(&mut self) {
        if self.declares("long") {
            self.declare("array long(900)");
        }
        let (mark, index) = (self.pick(&["-'I", "'I × 100", "1"]), self.counter());
        self.line(format!(
            "Ц{{0 (3) 9 ⇒ I}}\n{mark} ⇒ long ⊕ 'I\nПч '(long ⊕ {index}) + '(long ⊕ 3)"
        ));
    }
}
