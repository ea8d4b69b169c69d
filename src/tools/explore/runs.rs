//! Runs that are bounded in their steps and in what they print.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::Job;
use crate::base::console::{Console, Failure, Outcome, Output, Statistics};
use crate::base::diagnostics::{Diagnostic, Sources, Span};
use crate::base::limits::too_many_steps;
use crate::pipeline::Snapshot;
use crate::targets::Panel;

const MOST_PRINTED_BYTES: usize = 32 << 10;

/// How many steps a translation may take for each that the source may.
const ALLOWANCE: u64 = 20;

pub struct Run {
    pub statistics: Statistics,
    printed: Vec<u8>,
    ending: Ending,
}

enum Ending {
    Finished,
    Failed(Value),
    /// By a limit of ours.
    Cut(Value),
}

impl Run {
    pub fn is_cut(&self) -> bool {
        matches!(self.ending, Ending::Cut(_))
    }

    /// Nothing if the run was cut, since that count would only be the limit.
    pub fn steps(&self) -> Option<u64> {
        (!self.is_cut()).then_some(self.statistics.steps)
    }

    /// The limit for the translations of the program that has run.
    pub fn limit_of_translations(&self, job: &Job) -> u64 {
        job.options.most_steps.saturating_mul(if self.is_cut() { 1 } else { ALLOWANCE })
    }

    pub fn to_json(&self) -> Value {
        let (ending, message) = match &self.ending {
            Ending::Finished => ("finished", None),
            Ending::Failed(message) => ("failed", Some(message)),
            Ending::Cut(message) => ("cut", Some(message)),
        };
        json!({
            "steps": self.statistics.steps,
            "seconds": self.statistics.machine_time.map(|time| time.as_secs_f64()),
            "printed": String::from_utf8_lossy(&self.printed),
            "ending": ending,
            "message": message,
        })
    }
}

pub fn run(snapshot: Snapshot, limit: u64, job: &Job) -> Run {
    let mut input = job.options.input.as_deref().unwrap_or_default().as_bytes();
    let mut paper = Paper(Vec::new());
    let console =
        &mut Console { input: &mut input, output: &mut paper, trace: None, limit: Some(limit) };
    // An image brings its own copy of the line at which it stops.
    let mut copies = Sources::default();
    let Outcome { statistics, result } = snapshot.run(&Panel::default(), console, &mut copies);
    let message = |reason: &Diagnostic| match copies.locate(reason.span) {
        None => job.source.message(reason),
        Some(place) => {
            let mut message = reason.to_json(&copies);
            message["at"] = json!(job.source.line_in(place.file, place.line));
            message
        }
    };
    let cut = |span, why: String| {
        Ending::Cut(message(&Diagnostic::warning(span, format!("the run was cut {why}"))))
    };
    let ending = match result {
        Ok(()) => Ending::Finished,
        Err(Failure::Program(error))
            if error.message == too_many_steps(error.span, limit).message =>
        {
            cut(error.span, format!("here, after {limit} steps"))
        }
        Err(Failure::Program(error)) => Ending::Failed(message(&error)),
        Err(Failure::Stream(_)) => {
            cut(Span::NONE, format!("when it had printed {} KB", MOST_PRINTED_BYTES >> 10))
        }
    };
    Run { statistics, printed: paper.0, ending }
}

/// An output that fails when it is full.
struct Paper(Vec<u8>);

impl Write for Paper {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > MOST_PRINTED_BYTES {
            return Err(io::ErrorKind::StorageFull.into());
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Output for Paper {}
