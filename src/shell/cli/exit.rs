//! How a command ends.

use std::io;

use crate::base::console::{Failure, Interrupted};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::pipeline::Halt;

pub type Done<T = ()> = Result<T, Exit>;

/// Why a command ends with a status other than 0.
#[derive(Debug)]
pub enum Exit {
    /// 1: the program is wrong, or failed at run time.
    Program(Vec<Diagnostic>),
    /// 2: the call is wrong.
    Call(Vec<Diagnostic>),
    /// 3: a check found a difference, and has shown it.
    Difference,
    /// 0, since whoever read our output wants no more of it.
    ClosedPipe,
    /// 130: Ctrl-C.
    Interrupted(Vec<Diagnostic>),
}

impl Exit {
    pub fn call(message: impl Into<String>) -> Self {
        Self::Call(Diagnostic::error(Span::NONE, message).into())
    }

    pub fn call_with_help(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self::Call(Diagnostic::error(Span::NONE, message).with_help(help).into())
    }

    /// The end of a check that has tried to show a difference. The status is the answer, whether
    /// or not anybody reads it.
    pub fn difference(shown: Done) -> Self {
        match shown {
            Ok(()) | Err(Self::ClosedPipe) => Self::Difference,
            Err(failure) => failure,
        }
    }
}

impl From<Vec<Diagnostic>> for Exit {
    fn from(errors: Vec<Diagnostic>) -> Self {
        Self::Program(errors)
    }
}

impl From<Diagnostic> for Exit {
    fn from(error: Diagnostic) -> Self {
        Self::Program(error.into())
    }
}

impl From<Halt> for Exit {
    fn from(halt: Halt) -> Self {
        Self::Program(halt.into())
    }
}

impl From<io::Error> for Exit {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ if Interrupted::caused(&error) => Self::Interrupted(Vec::new()),
            _ => Diagnostic::error(Span::NONE, error.to_string()).into(),
        }
    }
}

impl From<Failure> for Exit {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Program(error) => error.into(),
            Failure::Stream(error) => error.into(),
        }
    }
}
