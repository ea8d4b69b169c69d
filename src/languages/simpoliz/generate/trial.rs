//! Tries a generated text on its own data, against a run of the source.

use crate::address::program::Program;
use crate::base::console::{Console, Failure, Outcome};
use crate::base::diagnostics::Sources;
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

/// What the source prints and its steps, or why it does not end well.
pub struct Trial(Result<(String, u64), String>);

impl Trial {
    pub fn of(source: &Program, sources: &Sources) -> Self {
        Self(run(MOST_STEPS, |console| interpreter::run(source, sources, console)))
    }

    /// Compares what a text prints with what the source does. An error says why it cannot.
    pub fn compare(&self, text: &str) -> Result<Likeness, String> {
        let mut texts = Sources::default();
        let code = simpoliz::read(text, texts.add("trial", text).span, &Given::default())
            .map_err(|mut errors| errors.swap_remove(0).message)?;
        let (expected, steps) =
            self.0.as_ref().map_err(|why| format!("no trial shows that its values fit: {why}"))?;
        let limit = steps * SYLLABLES_PER_STEP + SPARE_SYLLABLES;
        let (actual, _) = run(limit, |console| code.run(console, &mut texts))
            .map_err(|why| format!("a trial within the historical limits stops: {why}"))?;
        let is_near = |(x, y): (f64, f64)| {
            (x - y).abs() <= LEADING_DIGITS * x.abs() && (x.fract() != 0.0 || y.round() == x)
        };
        Ok(if *expected == actual {
            Likeness::Same
        } else if tolerance::agree(expected, &actual)
            && numbers(expected).zip(numbers(&actual)).all(is_near)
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

/// What a run prints, and its steps.
fn run(limit: u64, run: impl FnOnce(&mut Console) -> Outcome) -> Result<(String, u64), String> {
    let (input, mut output) = (&mut std::io::empty(), Vec::new());
    let Outcome { statistics, result } =
        run(&mut Console { input, output: &mut output, trace: None, limit: Some(limit) });
    match result {
        Ok(()) => Ok((String::from_utf8_lossy(&output).into_owned(), statistics.steps)),
        Err(Failure::Program(error)) => Err(error.message),
        Err(Failure::Stream(error)) => Err(error.to_string()),
    }
}
