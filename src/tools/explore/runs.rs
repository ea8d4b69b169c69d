//! Runs that are bounded in their steps and in what they print.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::Job;
use crate::address::program::Program;
use crate::base::console::{Console, Failure, Outcome, Output, Statistics};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits::too_many_steps;
use crate::interpreter;
use crate::languages::Companion;
use crate::targets::{Image, Panel};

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

pub fn interpret(program: &Program, limit: u64, job: &Job) -> Run {
    let work = |console: &mut Console| interpreter::run(program, job.source.sources, console);
    let (outcome, printed) = bounded(limit, job, work);
    conclude(outcome, printed, limit, |reason| job.source.message(reason))
}

pub fn emulate(image: &Image, limit: u64, job: &Job) -> Run {
    // The image brings its own copy of the line at which it stops.
    let mut copies = Default::default();
    let work = |console: &mut Console| image.run(&Panel::default(), console, &mut copies);
    let (outcome, printed) = bounded(limit, job, work);
    conclude(outcome, printed, limit, |reason| {
        let mut message = reason.to_json(&copies);
        let place = copies.locate(reason.span);
        message["at"] = json!(place.and_then(|at| job.source.line_in(at.file, at.line)));
        message
    })
}

/// The steps of a generated file, unless its run is cut.
pub fn steps_of(code: &dyn Companion, limit: u64, job: &Job) -> Option<u64> {
    let (outcome, printed) =
        bounded(limit, job, |console| code.run(console, &mut Default::default()));
    conclude(outcome, printed, limit, |_| Value::Null).steps()
}

fn bounded(limit: u64, job: &Job, work: impl FnOnce(&mut Console) -> Outcome) -> (Outcome, Paper) {
    let mut input = job.options.input.as_deref().unwrap_or_default().as_bytes();
    let mut paper = Paper(Vec::new());
    let mut console =
        Console { input: &mut input, output: &mut paper, trace: None, limit: Some(limit) };
    (work(&mut console), paper)
}

fn conclude(
    Outcome { statistics, result }: Outcome,
    Paper(printed): Paper,
    limit: u64,
    message: impl Fn(&Diagnostic) -> Value,
) -> Run {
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
    Run { statistics, printed, ending }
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
