//! Tries a generated text on its own data, against a run of the source.

use crate::address::program::Program;
use crate::base::diagnostics::Sources;
use crate::base::record::Record;
use crate::base::tolerance;
use crate::interpreter;
use crate::languages::{Given, simpoliz};

/// Steps of the source. A longer run is not tried.
const MOST_STEPS: u64 = 1_000_000;
const SYLLABLES_PER_STEP: u64 = 200;
/// For reading the data.
const SPARE_SYLLABLES: u64 = 10_000;

/// The machines' tolerance lets any two numbers below 10⁻⁵ agree. Here these digits must, too.
const LEADING_DIGITS: f64 = 1e-3;

/// How near two outputs are.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    Other,
    Rounded,
    Same,
}

/// A run of the source.
pub struct Trial(Record);

impl Trial {
    pub fn of(source: &Program, sources: &Sources) -> Self {
        Self(Record::of("", MOST_STEPS, |console| interpreter::run(source, sources, console)))
    }

    /// Compares what a text prints with what the source does. An error says why it cannot.
    pub fn compare(&self, text: &str) -> Result<Likeness, String> {
        let mut texts = Sources::default();
        let code = simpoliz::read(text, texts.add("trial", text).span, &Given::default())
            .map_err(|mut errors| errors.swap_remove(0).message)?;
        let expected =
            output(&self.0).map_err(|why| format!("no trial shows that its values fit: {why}"))?;
        let limit = self.0.steps * SYLLABLES_PER_STEP + SPARE_SYLLABLES;
        let record = Record::of("", limit, |console| code.run(console, &mut texts));
        let actual = output(&record)
            .map_err(|why| format!("a trial within the historical limits stops: {why}"))?;
        let is_near = |(x, y): (f64, f64)| {
            (x - y).abs() <= LEADING_DIGITS * x.abs() && (x.fract() != 0.0 || y.round() == x)
        };
        Ok(if expected == actual {
            Likeness::Same
        } else if tolerance::agree(expected, actual)
            && numbers(expected).zip(numbers(actual)).all(is_near)
        {
            Likeness::Rounded
        } else {
            Likeness::Other
        })
    }
}

fn numbers(output: &str) -> impl Iterator<Item = f64> {
    output
        .split([' ', ',', '\n'])
        .filter_map(|word| word.parse().ok().filter(|x: &f64| x.is_finite()))
}

/// What a run has printed, or why it did not end well.
fn output(record: &Record) -> Result<&str, &str> {
    record.error.as_ref().map_or(Ok(&record.output), |error| Err(&error.message))
}
