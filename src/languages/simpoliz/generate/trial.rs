//! Tries a text in the historical profile on its own data, against a run of the source.

use crate::console::{Console, Failure, Outcome};
use crate::diagnostics::Sources;
use crate::languages::{Given, simpoliz};
use crate::program::Program;
use crate::{interpret, tolerance};

/// Steps of the source. The Setun would have spent hours on so many.
const MOST_STEPS: u64 = 1_000_000;
const SYLLABLES_PER_STEP: u64 = 200;
/// For reading the data.
const SPARE_SYLLABLES: u64 = 10_000;

/// The machines' tolerance lets any two numbers below 10⁻⁵ agree. Here these digits must, too.
const LEADING_DIGITS: f64 = 1e-3;

/// An error says why the program needs the wide profile.
pub fn check(text: &str, source: &Program, sources: &Sources, input: &str) -> Result<(), String> {
    let mut texts = Sources::default();
    let span = texts.add("trial", text).span;
    let code = simpoliz::read(text, span, &Given::default())
        .map_err(|mut errors| errors.swap_remove(0).message)?;
    let (expected, steps) =
        run(input, MOST_STEPS, |console| interpret::run(source, sources, console))
            .map_err(|message| format!("no trial shows that its values fit: {message}"))?;
    let limit = steps * SYLLABLES_PER_STEP + SPARE_SYLLABLES;
    let (actual, _) = run("", limit, |console| code.run(console, &mut texts))
        .map_err(|message| format!("a trial within the historical limits stops: {message}"))?;
    let is_near = |(x, y): (f64, f64)| {
        (x - y).abs() <= LEADING_DIGITS * x.abs() && (x.fract() != 0.0 || y.round() == x)
    };
    if tolerance::agree(&expected, &actual) && numbers(&expected).zip(numbers(&actual)).all(is_near)
    {
        Ok(())
    } else {
        Err("a trial within the historical limits gives other results".to_owned())
    }
}

fn numbers(output: &str) -> impl Iterator<Item = f64> {
    output
        .split([' ', ',', '\n'])
        .filter_map(|word| word.parse().ok().filter(|x: &f64| x.is_finite()))
}

/// What a run prints, and its steps.
fn run(
    input: &str,
    limit: u64,
    run: impl FnOnce(&mut Console) -> Outcome,
) -> Result<(String, u64), String> {
    let (input, mut output) = (&mut input.as_bytes(), Vec::new());
    let Outcome { statistics, result } =
        run(&mut Console { input, output: &mut output, trace: None, limit: Some(limit) });
    match result {
        Ok(()) => Ok((String::from_utf8_lossy(&output).into_owned(), statistics.steps)),
        Err(Failure::Program(error)) => Err(error.message),
        Err(Failure::Stream(error)) => Err(error.to_string()),
    }
}
