//! Tests that a translation prints what the machine prints, and stops at the line where it stops.

use std::collections::BTreeSet;
use std::env;

use fastrand::Rng;

use super::Simpoliz;
use super::flow::Flow;
use crate::address::program::Style;
use crate::base::console::{Console, Outcome};
use crate::base::diagnostics::Sources;
use crate::base::record::Record;
use crate::languages::{Companion, Given};
use crate::passes::Optimisation;
use crate::pipeline::{self, Target};
use crate::targets::Panel;

/// What a run prints, and the line and the message of its error.
type Run = (String, Option<(usize, String)>);

/// Writes programs that are right but for a few slips. Their reals are never printed or compared,
/// and `Z` is last in memory, so that nothing hangs on rounding or on an index into a neighbour.
struct Author {
    random: Rng,
    /// One choice in so many is careless.
    care: u32,
    is_wide: bool,
    labels: usize,
}

impl Author {
    fn slips(&mut self) -> bool {
        self.random.u32(..self.care) == 0
    }

    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.random.usize(..choices.len())].to_owned()
    }

    /// In a pattern, `i`, `r`, `b`, `a` and `v` stand for an integer, a real, a boolean, an address
    /// and any of them, `s` for a statement and `#` for the number of a new label.
    fn expand(&mut self, kind: &str, depth: u32) -> String {
        let kind = if kind == "v" || (kind != "s" && self.slips()) {
            self.pick(&["i", "r", "b", "a"])
        } else {
            kind.to_owned()
        };
        let large = if self.is_wide { "3037000500" } else { "1093" };
        let [plain, nested, risky]: [&[&str]; 3] = match kind.as_str() {
            "i" => [
                &["1", "2", "7", "I", "J", "K"],
                &["i;i;I PLUS", "i;i;I MIN", "i;i;W", "i;I NEG", "i;I SIGN", "a;0;COMPONENT"],
                &["0", "M", "S", "T", large, "i;DUPL;I MUL", "large;DUPL;I MUL", "big;ENTIER"],
            ],
            "r" => [
                &["X", "3;2;I DIV", "2;1 FLOAT"],
                &["i;1 FLOAT", "r;r;×", "r;R ABS", "i;r;2 FLOAT;×", "r;2;POWER", "i;3;I DIV"],
                &[
                    "0",
                    "M",
                    "i;0;I DIV",
                    "r;0;/",
                    "0;INVERSE",
                    "0;1;I NEG;POWER",
                    "r;R NEG;SQRT",
                    "i;1 FLOAT;LN;R SIGN;1 FLOAT",
                    "big;DUPL;×;DUPL;×",
                    "1000;1 FLOAT;EXP",
                ],
            ],
            "b" => [&["TRUE", "FALSE", "B"], &["i;i;I LESS", "b;NOT", "b;b;OR", "b;b;AND"], &["M"]],
            "a" => [
                &[")Z(", ")Z(;1;INDEX", "P"],
                &[")Z(;b;)L#(;ELSE;1;INDEX;L#...0;INDEX", ")Z(;5;INDEX;3;I NEG;INDEX"],
                &["0", "M", ")Z(;i;I ABS;INDEX", ")Z(;3;INDEX;I;I ABS;INDEX"],
            ],
            _ => [
                &[")S(;I;4;I PRINT", ")S(;S PRINT", ")T(;S READ;)T(;S PRINT", ")I(;1;I READ"],
                &[
                    ")I(;i;=",
                    ")J(;i;=",
                    ")X(;r;=",
                    ")D(;r;=",
                    ")B(;b;=",
                    ")M(;v;=",
                    ")P(;a;=",
                    ")K(;i;=",
                    "a;i;=",
                    ")S(;i;4;I PRINT",
                    "b;)L#(;ELSE;s;L#...",
                    ")M(;v;b;)L#(;ELSE;)D(;TRANSFER;=;v;L#...=",
                    ")C(;2;=;L#...s;)C(;C;1;I MIN;=;C;1;I LESS;)L#(;ELSE",
                    ")P(;b;)L#(;ELSE;)P(;)Y(;=;L#...P;=",
                ],
                &[
                    "i",
                    "=",
                    "M;GO TO",
                    "b;M;ELSE",
                    "a;i;I READ",
                    ")D(;1;R READ",
                    ")M(;S PRINT",
                    ")S(;i;i;I SIGN;I PRINT",
                    ")T(;1;INDEX;S READ",
                    ")T(;1;INDEX;S PRINT",
                    ")T(;1;INDEX;v;=;)T(;S PRINT",
                    ")J(;S READ",
                    ")Z(;1;INDEX;v;=",
                ],
            ],
        };
        let choices = match self.random.u32(..self.care) < 4 {
            _ if depth == 0 => plain,
            true => risky,
            false if self.random.u8(..4) == 0 => plain,
            false => nested,
        };
        self.labels += 1;
        let pattern = self.pick(choices).replace('#', &self.labels.to_string());
        let mut text = String::new();
        for part in pattern.split(';').flat_map(|part| part.split_inclusive("...")) {
            text += &match part {
                "i" | "r" | "b" | "a" | "v" | "s" => self.expand(part, depth.saturating_sub(1)),
                "large" => format!("{large}\n"),
                "big" if self.is_wide => "1000;1 FLOAT;90;POWER\n".to_owned(),
                "big" => "1000;1 FLOAT;2;POWER\n".to_owned(),
                _ => format!("{part}\n"),
            };
        }
        text
    }

    fn program(&mut self) -> String {
        let mut text = ")T( ARRAY 2 REAL; S READ; )S( REAL; S READ; )I( INTEGER; 1; I READ
            )J( INTEGER; 3; =; )X( REAL; 5; 4; I DIV; =; )B( BOOLEAN; TRUE; =; )D( REAL; 0; =
            )M( REAL; 0; =; )C( INTEGER; )Y( ARRAY 9 REAL; =; )P( INTEGER; )Z( ARRAY 3 REAL; =\n"
            .to_owned();
        for _ in 0..self.random.usize(2..7) {
            text += &self.expand("s", 2);
        }
        // An operation that is overwritten calls for the interpreter.
        if self.random.u8(..3) == 0 {
            text += ")W(; 0; =\n";
        }
        text += "STOP\nK... 4\nW... I MUL\nEND\n";
        if self.is_wide { text + "PROFILE WIDE\n" } else { text }
    }

    fn tape(&mut self) -> String {
        let mut tape = String::new();
        for place in 0..8 {
            tape += &match place {
                _ if self.slips() => {
                    self.pick(&["a;", "A1B2C3D4;", "1094 ", "2.5 ", "\u{1}7 ", "Н–Ο;"])
                }
                0 => self.pick(&["AB;", "ABCDEFG;"]),
                1 => "\n;".to_owned(),
                _ => self.pick(&["2 ", "-3;", "0;", "40;"]),
            };
        }
        tape
    }
}

fn run(
    sources: &Sources,
    tape: &str,
    run: impl FnOnce(&mut Console, &mut Sources) -> Outcome,
) -> Run {
    let mut sources = sources.clone();
    let record = Record::of(tape, 5_000_000, |console| run(console, &mut sources));
    let line = |span| sources.line(span).unwrap_or(0);
    (record.output, record.error.map(|error| (line(error.span), error.message)))
}

/// `None` if the program does not fit the machine.
fn translated(simpoliz: &Simpoliz, sources: &Sources, tape: &str, route: usize) -> Option<Run> {
    use Style::{Era, Free, General, OneAddress, Restricted, ThreeAddress, TwoAddress};
    let styles = [Free, Restricted, Era, General, ThreeAddress, TwoAddress, OneAddress];
    let machine = (route % 10).checked_sub(styles.len());
    let machine = machine.and_then(|it| Target::machines().nth(it));
    let target = machine.map_or_else(|| Target::Style(styles[route % 10]), Target::Machine);
    let optimisation = [Optimisation::None, Optimisation::Local, Optimisation::Loops][route % 3];
    match pipeline::translated(
        simpoliz.lower().unwrap(),
        (target, optimisation),
        None,
        tape,
        sources,
    ) {
        Ok(result) => Some(run(sources, tape, |console, all| {
            result.snapshot().run(&Panel::default(), console, all)
        })),
        Err(errors) if errors[0].message.contains("does not fit") => None,
        Err(errors) => panic!("{errors:?}"),
    }
}

/// `ADRES_SIMPOLIZ_SAMPLES=5000` makes the test longer.
#[test]
fn a_translation_stops_where_the_machine_does() {
    let count = env::var("ADRES_SIMPOLIZ_SAMPLES").map_or(150, |count| count.parse().unwrap());
    let (mut seen, mut faults, mut differences) = (BTreeSet::new(), String::new(), Vec::new());
    for seed in 0..count {
        let mut random = Rng::with_seed(seed as u64);
        // Wide numbers pass the machines' own limits.
        let (care, is_wide) = (random.u32(8..60), seed % 10 < 7 && random.u8(..4) == 0);
        let mut author = Author { random, care, is_wide, labels: 0 };
        let (text, tape, mut sources) = (author.program(), author.tape(), Sources::default());
        let span = sources.add("test", text.as_str()).span;
        let simpoliz = Simpoliz::read(&text, span, &Given::default()).expect(&text);

        let expected = run(&sources, &tape, |console, all| simpoliz.run(console, all));
        let Some(found) = translated(&simpoliz, &sources, &tape, seed) else { continue };
        let [expected_line, line] = [&expected, &found].map(|run| run.1.as_ref().map(|it| it.0));
        if (&expected.0, expected_line) != (&found.0, line) {
            differences.push(format!("seed {seed}: {expected:?} {found:?}\n{tape:?} {text:?}"));
        }
        seen.insert((Flow::of(&simpoliz.object, &[]).obstacle.is_some(), line.is_some()));
        faults.extend(expected.1.map(|(_, message)| message));
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
    assert_eq!(seen.len(), 4, "both lowerings have runs that end well, and runs that do not");
    for fault in ["needs", "overflow", "by zero", "string", "tape"] {
        assert!(faults.contains(fault), "no run has `{fault}`");
    }
}
