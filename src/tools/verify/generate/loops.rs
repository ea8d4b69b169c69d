//! Loops in every spelling, and the nests that the loop transformations look for.

use super::{Generator, SUBPROGRAMS, SUMS};

/// No element is below 0. Each loop of a nest reaches at most one further than the loop around it.
#[derive(Clone)]
struct Range {
    first: String,
    step: i8,
    last: String,
}

impl Generator {
    /// A cell that no loop around, and none in a caller, counts in.
    pub(super) fn counter_cell(&mut self) -> String {
        let owner = self.routine.map_or("", |index| SUBPROGRAMS[index]);
        let spare = if self.chance(20) { "x" } else { "" };
        format!("{}{owner}{spare}", ["i", "j", "k", "l"][self.counters.len()])
    }

    fn range(&mut self) -> Range {
        let mut low = self.pick(&["0", "1", "1", "1", "2"]);
        let mut high = self.pick(&["n", "n", "'m", "'m", "3", "'z", "n - 1"]);
        if !self.counters.is_empty() && self.chance(40) {
            let near = format!("{}{}", self.counter(), self.pick(&["", "", " + 1"]));
            *(if self.chance(60) { &mut high } else { &mut low }) = near;
        }
        match [1, 1, 1, 1, 1, 2, -1, -1][self.random.usize(..8)] {
            step @ 1.. => Range { first: low, step, last: high },
            step => Range { first: high, step, last: low },
        }
    }

    pub(super) fn any_loop(&mut self) {
        let range = self.range();
        self.repeat(&range, Self::block);
    }

    fn repeat(&mut self, range: &Range, scope: impl FnOnce(&mut Self)) {
        let Range { first, step, last } = range;
        let (cell, top, next, end) =
            (self.counter_cell(), self.label(), self.label(), self.label());
        let (within, past) = if *step > 0 { ("≤", ">") } else { ("≥", "<") };
        let (start, advance) = (format!("{first} ⇒ {cell}"), format!("'{cell} + {step} ⇒ {cell}"));
        let advance = advance.replace("+ -", "- ");
        let (goes_on, ends) =
            (format!("P{{'{cell} {within} {last}}}"), format!("P{{'{cell} {past} {last}}}"));
        let spelling = self.choose("loop", 18);
        let (head, tail) = match spelling {
            0 | 1 => (format!("Ц{{{first} ({step}) {last} → {cell}e}} {end}"), String::new()),
            2 => (format!("{start}\n{top} ... {ends} {end}"), format!("{advance}; {top}\n")),
            3 => (
                format!("{start}; {ends} {end}\n{top} ..."),
                format!("{advance}\n{goes_on} {top}\n"),
            ),
            4 => {
                let test = self.label();
                (
                    format!("{start}; {test}\n{top} ..."),
                    format!("{advance}\n{test} ... {goes_on} {top}\n"),
                )
            }
            5 => (format!("Ц{{{first} ({step}) {goes_on} ⇒ {cell}}} {end}"), String::new()),
            6 if self.uses.rarities => {
                (format!("Ц{{2; {first} ({step}) {last} ⇒ {cell}}} {end}"), String::new())
            }
            7 if !first.contains('-') => {
                (format!("{start}\n{top} ..."), format!("{advance}\n{goes_on} {top}\n"))
            }
            8 | 9 => {
                // A second way back, before the scope or after it.
                let early = format!("P{{{}}} {advance}; {top}", self.condition());
                let head = format!("{start}\n{top} ... {ends} {end}");
                match spelling {
                    8 => (format!("{head}\n{early}"), format!("{advance}; {top}\n")),
                    _ => (head, format!("{early}\n{}\n{advance}; {top}\n", self.simple())),
                }
            }
            10 => {
                // A second way in.
                let (middle, condition, skipped) = (self.label(), self.condition(), self.simple());
                let head = format!("{start}; {ends} {end}\nP{{{condition}}} {middle}");
                (
                    format!("{head}\n{top} ... {skipped}\n{middle} ..."),
                    format!("{advance}\n{goes_on} {top}\n"),
                )
            }
            11 => {
                // The step comes before the test.
                let head =
                    format!("{first} - ({step}) ⇒ {cell}\n{top} ... {advance}\n{ends} {end}");
                (head, format!("{top}\n"))
            }
            12 => {
                // A line stands between the start and the loop.
                let head = format!("{start}\n0 ⇒ spare\n{top} ... {ends} {end}");
                (head, format!("{advance}; {top}\n"))
            }
            _ => (format!("Ц{{{first} ({step}) {last} ⇒ {cell}}} {end}"), String::new()),
        };
        let is_bound = spelling < 2;
        self.line(head);
        self.counters.push(if is_bound { format!("{cell}e") } else { format!("'{cell}") });
        self.exits.extend([next.clone(), end.clone()]);
        scope(self);
        self.exits.truncate(self.exits.len() - 2);
        self.counters.pop();
        self.line(format!("{next} ... {tail}{end} ..."));
        if !is_bound && self.chance(10) {
            self.line(format!("Пч '{cell}"));
        }
    }

    /// Loops over one range, whose scopes may or may not need each other.
    pub(super) fn adjacent_loops(&mut self) {
        let range = self.range();
        let mut sums = Vec::new();
        for cell in &SUMS[..2] {
            if self.chance(15) {
                self.simple_line();
            }
            match self.random.u8(..4) {
                0 => self.repeat(&range, Self::simple_line),
                1 => self.repeat(&range, |this| {
                    let (counter, from, to) = (this.counter(), this.array(), this.array());
                    let shift = this.pick(&["", "", "", " ⊕ 1"]);
                    this.line(format!(
                        "'({from} ⊕ {counter}{shift}) + {counter} ⇒ {to} ⊕ {counter}"
                    ));
                }),
                _ => {
                    self.sum(cell, &range);
                    sums.push(cell);
                }
            }
        }
        sums.into_iter().for_each(|cell| self.line(format!("Пч '{cell}")));
    }

    pub(super) fn accumulation(&mut self) {
        let (cell, range) = (self.pick(&SUMS), self.range());
        self.sum(&cell, &range);
        self.line(format!("Пч '{cell}"));
    }

    /// Sums whose ranges grow, shrink or stay with the loop around them.
    pub(super) fn triangle(&mut self) {
        let outer = self.range();
        self.repeat(&outer, |this| {
            let leader = this.counters.last().cloned().unwrap_or_default();
            let near = format!("{leader}{}", this.pick(&["", "", " - 1", " + 1"]));
            let mut range = match this.random.u8(..8) {
                0 => this.range(),
                1 => Range { first: "5".to_owned(), step: -1, last: format!("6 - {leader}") },
                2 => Range { first: "n".to_owned(), step: -1, last: leader },
                _ => Range { first: this.pick(&["0", "1", "1", "2"]), step: 1, last: near },
            };
            for _ in 0..this.random.u8(1..=2) {
                this.room = this.room.saturating_sub(1);
                this.sum_in_nest(&range);
                if this.chance(25) {
                    range = this.range();
                }
            }
        });
    }

    fn sum_in_nest(&mut self, range: &Range) {
        if self.chance(20) {
            self.statement();
        }
        let skip = self.chance(20).then(|| (self.condition(), self.label()));
        if let Some((condition, label)) = &skip {
            self.line(format!("P{{{condition}}} {label}"));
        }
        let cell = self.pick(&SUMS);
        let is_whole = self.sum(&cell, range);
        if is_whole {
            self.consume(&format!("'{cell}"))
        } else {
            self.line(format!("Пч '{cell}"))
        }
        if let Some((_, label)) = skip {
            self.mark(&label);
        }
    }

    /// Starts a cell and builds it up in a loop. Returns whether it stays whole.
    fn sum(&mut self, cell: &str, range: &Range) -> bool {
        let is_whole = !(self.uses.reals && self.chance(40));
        let start = match self.random.u8(..5) {
            0 => self.whole(1),
            1 => self.counter(),
            _ => self.pick(&["0", "0", "1", "'c"]),
        };
        self.line(format!("{start} ⇒ {cell}"));
        self.repeat(range, |this| {
            // Most terms know nothing of the loops around.
            let outer = if this.chance(80) { this.counters.len() - 1 } else { 0 };
            let hidden: Vec<_> = this.counters.drain(..outer).collect();
            let term = match this.random.u8(..6) {
                _ if !is_whole => this.real(1),
                0 => this.counter(),
                1 => format!("(n - {})", this.counter()),
                2 | 3 => format!("'{}", this.element()),
                _ => this.whole(1),
            };
            this.counters.splice(..0, hidden);
            let guard = this.guard(10);
            let sign = this.pick(&["+", "+", "+", "-", "× 2 +"]);
            this.line(format!("{guard}'{cell} {sign} {term} ⇒ {cell}"));
            match this.random.u8(..16) {
                0 => this.simple_line(),
                1 if this.uses.jumps => this.leave(),
                2 => {
                    let (element, exit) = (this.element(), this.pick(&this.exits.clone()));
                    this.line(format!("P{{'{element} < 0}} {exit}"));
                }
                _ => {}
            }
        });
        is_whole
    }
}
