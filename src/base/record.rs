//! A run with all that can be seen of it.

use crate::base::console::{Console, Failure, Outcome};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

#[derive(PartialEq)]
pub struct Record {
    pub output: String,
    pub error: Option<Diagnostic>,
    pub steps: u64,
    pub hit_limit: bool,
}

impl Record {
    pub fn of(input: &str, limit: u64, run: impl FnOnce(&mut Console) -> Outcome) -> Self {
        let (input, mut output) = (&mut input.as_bytes(), Vec::new());
        let Outcome { statistics, result } =
            run(&mut Console { input, output: &mut output, trace: None, limit: Some(limit) });
        let error = result.err().map(|failure| match failure {
            Failure::Program(error) => error,
            Failure::Stream(error) => Diagnostic::error(Span::NONE, error.to_string()),
        });
        let too_many = limits::too_many_steps(Span::NONE, limit).message;
        let hit_limit = error.as_ref().is_some_and(|error| error.message == too_many);
        let output = String::from_utf8_lossy(&output).into_owned();
        Self { output, error, steps: statistics.steps, hit_limit }
    }

    /// What was printed, or the message of the error.
    #[cfg(test)]
    pub fn into_result(self) -> Result<String, String> {
        self.error.map_or(Ok(self.output), |error| Err(error.message))
    }
}
