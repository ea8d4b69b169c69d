//! What a command has read so far, and how it reports and ends.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use clap::ColorChoice;
use serde_json::{Value, json};

pub use super::exit::{Done, Exit};
use super::{files, interrupt};
use crate::base::diagnostics::{Diagnostic, Sources, Span};
use crate::base::text::{self, Content, Encoding};
use crate::languages::Text;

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
    pub fn new(color: ColorChoice, wants_json: bool) -> Self {
        let is_wanted = || std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let colored = match color {
            ColorChoice::Auto => io::stderr().is_terminal() && is_wanted(),
            choice => choice == ColorChoice::Always,
        };
        Self {
            sources: Sources::default(),
            encoding: None,
            colored,
            json: wants_json.then(|| json!({ "diagnostics": [] })),
            held: None,
            stopwatch: Stopwatch::start(),
        }
    }

    /// Starts to catch Ctrl-C, in a command that is doing this.
    pub fn start(&self, what: impl Into<String>) {
        let color = if self.colored { ColorChoice::Always } else { ColorChoice::Never };
        let wants_json = self.json.is_some();
        interrupt::catch(what.into(), move |report| {
            Self::new(color, wants_json).finish(Err(Exit::Interrupted(report.into())));
        });
    }

    /// Reads a program or its data as plain lines, and adds the text to the sources.
    pub fn read(&mut self, path: &Path) -> Done<Text> {
        self.read_as(Content::Program, path)
    }

    /// Reads what a program's devices take.
    pub fn read_input(&mut self, path: &Path) -> Done<String> {
        Ok(self.read_as(Content::Input, path)?.0)
    }

    pub fn read_as(&mut self, content: Content, path: &Path) -> Done<Text> {
        let bytes = files::read_bytes(path).map_err(|error| files::cannot("read", path, &error))?;
        let name = if files::is_standard_stream(path) {
            "<stdin>".into()
        } else {
            path.display().to_string()
        };
        Ok(text::add_text(name, &bytes, content, self.encoding, &mut self.sources)?)
    }

    /// Adds the text of an argument to the sources, under this name.
    pub fn argument(&mut self, name: &str, text: &str) -> Text {
        let text = text::normalise(text);
        let span = self.sources.add(name, text.as_str()).span;
        (text, span)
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

    /// Warns of an option that has no effect.
    pub fn warn_idle(&mut self, option: &str, reason: &str) {
        let message = format!("`{option}` has no effect here: {reason}");
        self.report(&[Diagnostic::warning(Span::NONE, message)]);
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

    /// Prints a report, or under `--json` has it described in the object.
    pub fn answer(&mut self, report: &impl Display, describe: impl FnOnce(&mut Value)) -> Done {
        match &mut self.json {
            Some(object) => describe(object),
            None => write!(io::stdout(), "{report}")?,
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

/// For `--time-passes`. It runs from the start of the command, so the first lap is the reading.
pub struct Stopwatch {
    start: Instant,
}

impl Stopwatch {
    pub fn start() -> Self {
        Self { start: Instant::now() }
    }

    /// Shows how long a step has taken, if that is asked for, and starts on the next.
    pub fn lap(&mut self, step: &str, is_shown: bool) -> io::Result<()> {
        if is_shown {
            let milliseconds = self.start.elapsed().as_secs_f64() * 1000.0;
            writeln!(io::stderr(), "{milliseconds:>10.3} ms  {step}")?;
        }
        *self = Self::start();
        Ok(())
    }
}
