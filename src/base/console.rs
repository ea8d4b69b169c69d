//! What a run is connected to, whether it is interpreted or emulated.

use std::fmt;
use std::io::{self, BufRead, Write};

use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::number::Number;
use crate::base::{limits, text};

/// The streams and the step limit of one run.
pub struct Console<'a> {
    /// Feeds the devices `Read` and `ReadChar`.
    pub input: &'a mut dyn BufRead,
    /// Takes what the program prints, then its results.
    pub output: &'a mut dyn Output,
    /// Takes a line for each step.
    pub trace: Option<&'a mut dyn Write>,
    /// The run fails if it needs more steps than this.
    pub limit: Option<u64>,
}

impl Console<'_> {
    /// Fails if a run that has taken so many steps must not take the one at `span`.
    pub fn allow_step(&mut self, steps: u64, span: Span) -> Result<(), Diagnostic> {
        match self.limit {
            Some(limit) if steps >= limit => Err(limits::too_many_steps(span, limit)),
            _ if !self.output.wants_more(steps) => Err(Interrupted::at(span, steps)),
            _ => Ok(()),
        }
    }
}

/// A stream that may care where printing ends and the results start, and may call the run off.
pub trait Output: Write {
    fn start_results(&mut self) {}

    /// A run asks this every few milliseconds or sooner, with its steps so far.
    fn wants_more(&mut self, _steps: u64) -> bool {
        true
    }
}

/// The error of a stream whose wait was called off.
#[derive(Debug)]
pub struct Interrupted;

impl Interrupted {
    pub fn caused(error: &io::Error) -> bool {
        error.get_ref().is_some_and(|cause| cause.is::<Self>())
    }

    /// What a run that is called off says.
    pub fn at(span: Span, steps: u64) -> Diagnostic {
        Diagnostic::error(span, format!("{Self} after {}", text::counted(steps, "step")))
    }
}

impl fmt::Display for Interrupted {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("interrupted")
    }
}

impl std::error::Error for Interrupted {}

impl Output for Vec<u8> {}

/// Why a run ended early.
#[derive(Debug)]
pub enum Failure {
    /// The program did something that has no meaning, or reached a limit.
    Program(Diagnostic),
    /// One of the console's streams failed.
    Stream(io::Error),
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Program(diagnostic)
    }
}

impl From<Box<Self>> for Failure {
    fn from(failure: Box<Self>) -> Self {
        *failure
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Stream(error)
    }
}

/// What a run cost, up to its end or its failure.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Statistics {
    /// Formulas or instructions executed.
    pub steps: u64,
    /// On a machine, the words that the image fills.
    pub words: Option<usize>,
    /// On a machine, the time that the real one would have taken.
    pub machine_time: Option<std::time::Duration>,
}

/// How a run ended.
#[derive(Debug)]
pub struct Outcome {
    pub statistics: Statistics,
    pub result: Result<(), Failure>,
}

/// What stands for ALGOL's small ten, in a program and in the input.
pub const TENS: [&str; 6] = ["₁₀", "⏨", "#", "@", "'10'", "‘10’"];
pub const QUOTES_FOR_TEN: [char; 7] = ['\'', '"', '‘', '’', '“', '”', '`'];

/// The next number of an input, or `None` at its end. White space or NUL parts the numbers, and
/// a comma or a semicolon may follow each. `span` is the formula that reads.
pub fn read_number(input: &mut dyn BufRead, span: Span) -> Result<Option<Number>, Failure> {
    const LONGEST: usize = 400;
    let mut word = String::new();
    while word.len() < LONGEST && (word.is_empty() || !is_at_ascii_space(input)?) {
        match read_character(input, span)? {
            Some(space) if is_blank(space) && word.is_empty() => {}
            Some(character) if !is_blank(character) => word.push(character),
            _ => break,
        }
        // Printers pad an exponent with blanks.
        while awaits_exponent(&word) && input.fill_buf()?.first() == Some(&b' ') {
            input.consume(1);
        }
    }
    let text = with_plain_ten(word.trim_end_matches([',', ';']).replace(text::MINUSES, "-"));
    let is_whole = text.trim_start_matches(['-', '+']).bytes().all(|byte| byte.is_ascii_digit());
    let number = match is_whole {
        true => text.parse().map(Number::Whole).ok(),
        false => text.parse().ok().filter(|real: &f64| real.is_finite()).map(Number::Real),
    };
    if number.is_none() && !word.is_empty() {
        let message = format!("the input has `{}` where a number should be", word.escape_debug());
        let error = Diagnostic::error(span, message);
        return Err(match text.contains([',', ';']) {
            true => error.with_help("part numbers with spaces, and write a fraction with a point"),
            false => error,
        }
        .into());
    }
    Ok(number)
}

/// NUL is what blank tape reads as.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == '\0'
}

fn awaits_exponent(word: &str) -> bool {
    let unsigned = word.trim_end_matches(['+', '-']).trim_end_matches(text::MINUSES);
    let is_mantissa = |text: &str| text.ends_with(|c: char| c.is_ascii_digit() || c == '.');
    !word.ends_with(|c: char| c.is_ascii_digit())
        && (unsigned.strip_suffix(['e', 'E']).is_some_and(is_mantissa)
            || unsigned.ends_with(QUOTES_FOR_TEN)
            || TENS.iter().any(|ten| unsigned.ends_with(ten)))
}

/// Writes `e` for any spelling of the ten, and a mantissa of 1 where there is none.
fn with_plain_ten(number: String) -> String {
    // `1'000` is more likely a thousand, and `'5` a five that a spreadsheet has marked as text.
    let is_exponent = |&(mantissa, exponent): &(&str, &str)| {
        exponent.starts_with(['+', '-']) || (!mantissa.is_empty() && exponent.len() < 3)
    };
    let parts = TENS.iter().find_map(|ten| number.split_once(ten));
    match parts.or_else(|| number.split_once(QUOTES_FOR_TEN).filter(is_exponent)) {
        Some((sign @ ("" | "+" | "-"), exponent)) => format!("{sign}1e{exponent}"),
        Some((mantissa, exponent)) => format!("{mantissa}e{exponent}"),
        None => number,
    }
}

/// Such a space is left for `'ReadChar`. A wider one cannot be seen without taking it.
fn is_at_ascii_space(input: &mut dyn BufRead) -> io::Result<bool> {
    Ok(input.fill_buf()?.first().is_some_and(|&byte| byte.is_ascii_whitespace() || byte == 0))
}

/// The next character of an input in UTF-8, or `None` at its end.
pub fn read_character(input: &mut dyn BufRead, span: Span) -> Result<Option<char>, Failure> {
    let mut bytes = Vec::new();
    while let Some(&byte) = input.fill_buf()?.first() {
        bytes.push(byte);
        input.consume(1);
        match str::from_utf8(&bytes) {
            Ok(text) => return Ok(text.chars().next()),
            Err(error) if error.error_len().is_some() => break,
            Err(_) => {}
        }
    }
    if bytes.is_empty() {
        Ok(None)
    } else {
        Err(Diagnostic::error(span, "the input is not UTF-8").into())
    }
}
