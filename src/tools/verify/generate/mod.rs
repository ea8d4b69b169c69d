//! Random programs that end, stay within their arrays and print what they compute.
//!
//! Each program has [a mix of its own](mix), and draws on only a part of the language.

mod aliases;
mod control;
mod edges;
mod fractions;
mod loops;
mod mix;
mod names;
mod rarities;
mod statements;
mod values;
mod walks;

use std::collections::BTreeSet;

use fastrand::Rng;

use self::mix::Mix;
pub use self::walks::program as walks;
use crate::passes::code::Reals;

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
    /// These two often make a machine stop, which leaves the rest of the program untried.
    edges: bool,
    names: bool,
}

/// What every program may read.
pub const INPUT: &str = "3 12 7 5 40 1\n";

#[derive(Clone)]
pub struct Generated {
    pub text: String,
    /// How the machines are to hold them.
    pub reals: Reals,
    /// Whether it has no real that a machine may round.
    pub is_exact: bool,
}

struct Generator {
    random: Rng,
    uses: Features,
    mix: Mix,
    header: Vec<String>,
    lines: Vec<String>,
    /// The cells that the header has been given for some statement.
    declared: BTreeSet<&'static str>,
    is_exact: bool,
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

pub fn program(seed: u64) -> Generated {
    let mut random = Rng::with_seed(seed);
    let mut has = |percent| random.u8(..100) < percent;
    let uses = Features {
        pointers: has(50),
        concrete: has(25),
        reals: has(30),
        matrix: has(25),
        calls: has(35),
        jumps: has(50),
        rarities: has(35),
        edges: has(25),
        names: has(20),
    };
    let mut generator = Generator {
        mix: Mix::new(&mut random),
        random,
        uses,
        header: Vec::new(),
        lines: Vec::new(),
        declared: BTreeSet::new(),
        is_exact: !uses.reals,
        labels: 0,
        counters: Vec::new(),
        exits: Vec::new(),
        routine: None,
        room: 0,
    };
    let reals = if generator.chance(3) { Reals::Fixed } else { Reals::Float };
    if reals == Reals::Fixed {
        generator.fixed_point_program();
    } else {
        generator.header();
        generator.body();
    }
    let Generator { header, lines, is_exact, .. } = generator;
    Generated { text: [header, lines].concat().join("\n") + "\n", reals, is_exact }
}

impl Generator {
    fn header(&mut self) {
        let (n, m, z) = (self.random.u8(1..=4), self.random.u8(0..=4), self.random.u8(0..=1));
        self.declare(format!("n = {n}"));
        self.declare(format!("array u({LAST}), v({LAST})"));
        self.declare(format!("'m = {m}; 'z = {z}"));
        for cell in WHOLES {
            self.fill(cell, 1, Self::small);
        }
        self.fill("u", 8, Self::small);
        self.fill("v", 6, Self::small);
        self.declare("result a, b, u");
        if self.chance(50) {
            self.declare("result c, d, v");
        }
        if self.uses.reals {
            self.declare(format!("array w({LAST})"));
            for (cell, count) in [("x", 1), ("y", 1), ("w", 6)] {
                self.fill(cell, count, Self::real_number);
            }
            self.declare("result x, w");
        }
        if self.uses.matrix {
            let layout = self.pick(&["by rows", "by columns"]);
            self.declare(format!("array A(0..n + 3, 0..7) {layout}"));
            self.fill("A_{1,0}", 5, Self::small);
            self.fill("A_{2,0}", 5, Self::small);
            self.declare("result A");
        }
        if self.uses.concrete {
            self.declare(format!("array o({LAST}) at 40"));
            self.fill("o", 5, Self::small);
            self.declare("result o");
        }
        if self.uses.rarities {
            self.declare("part low = 0..2; 'bits = 45; result bits");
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
        self.declare("array h(1)");
        // What the header points at, other data may change; what the lines point at is known.
        let is_data = self.chance(35);
        for (cell, value) in starts {
            if is_data {
                self.declare(format!("'{cell} = {value}"));
            } else {
                self.line(format!("{value} ⇒ {cell}"));
            }
        }
    }

    fn body(&mut self) {
        let most = [3, 8, 14][self.random.usize(..3)];
        self.room = self.random.usize(most / 2..=most);
        while self.room > 0 {
            self.statement();
        }
        for _ in 0..self.random.u8(1..=4) {
            if self.uses.rarities && self.chance(40) {
                self.rarity();
            }
            if self.uses.edges {
                self.at_edge();
            }
            if self.uses.names {
                self.names_as_numbers();
            }
        }
        if self.uses.calls {
            self.line("!");
            (0..SUBPROGRAMS.len()).for_each(|index| self.subprogram(index));
        }
    }

    fn fill(&mut self, cell: &str, count: usize, value: fn(&mut Self) -> String) {
        let values: Vec<_> = (0..count).map(|_| value(self)).collect();
        self.declare(format!("'{cell} = {}", values.join(", ")));
    }

    fn declare(&mut self, text: impl Into<String>) {
        self.header.push(text.into());
    }

    /// Whether this is the first statement that needs a cell, and so has to declare it.
    fn declares(&mut self, cell: &'static str) -> bool {
        self.declared.insert(cell)
    }

    /// A number below `count`, by this program's weights for the question.
    fn choose(&mut self, question: &'static str, count: usize) -> usize {
        self.mix.choose(question, count, &mut self.random)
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
