//! What a run is connected to, whether it is interpreted or emulated.

use std::io::{self, BufRead, Write};

use crate::diagnostics::Diagnostic;

/// The streams and the step limit of one run.
pub struct Console<'a> {
    /// Feeds the devices `Read` and `ReadChar`.
    pub input: &'a mut dyn BufRead,
    /// Takes what the program prints, then its results.
    pub output: &'a mut dyn Write,
    /// Takes a line for each step.
    pub trace: Option<&'a mut dyn Write>,
    /// The run fails if it needs more steps than this.
    pub limit: Option<u64>,
}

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
