//! What a command has read so far, and how it reports and ends.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use clap::ColorChoice;

use crate::console::Failure;
use crate::diagnostics::{Diagnostic, Sources, Span};
use crate::text::Encoding;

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
}

impl Exit {
    pub fn call(message: impl Into<String>) -> Self {
        Self::Call(Diagnostic::error(Span::NONE, message).into())
    }

    pub fn call_with_help(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self::Call(Diagnostic::error(Span::NONE, message).with_help(help).into())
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

impl From<io::Error> for Exit {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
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

pub struct Session {
    pub sources: Sources,
    /// What `--encoding` names.
    pub encoding: Option<Encoding>,
    colored: bool,
}

impl Session {
    pub fn new(color: ColorChoice) -> Self {
        let is_wanted = || std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let colored = match color {
            ColorChoice::Auto => io::stderr().is_terminal() && is_wanted(),
            choice => choice == ColorChoice::Always,
        };
        Self { sources: Sources::default(), encoding: None, colored }
    }

    pub fn report(&self, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            // With standard error gone there is nobody left to tell.
            let _ =
                io::stderr().write_all(diagnostic.render(&self.sources, self.colored).as_bytes());
        }
    }

    pub fn finish(self, result: Done) -> ExitCode {
        let (status, diagnostics) = match result {
            Ok(()) | Err(Exit::ClosedPipe) => (0, Vec::new()),
            Err(Exit::Program(errors)) => (1, errors),
            Err(Exit::Call(errors)) => (2, errors),
            Err(Exit::Difference) => (3, Vec::new()),
        };
        self.report(&diagnostics);
        ExitCode::from(status)
    }
}
