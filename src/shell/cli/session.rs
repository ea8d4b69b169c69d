//! What a command has read so far, and how it reports and ends.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::ColorChoice;
use serde_json::Value;

use super::stopwatch::Stopwatch;
use super::{files, interrupt};
use crate::base::console::{Failure, Interrupted};
use crate::base::diagnostics::{Diagnostic, Sources, Span};
use crate::base::text::Encoding;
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

pub struct Session {
    pub sources: Sources,
    /// What `--encoding` names.
    pub encoding: Option<Encoding>,
    colored: bool,
    /// With `--json`, the object that is printed at the end.
    pub json: Option<Value>,
    /// For an editor, the diagnostics so far, which are then not printed.
    pub held: Option<Vec<Diagnostic>>,
    pub stopwatch: Stopwatch,
}

impl Session {
    pub fn new(color: ColorChoice) -> Self {
        let is_wanted = || std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let colored = match color {
            ColorChoice::Auto => io::stderr().is_terminal() && is_wanted(),
            choice => choice == ColorChoice::Always,
        };
        Self {
            sources: Sources::default(),
            encoding: None,
            colored,
            json: None,
            held: None,
            stopwatch: Stopwatch::start(),
        }
    }

    /// One that reports in the same way, and has read nothing.
    pub fn fresh(&self) -> Self {
        let json = self.json.as_ref().map(|_| super::json::empty_answer());
        Self { colored: self.colored, json, ..Self::new(ColorChoice::Never) }
    }

    pub fn report(&mut self, diagnostics: &[Diagnostic]) {
        if let Some(held) = &mut self.held {
            return held.extend_from_slice(diagnostics);
        }
        if let Some(list) = self.json.as_mut().and_then(|json| json["diagnostics"].as_array_mut()) {
            return list.extend(diagnostics.iter().map(|each| each.to_json(&self.sources)));
        }
        for diagnostic in diagnostics {
            // With standard error gone there is nobody left to tell.
            let _ =
                io::stderr().write_all(diagnostic.render(&self.sources, self.colored).as_bytes());
        }
    }

    /// Writes a result to standard output, or under `--json` adds it to `output`.
    pub fn print(&mut self, text: &str) -> Done {
        match self.json.as_mut().map(|object| &mut object["output"]) {
            Some(Value::String(output)) => output.push_str(text),
            Some(absent) => *absent = text.into(),
            None => io::stdout().write_all(text.as_bytes())?,
        }
        Ok(())
    }

    /// Prints a result, or writes it to the file that an option names.
    pub fn deliver(&mut self, output: &Path, text: &str) -> Done {
        if files::is_standard_output(output) {
            self.print(text)
        } else {
            files::write(output, text)
        }
    }

    /// Under `--json`, adds an item to the list that has this key.
    pub fn list(&mut self, key: &str, item: Value) {
        match self.json.as_mut().map(|object| &mut object[key]) {
            Some(Value::Array(items)) => items.push(item),
            Some(absent) => *absent = vec![item].into(),
            None => {}
        }
    }

    /// Goes on past a file that fails, and ends as the worst of them does.
    pub fn for_each_file(
        &mut self,
        paths: &[PathBuf],
        mut work: impl FnMut(&Path, &mut Self) -> Done,
    ) -> Done {
        let mut worst = Ok(());
        for path in paths {
            match work(path, self) {
                Ok(()) => {}
                Err(Exit::Difference) => worst = worst.and(Err(Exit::Difference)),
                Err(Exit::Program(errors)) => {
                    self.report(&errors);
                    if !matches!(worst, Err(Exit::Call(_))) {
                        worst = Err(Exit::Program(Vec::new()));
                    }
                }
                Err(Exit::Call(errors)) => {
                    self.report(&errors);
                    worst = Err(Exit::Call(Vec::new()));
                }
                Err(Exit::ClosedPipe) => break,
                interrupted @ Err(Exit::Interrupted(_)) => return interrupted,
            }
        }
        worst
    }

    /// Reports how the command has ended. After a Ctrl-C this does not return.
    pub fn finish(mut self, result: Done) -> ExitCode {
        let (mut status, diagnostics) = match result {
            Ok(()) | Err(Exit::ClosedPipe) => (0, Vec::new()),
            Err(Exit::Program(errors)) => (1, errors),
            Err(Exit::Call(errors)) => (2, errors),
            Err(Exit::Difference) => (3, Vec::new()),
            Err(Exit::Interrupted(report)) => (interrupt::STATUS, report),
        };
        // The work may have ended before it saw the Ctrl-C, but the script around it must stop.
        if interrupt::is_requested() {
            status = interrupt::STATUS;
        }
        self.report(&diagnostics);
        let written = match self.json.take() {
            Some(mut object) => {
                object["status"] = status.into();
                print_and_flush(&format!("{object}\n"))
            }
            // A command that fails has said why, and may have left its output blocked.
            None if matches!(status, 0 | 3) => print_and_flush(""),
            None => Ok(()),
        };
        if let Err(Exit::Program(errors)) = written {
            self.report(&errors);
            if matches!(status, 0 | 3) {
                status = 1;
            }
        }
        if status == interrupt::STATUS {
            interrupt::die();
        }
        ExitCode::from(status)
    }
}

fn print_and_flush(text: &str) -> Done {
    let mut output = io::stdout().lock();
    output.write_all(text.as_bytes())?;
    Ok(output.flush()?)
}
