//! What a comparison can come to.

use std::fmt;

use serde_json::{Value, json};

use crate::base::record::Record;
use crate::pipeline::Step;

/// What a run shows.
#[derive(Clone, Debug, Default)]
pub struct Behaviour {
    pub output: String,
    /// The message, if it did not end well.
    pub error: Option<String>,
}

impl From<Record> for Behaviour {
    fn from(record: Record) -> Self {
        Self { output: record.output, error: record.error.map(|error| error.message) }
    }
}

/// What made the program that was compared with the source. Earlier ones are less.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Culprit {
    /// With its place in the pipeline, from 1.
    Pass(usize, &'static str),
    /// The code generator or the emulator of this machine.
    Machine(&'static str),
    /// The interpreter's fast path, in a run with this limit.
    Bytecode { limit: u64 },
    /// The second of two programs.
    Other,
}

#[derive(Clone, Debug)]
pub struct Difference {
    pub culprit: Culprit,
    pub expected: Behaviour,
    pub actual: Behaviour,
}

/// The outcome for one mapping.
#[derive(Clone, Debug)]
pub enum Verdict {
    Agreed,
    /// The source itself fails.
    SetAside,
    /// A run reached the limit, or the result hangs on digits that a machine does not have.
    Undecided(String),
    /// A refusal, or a stop at a limit of a machine, with its message.
    DidNotFit(String),
    Differs(Box<Difference>),
}

impl Culprit {
    /// The step that has this index in its pipeline.
    pub fn of(step: &Step, index: usize) -> Self {
        match step {
            Step::Pass(_) | Step::BackEnd { .. } => Self::Pass(index + 1, step.name()),
            _ => Self::Machine(step.name()),
        }
    }

    pub fn name(self) -> Option<&'static str> {
        match self {
            Self::Pass(_, name) | Self::Machine(name) => Some(name),
            Self::Bytecode { .. } => Some("bytecode"),
            Self::Other => None,
        }
    }
}

impl Verdict {
    /// The graver of two, or the first of two alike. Nothing is tried after a difference.
    pub fn and(self, next: impl FnOnce() -> Self) -> Self {
        if self.differs() {
            return self;
        }
        let next = next();
        if next.gravity() > self.gravity() { next } else { self }
    }

    pub fn differs(&self) -> bool {
        matches!(self, Self::Differs(_))
    }

    fn gravity(&self) -> u8 {
        match self {
            Self::Agreed => 0,
            Self::SetAside => 1,
            Self::DidNotFit(_) => 2,
            Self::Undecided(_) => 3,
            Self::Differs(_) => 4,
        }
    }
}

/// How often each verdict was reached.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub agreed: u64,
    pub differed: u64,
    pub set_aside: u64,
    pub undecided: u64,
    pub did_not_fit: u64,
}

impl Tally {
    pub fn count(&mut self, verdict: &Verdict) {
        *match verdict {
            Verdict::Agreed => &mut self.agreed,
            Verdict::SetAside => &mut self.set_aside,
            Verdict::Undecided(_) => &mut self.undecided,
            Verdict::DidNotFit(_) => &mut self.did_not_fit,
            Verdict::Differs(_) => &mut self.differed,
        } += 1;
    }

    pub fn to_json(self) -> Value {
        let Self { agreed, differed, set_aside, undecided, did_not_fit } = self;
        json!({
            "agreed": agreed,
            "differed": differed,
            "set_aside": set_aside,
            "undecided": undecided,
            "did_not_fit": did_not_fit,
        })
    }

    pub fn total(self) -> u64 {
        self.agreed + self.differed + self.set_aside + self.undecided + self.did_not_fit
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { agreed, differed, set_aside, undecided, did_not_fit } = self;
        write!(
            formatter,
            "{agreed} agreed, {differed} differed, {set_aside} set aside, {undecided} undecided, \
             {did_not_fit} did not fit"
        )
    }
}

impl fmt::Display for Culprit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pass(place, name) => {
                write!(formatter, "the program after pass {place}, `{name}`,")
            }
            Self::Machine(name) => write!(formatter, "the code for `{name}`"),
            Self::Bytecode { limit } => write!(formatter, "the bytecode, with `--limit {limit}`,"),
            Self::Other => formatter.write_str("the second program"),
        }
    }
}
