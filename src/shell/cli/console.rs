//! Connects a run to the standard streams, and reports its end.

use std::io::{self, BufRead, Cursor, IsTerminal, LineWriter, Write};
use std::time::Instant;

use serde_json::{Value, json};

use super::progress::{Bar, DELAY};
use super::session::{Done, Exit, Session};
use super::source::Source;
use super::{files, interrupt};
use crate::base::console::{Console, Failure, Outcome, Output, Statistics};
use crate::base::diagnostics::Sources;
use crate::base::transcript::Transcript;

/// What the options ask of any run.
#[derive(Clone, Copy)]
pub struct Watch {
    pub limit: Option<u64>,
    pub trace: bool,
    pub stats: bool,
}

/// What `--stats` prints, by name, for a machine that counts other things than ours.
pub type Figures = Vec<(&'static str, u64)>;

impl Watch {
    /// Runs something with the input of a source, or with none.
    pub fn attend(
        self,
        source: Option<&Source>,
        session: &mut Session,
        run: impl FnOnce(&mut Console, &mut Sources) -> Outcome,
    ) -> Done {
        self.attend_counting(source, session, |console, sources| {
            (run(console, sources), Vec::new())
        })
    }

    /// As [`Self::attend`]. The figures, if there are any, take the place of the statistics.
    pub fn attend_counting(
        self,
        source: Option<&Source>,
        session: &mut Session,
        run: impl FnOnce(&mut Console, &mut Sources) -> (Outcome, Figures),
    ) -> Done {
        let mut input: Box<dyn BufRead> = match source.map(Source::input) {
            None => Box::new(io::empty()),
            Some(Some(path)) => Box::new(Cursor::new(session.read_input(path)?)),
            Some(None) => Box::new(files::StandardInput::new(session.encoding)),
        };
        let mut output = Watched::new(files::standard_output(self.trace), self);
        let mut transcript = Watched::new(Transcript::default(), self);
        let mut trace = LineWriter::new(io::stderr());
        let mut console = Console {
            input: &mut input,
            output: if session.json.is_some() { &mut transcript } else { &mut output },
            trace: self.trace.then_some(&mut trace),
            limit: self.limit,
        };
        interrupt::heed();
        let (Outcome { statistics, result }, figures) = run(&mut console, &mut session.sources);
        let flushed = console.output.flush();
        if let Some(object) = &mut session.json {
            describe(&transcript.output, statistics, object);
            for (name, figure) in figures {
                object["statistics"][name.replace(' ', "_")] = figure.into();
            }
        } else if self.stats {
            print_statistics(statistics, figures)?;
        }
        match result {
            Err(Failure::Program(report)) if interrupt::is_requested() => {
                Err(Exit::Interrupted(report.into()))
            }
            result => Ok(result.and(flushed.map_err(Failure::from))?),
        }
    }
}

fn print_statistics(statistics: Statistics, mut figures: Figures) -> io::Result<()> {
    if figures.is_empty() {
        figures.push(("steps", statistics.steps));
        figures.extend(statistics.words.map(|words| ("words", words as u64)));
    }
    for (name, figure) in figures {
        writeln!(io::stderr(), "{name}: {figure}")?;
    }
    if let Some(seconds) = machine_seconds(statistics) {
        writeln!(io::stderr(), "machine time: {seconds} s")?;
    }
    Ok(())
}

fn machine_seconds(statistics: Statistics) -> Option<f64> {
    statistics.machine_time.map(|time| time.as_micros() as f64 / 1e6)
}

/// Adds the keys `output`, `results` and `statistics` to an object.
fn describe(transcript: &Transcript, statistics: Statistics, object: &mut Value) {
    let (printed, rest) = transcript.parts();
    // A machine's dump follows the results.
    let (rows, dump): (Vec<_>, String) = (
        rest.lines().filter_map(result_row).collect(),
        rest.split_inclusive('\n').filter(|line| !line.starts_with('\'')).collect(),
    );
    object["output"] = json!(printed + dump.as_str());
    object["results"] = Value::Array(rows);
    object["statistics"] = json!({
        "steps": statistics.steps,
        "words": statistics.words,
        "machine_seconds": machine_seconds(statistics),
    });
}

fn result_row(line: &str) -> Option<Value> {
    let (address, values) = line.strip_prefix('\'')?.split_once(" =")?;
    let values = values.trim_start().split_terminator(", ").map(value);
    Some(json!({ "address": address, "values": values.collect::<Value>() }))
}

/// A number as a number, and an address, a label or `∅` as its text.
fn value(text: &str) -> Value {
    match (text.parse::<i64>(), text.parse::<f64>()) {
        (Ok(whole), _) => json!(whole),
        (_, Ok(real)) if real.is_finite() => json!(real),
        _ => json!(text),
    }
}

/// The output of a run. It heeds Ctrl-C, and shows a bar while the program is silent.
struct Watched<O> {
    output: O,
    limit: Option<u64>,
    may_show: bool,
    bar: Option<Bar>,
    /// `None` if something was written since the run was last looked at.
    silent_since: Option<Instant>,
    is_in_line: bool,
}

impl<O> Watched<O> {
    fn new(output: O, Watch { limit, trace, .. }: Watch) -> Self {
        let may_show = !trace && io::stderr().is_terminal();
        Self { output, limit, may_show, bar: None, silent_since: None, is_in_line: false }
    }

    #[inline]
    fn note(&mut self, bytes: &[u8]) {
        if self.may_show && !bytes.is_empty() {
            (self.bar, self.silent_since) = (None, None);
            self.is_in_line = !bytes.ends_with(b"\n");
        }
    }
}

impl<O: Output> Write for Watched<O> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.note(bytes);
        self.output.write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.note(bytes);
        self.output.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.bar = None;
        self.output.flush()
    }
}

impl<O: Output> Output for Watched<O> {
    fn start_results(&mut self) {
        self.output.start_results();
    }

    fn wants_more(&mut self, steps: u64) -> bool {
        match (&self.bar, self.silent_since) {
            _ if !self.may_show || self.is_in_line => {}
            // A wait for input has taken it down.
            (Some(bar), _) if bar.is_down() => {
                (self.bar, self.silent_since) = (None, None);
            }
            (Some(bar), _) => bar.set(steps),
            (None, None) => self.silent_since = Some(Instant::now()),
            (None, Some(since)) if since.elapsed() > DELAY / 2 => {
                // What is on its way to the terminal, perhaps through a pipe, arrives before the
                // bar. If it cannot be written, the last flush says so.
                self.may_show = self.output.flush().is_ok();
                self.bar = Some(Bar::after(DELAY / 2, "steps", self.limit));
            }
            (None, Some(_)) => {}
        }
        !interrupt::is_requested()
    }
}
