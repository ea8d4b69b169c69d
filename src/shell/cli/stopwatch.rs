//! The times that `--time-passes` shows.

use std::io::{self, Write};
use std::time::Instant;

use super::arguments::Translation;

/// It runs from the start of the command, so the first lap is the reading.
pub struct Stopwatch {
    start: Instant,
}

impl Stopwatch {
    pub fn start() -> Self {
        Self { start: Instant::now() }
    }

    /// Shows how long a step has taken, if that is asked for, and starts on the next.
    pub fn lap(&mut self, step: &str, options: &Translation) -> io::Result<()> {
        if options.time_passes {
            let milliseconds = self.start.elapsed().as_secs_f64() * 1000.0;
            writeln!(io::stderr(), "{milliseconds:>10.3} ms  {step}")?;
        }
        *self = Self::start();
        Ok(())
    }
}
