//! Random programs that end, stay within their arrays and print what they compute.
//!
//! Each program draws on a random half of the language (Groce et al., "Swarm testing", 2012). With
//! all of it at once, some pointer would keep the loop transformations from ever firing.

mod control;
mod loops;
mod statements;
mod values;
mod walks;

use fastrand::Rng;

pub use walks::program as walks;

/// The last offset in each array. No index that is made from counters passes it.
const LAST: usize = 17;

/// The cells that hold whole numbers from the start.
const WHOLES: [&str; 4] = ["a", "b", "c", "d"];

/// The cells of sums, which are started before they are read.
const SUMS: [&str; 3] = ["s", "t", "e"];

const SUBPROGRAMS: [&str; 2] = ["f", "g"];

/// The parts of the language that one program uses.
#[derive(Clone, Copy)]
struct Features {
    pointers: bool,
    concrete: bool,
    reals: bool,
    matrix: bool,
    calls: bool,
    jumps: bool,
    rarities: bool,
}

struct Generator {
    random: Rng,
    uses: Features,
    lines: Vec<String>,
    labels: usize,
    /// How the elements of the loops around are written, the outermost first.
    counters: Vec<String>,
    /// The labels that leave those loops, or go on to their next elements.
    exits: Vec<String>,
    /// The subprogram that is being written. It may call only those after it, and itself.
    routine: Option<usize>,
    /// Statements that may still be written, which keeps the program within a machine's memory.
    room: usize,
}

/// The text of the program with this seed.
pub fn program(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut has = |percent| random.u8(..100) < percent;
    let uses = Features {
        pointers: has(50),
        concrete: has(25),
        reals: has(30),
        matrix: has(25),
        calls: has(35),
        jumps: has(50),
        rarities: has(25),
    };
    let (lines, counters, exits) = Default::default();
    let mut generator =
        Generator { random, uses, lines, labels: 0, counters, exits, routine: None, room: 0 };
    generator.header();
    generator.body();
    generator.lines.join("\n") + "\n"
}

impl Generator {
    fn header(&mut self) {
        let (n, m, z) = (self.random.u8(1..=4), self.random.u8(0..=4), self.random.u8(0..=1));
        self.line(format!("n = {n}"));
        self.line(format!("array u({LAST}), v({LAST})"));
        self.line(format!("'m = {m}; 'z = {z}"));
        for cell in WHOLES {
            self.fill(cell, 1, Self::small);
        }
        self.fill("u", 8, Self::small);
        self.fill("v", 6, Self::small);
        self.line("result a, b, u");
        if self.chance(50) {
            self.line("result c, d, v");
        }
        if self.uses.reals {
            self.line(format!("array w({LAST})"));
            for (cell, count) in [("x", 1), ("y", 1), ("w", 6)] {
                self.fill(cell, count, Self::real_number);
            }
            self.line("result x, w");
        }
        if self.uses.matrix {
            let layout = self.pick(&["by rows", "by columns"]);
            self.line(format!("array A(0..n + 3, 0..7) {layout}"));
            self.fill("A_{1,0}", 5, Self::small);
            self.fill("A_{2,0}", 5, Self::small);
            self.line("result A");
        }
        if self.uses.concrete {
            self.line(format!("array o({LAST}) at 40"));
            self.fill("o", 5, Self::small);
            self.line("result o");
        }
        if self.uses.rarities {
            self.line("part low = 0..2; 'bits = 45; result bits");
        }
        if self.uses.pointers {
            self.pointers();
        }
    }

    /// `p` and the cells of `h` point at whole numbers, `q` at one of those, and `base` at an array.
    fn pointers(&mut self) {
        let starts = [
            ("p", self.target()),
            ("h", self.target()),
            ("(h ⊕ 1)", self.target()),
            ("q", self.pick(&["p", "h", "h ⊕ 1"])),
            ("base", self.array()),
        ];
        self.line("array h(1)");
        // What the header points at, other data may change; what the lines point at is known.
        let is_data = self.chance(35);
        for (cell, value) in starts {
            self.line(if is_data {
                format!("'{cell} = {value}")
            } else {
                format!("{value} ⇒ {cell}")
            });
        }
    }

    fn body(&mut self) {
        self.room = self.random.usize(5..=14);
        while self.room > 0 {
            self.statement();
        }
        if self.uses.calls {
            self.line("!");
            (0..SUBPROGRAMS.len()).for_each(|index| self.subprogram(index));
        }
    }

    fn fill(&mut self, cell: &str, count: usize, value: fn(&mut Self) -> String) {
        let values: Vec<_> = (0..count).map(|_| value(self)).collect();
        self.line(format!("'{cell} = {}", values.join(", ")));
    }

    fn line(&mut self, text: impl Into<String>) {
        self.lines.push(text.into());
    }

    fn label(&mut self) -> String {
        self.labels += 1;
        format!("M{}", self.labels)
    }

    fn mark(&mut self, label: &str) {
        self.line(format!("{label} ..."));
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.random.u8(..100) < percent
    }

    fn pick(&mut self, choices: &[impl AsRef<str>]) -> String {
        choices[self.random.usize(..choices.len())].as_ref().to_owned()
    }
}
