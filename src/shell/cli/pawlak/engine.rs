//! What the commands that run a machine share: its data, its console and its statistics.

use std::io::{self, Write};

use clap::Args;

use super::formula::text_or_file;
use crate::base::console::{Console, Failure, Statistics};
use crate::base::text::Content;
use crate::base::transcript::Transcript;
use crate::languages::pawlak::Value;
use crate::languages::pawlak::machines::{
    Control, Run, Supply, Values, lines, settings, table_values,
};
use crate::shell::cli::progress::Watched;
use crate::shell::cli::session::{Done, Exit, Session};
use crate::shell::cli::source::{is_table, setting};
use crate::shell::cli::{files, interrupt};

#[derive(Args)]
pub struct Data {
    /// The data tape, as in "3 4 5", or a file of such values or of settings
    #[arg(long, value_name = "VALUES", allow_hyphen_values = true)]
    pub data: Vec<String>,

    /// The values of the parameters, in the same way
    #[arg(long, value_name = "VALUES", allow_hyphen_values = true)]
    pub parameters: Vec<String>,

    /// Give a name or a cell its value, as in "a = 5"
    #[arg(long, value_name = "LINE")]
    pub set: Vec<String>,
}

impl Data {
    pub fn supply(&self, session: &mut Session) -> Done<Supply> {
        let mut named = Vec::new();
        let mut read = |arguments: &[String], option| -> Done<Values> {
            let mut values = Vec::new();
            for argument in arguments {
                if is_table(argument.as_ref()) {
                    let table = files::read_as(Content::Table, argument.as_ref(), session)?;
                    values.extend(table_values(&table)?);
                    continue;
                }
                let (text, span) = text_or_file(argument, option, session)?;
                for (line, span) in lines(&text, span) {
                    match line.contains('=') {
                        true => named.extend(settings(line, span)?),
                        false => values.extend(Value::list(line, span)?),
                    }
                }
            }
            Ok(values)
        };
        let tape = read(&self.data, "--data")?;
        let parameters = read(&self.parameters, "--parameters")?;
        for line in &self.set {
            let (line, span) = setting(line, session);
            named.extend(settings(&line, span)?);
        }
        Ok(Supply::new(tape, parameters, named.into_iter().collect()))
    }
}

#[derive(Args)]
pub struct Watch {
    /// Print the book's table of the machine's states, to standard error
    #[arg(long)]
    pub trace: bool,

    /// Print the number of steps, and the cells used
    #[arg(long)]
    pub stats: bool,

    /// Fail after this many steps
    #[arg(long, value_name = "N")]
    pub limit: Option<u64>,

    /// Print the results and the diagnostics as one JSON object
    #[arg(long)]
    pub json: bool,
}

/// What `--stats` prints, by name.
pub type Figures = Vec<(&'static str, u64)>;

impl Watch {
    pub fn run(
        &self,
        session: &mut Session,
        work: impl FnOnce(&mut Control) -> (Run, Figures),
    ) -> Done {
        let mut output = Watched::new(files::standard_output(self.trace), self.limit, self.trace);
        let mut transcript = Watched::new(Transcript::default(), self.limit, self.trace);
        let mut trace = io::stderr();
        let mut console = Console {
            input: &mut io::empty(),
            output: if self.json { &mut transcript } else { &mut output },
            trace: self.trace.then_some(&mut trace),
            limit: self.limit,
        };
        interrupt::heed();
        let mut control = Control::new(&mut console);
        let (result, figures) = work(&mut control);
        let flushed = control.end_table().and_then(|()| console.output.flush());
        if let Some(object) = &mut session.json {
            transcript.output.describe(Statistics::default(), object);
            for (name, figure) in figures {
                object["statistics"][name.replace(' ', "_")] = figure.into();
            }
        } else if self.stats {
            for (name, figure) in figures {
                writeln!(io::stderr(), "{name}: {figure}")?;
            }
        }
        match result {
            Err(Failure::Program(report)) if interrupt::is_requested() => {
                Err(Exit::Interrupted(report.into()))
            }
            result => Ok(result.and(flushed.map_err(Failure::from))?),
        }
    }
}
