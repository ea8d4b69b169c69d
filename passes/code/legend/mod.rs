//! How to read what a machine printed and what it left in memory.

pub mod decimal;
mod paper;
pub mod text;

#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

use crate::address::program::{Device, Number};
use crate::passes::code::{Reals, Representation};

/// How one machine's words stand for numbers.
pub trait Words {
    fn whole(&self, word: u64) -> i64;
    /// Exactly.
    fn real(&self, word: u64) -> f64;
    /// A real under `--reals fixed`.
    fn fraction(&self, word: u64) -> f64;
    /// The word in the cell at a location, if there is such a cell.
    fn cell(&self, location: usize) -> Option<u64>;
}

/// The key to the output of one image. It decodes, and never computes for the program.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Legend {
    pub reals: Reals,
    /// Those of a whole fraction, if reals are fixed.
    pub mantissa_bits: u32,
    /// Whether the machine prints lines of decimal digits, the results too, and not words.
    pub prints_decimal: bool,
    /// If there are several, a machine that prints words prints the index of one before each value.
    pub prints: Vec<(Format, Manner)>,
    /// The numbers that stand for a symbol and an offset from it.
    pub symbol_range: Option<RangeInclusive<i64>>,
    pub symbols: Vec<(i64, String)>,
    pub rows: Vec<Row>,
}

/// How to read one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Format {
    pub representation: Representation,
    /// Whether it may stand for a name, an address, `∅` or `op(…)`.
    pub symbols: bool,
}

/// How a printed value appears.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Manner {
    /// `Пч`.
    Line,
    /// `Write`.
    Text,
    /// `Char`.
    Character,
}

impl Manner {
    /// None for `Пч`.
    pub fn device(self) -> Option<Device> {
        match self {
            Self::Line => None,
            Self::Text => Some(Device::Write),
            Self::Character => Some(Device::Char),
        }
    }

    /// What appears for a value with this text. An error is a message.
    pub fn frame(self, text: String) -> Result<String, String> {
        match self {
            Self::Line => Ok(text + "\n"),
            Self::Text => Ok(text),
            Self::Character => (text.parse().ok().and_then(char::from_u32).map(String::from))
                .ok_or_else(|| format!("`{text}` is not the number of a character")),
        }
    }
}

/// A line of results.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub caption: String,
    pub format: Format,
    pub cells: Cells,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cells {
    /// Runs of locations.
    At(Vec<RangeInclusive<usize>>),
    /// From `first`, whose address is `origin`, to the cell whose address is held at `mark`.
    Reached { first: usize, mark: usize, origin: i64 },
}

/// Joins the locations that follow one another.
pub fn runs(locations: impl IntoIterator<Item = usize>) -> Vec<RangeInclusive<usize>> {
    let mut runs: Vec<RangeInclusive<usize>> = Vec::new();
    for location in locations {
        match runs.last_mut() {
            Some(run) if run.end() + 1 == location => *run = *run.start()..=location,
            _ => runs.push(location..=location),
        }
    }
    runs
}

impl Cells {
    pub fn at(locations: impl IntoIterator<Item = usize>) -> Self {
        Self::At(runs(locations))
    }

    fn runs(&self, words: &dyn Words) -> Result<Vec<RangeInclusive<usize>>, String> {
        Ok(match *self {
            Self::At(ref runs) => runs.clone(),
            Self::Reached { first, mark, origin } => {
                let last = words.whole(cell(words, mark)?).saturating_sub(origin);
                vec![first..=first.saturating_add(usize::try_from(last).unwrap_or(0))]
            }
        })
    }
}

fn cell(words: &dyn Words, location: usize) -> Result<u64, String> {
    let missing = || format!("the legend names cell {location}, which the machine does not have");
    words.cell(location).ok_or_else(missing)
}

impl Legend {
    pub fn tape(&self) -> Tape<'_> {
        Tape { legend: self, announced: None, printed_rows: vec![Vec::new(); self.rows.len()] }
    }

    /// The shortest decimal that the machine would hold as this real.
    pub fn as_printed(&self, real: f64) -> f64 {
        let format = Format { representation: Representation::Real, symbols: false };
        self.show(Number::Real(real), format).parse().unwrap_or(real)
    }

    fn show(&self, number: Number, format: Format) -> String {
        let value = number.as_f64();
        let range = self.symbol_range.as_ref().filter(|_| format.symbols);
        let is_symbol = range.is_some_and(|range| range.contains(&(value.floor() as i64)));
        let offsets = self.symbols.iter().map(|(own, text)| (value - *own as f64, text));
        let nearest = || offsets.min_by(|a, b| a.0.abs().total_cmp(&b.0.abs()));
        match (is_symbol.then(nearest).flatten(), number) {
            (Some((0.0, text)), _) => text.clone(),
            (Some((offset, text)), _) => format!("{text}{offset:+}"),
            (None, Number::Whole(whole)) => whole.to_string(),
            (None, Number::Real(real)) => match self.reals {
                Reals::Float => decimal::shortest(real, self.mantissa_bits),
                Reals::Fixed => decimal::shortest_fraction(real, self.mantissa_bits),
            },
        }
    }

    fn read(&self, word: u64, format: Format, words: &dyn Words) -> String {
        let number = match (format.representation, self.reals) {
            (Representation::Whole, _) => Number::Whole(words.whole(word)),
            (Representation::Real, Reals::Float) => Number::Real(words.real(word)),
            (Representation::Real, Reals::Fixed) => Number::Real(words.fraction(word)),
        };
        self.show(number, format)
    }
}

/// Decodes printed words as they come.
#[derive(Clone, Debug)]
pub struct Tape<'a> {
    legend: &'a Legend,
    /// How to read the next word, if the last one said so.
    announced: Option<(Format, Manner)>,
    /// The values of each row of results that have come as lines.
    printed_rows: Vec<Vec<String>>,
}

impl Tape<'_> {
    /// Whether it is given [lines](Self::line), and not [words](Self::print).
    pub fn takes_lines(&self) -> bool {
        self.legend.prints_decimal
    }

    /// The text, perhaps none yet, for the next printed word. An error is a message.
    pub fn print(&mut self, word: u64, words: &dyn Words) -> Result<String, String> {
        let prints = &self.legend.prints[..];
        let ((Some((format, manner)), _) | (None, &[(format, manner)])) =
            (self.announced.take(), prints)
        else {
            let code = words.whole(word);
            let print = usize::try_from(code).ok().and_then(|code| prints.get(code));
            let unknown = || format!("the legend does not explain the printed code {code}");
            self.announced = Some(*print.ok_or_else(unknown)?);
            return Ok(String::new());
        };
        manner.frame(self.legend.read(word, format, words))
    }

    /// The text that ends a run that halted well: the result rows, each with its line end.
    pub fn results(self, words: &dyn Words) -> Result<String, String> {
        let mut text = String::new();
        for (Row { caption, format, cells }, printed) in
            self.legend.rows.iter().zip(self.printed_rows)
        {
            let show = |at| Ok(self.legend.read(cell(words, at)?, *format, words));
            let values = if !printed.is_empty() {
                printed
            } else {
                cells.runs(words)?.into_iter().flatten().map(show).collect::<Result<_, String>>()?
            };
            text += format!("{caption} = {}", values.join(", ")).trim_end();
            text.push('\n');
        }
        Ok(text)
    }
}
