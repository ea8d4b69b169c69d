//! The text after `END` in a generated file: its tape, and how to read what the program prints
//! and leaves in memory. A legend decodes, and never computes for the program.

mod lower;
mod run;
mod text;

use std::ops::RangeInclusive;

pub use run::Annotation;
pub use text::is_announced_by;

use crate::address::program::Number;
use crate::passes::code::legend::Manner;

/// `N` names a variable or an array.
#[derive(Clone, Debug, PartialEq)]
pub struct Legend<N = String> {
    pub notes: Vec<String>,
    /// The significant digits of a real. Without them it reads back exactly.
    pub digits: Option<usize>,
    /// The lines of reader 2's tape.
    pub tape: Vec<String>,
    pub prints: Vec<Print>,
    /// The numbers that stand for a symbol and an offset from it, its own number, and its text.
    pub symbols: Vec<(RangeInclusive<i64>, i64, String)>,
    pub rows: Vec<Row<N>>,
    /// A run that stops with this number in this cell has failed, for this reason.
    pub failures: Vec<(N, i64, String)>,
    /// The arrays from each of which an index may run into the next.
    pub joined: Vec<N>,
}

/// A way to print: a letter, and then a number in so many columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Print {
    pub letter: char,
    pub columns: usize,
    pub format: Format,
    pub manner: Manner,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Number,
    /// It may stand for a name, an address, `∅` or `op(…)`.
    Symbol,
}

/// A line of results.
#[derive(Clone, Debug, PartialEq)]
pub struct Row<N> {
    pub caption: String,
    pub format: Format,
    pub name: N,
    pub cells: Cells<N>,
}

/// Elements of an array. A variable is its own element 0.
#[derive(Clone, Debug, PartialEq)]
pub enum Cells<N> {
    At(Vec<RangeInclusive<usize>>),
    /// To the one whose index is held in `mark`.
    UpTo {
        first: usize,
        mark: N,
    },
}

impl<N> Default for Legend<N> {
    fn default() -> Self {
        Self {
            notes: Vec::new(),
            digits: None,
            tape: Vec::new(),
            prints: Vec::new(),
            symbols: Vec::new(),
            rows: Vec::new(),
            failures: Vec::new(),
            joined: Vec::new(),
        }
    }
}

impl<N> Legend<N> {
    pub fn map(self, mut rename: impl FnMut(N) -> String) -> Legend {
        let Self { notes, digits, tape, prints, symbols, rows, failures, joined } = self;
        let joined = joined.into_iter().map(&mut rename).collect();
        let row = |Row { caption, format, name, cells }| {
            let cells = match cells {
                Cells::At(runs) => Cells::At(runs),
                Cells::UpTo { first, mark } => Cells::UpTo { first, mark: rename(mark) },
            };
            Row { caption, format, name: rename(name), cells }
        };
        let rows = rows.into_iter().map(row).collect();
        let failures = failures.into_iter().map(|(cell, code, why)| (rename(cell), code, why));
        Legend { notes, digits, tape, prints, symbols, rows, failures: failures.collect(), joined }
    }
}

impl Legend {
    fn show(&self, number: Number, format: Format) -> String {
        let value = number.as_f64();
        let symbols = if format == Format::Symbol { &self.symbols[..] } else { &[] };
        let symbol = symbols.iter().find(|symbol| symbol.0.contains(&(value.floor() as i64)));
        match (symbol, number) {
            (Some((_, own, text)), _) if value == *own as f64 => text.clone(),
            (Some((_, own, text)), _) => format!("{text}{:+}", self.rounded(value - *own as f64)),
            (None, Number::Whole(whole)) => whole.to_string(),
            (None, Number::Real(real)) => {
                // An exponent shows that the last digits are not known.
                let all_known = match self.digits {
                    Some(digits) => 10_f64.powi(digits as i32),
                    None => 2_f64.powi(f64::MANTISSA_DIGITS as i32),
                };
                match self.rounded(real) {
                    large if large.abs() > all_known => format!("{large:e}"),
                    real => Number::Real(real).to_string(),
                }
            }
        }
    }

    fn rounded(&self, real: f64) -> f64 {
        let round = |digits: usize| format!("{real:.*e}", digits - 1).parse().ok();
        self.digits.and_then(round).unwrap_or(real)
    }
}
