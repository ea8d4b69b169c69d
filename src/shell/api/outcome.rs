//! What a run and a verification come to.

use std::fmt;
use std::time::Duration;

use super::{Error, Options, on_deep_stack};
use crate::base::console::{Console, Failure, Outcome, Statistics};
use crate::base::diagnostics::Sources;
use crate::base::transcript::Transcript;
use crate::tools::verify::Report;

/// A run that has ended well.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// What the program printed.
    pub output: String,
    /// The cells on its `result` line, spelled as in a header: `'x = 3, 1, 2`.
    pub results: String,
    /// The formulas or the instructions that were executed.
    pub steps: u64,
    /// On a machine, the time that the real one would have taken.
    pub machine_time: Option<Duration>,
}

impl Run {
    /// Gives `run` a console, and a copy of the sources that it may add to.
    pub(super) fn of(
        sources: &Sources,
        options: &Options,
        run: impl FnOnce(&mut Console, &mut Sources) -> Outcome + Send,
    ) -> Result<Self, Error> {
        on_deep_stack(|| {
            let input = &mut options.input.as_deref().unwrap_or_default().as_bytes();
            let (mut transcript, mut sources) = (Transcript::default(), sources.clone());
            let mut console =
                Console { input, output: &mut transcript, trace: None, limit: options.limit };
            let Outcome { statistics, result } = run(&mut console, &mut sources);
            let (output, results) = transcript.parts();
            let (output, results) = (output.into_owned(), results.into_owned());
            let Statistics { steps, machine_time, .. } = statistics;
            match result {
                Ok(()) => Ok(Self { output, results, steps, machine_time }),
                Err(Failure::Program(error)) => Err(Error::new(error, &sources).after(output)),
                Err(Failure::Stream(error)) => Err(Error::of_host(&error).after(output)),
            }
        })
    }
}

/// What [`Program::verify`](crate::Program::verify) has found.
///
/// It displays as the report of `adres verify`, with the smallest data that shows a difference.
#[derive(Clone, Debug)]
#[must_use]
pub struct Verification(pub(super) Report);

impl Verification {
    /// Whether some mapping agreed and none differed. This is testing, not proof.
    pub fn passed(&self) -> bool {
        self.agreed() > 0 && self.differed() == 0
    }

    /// On how many mappings every stage printed what the source prints.
    pub fn agreed(&self) -> u64 {
        self.0.tally.agreed
    }

    /// On how many a stage printed something else. A mapping counts as neither if the source
    /// itself fails on it, a run reaches its limit, or it does not fit the machine.
    pub fn differed(&self) -> u64 {
        self.0.tally.differed
    }
}

impl fmt::Display for Verification {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
