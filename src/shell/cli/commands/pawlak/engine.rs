//! What the commands that run a machine share: its data and its console.

use clap::Args;

use super::formula::text_or_file;
use crate::base::console::{Failure, Outcome, Statistics};
use crate::base::text::Content;
use crate::languages::pawlak::Value;
use crate::languages::pawlak::machines::{
    Control, Run, Supply, Values, lines, settings, table_values,
};
use crate::shell::cli::console::{self, Figures};
use crate::shell::cli::session::{Done, Session};
use crate::shell::cli::source::{SET, is_table};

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
                    let table = session.read_as(Content::Table, argument.as_ref())?;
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
            let (line, span) = session.argument(SET, line);
            named.extend(settings(&line, span)?);
        }
        Ok(Supply::new(tape, parameters, named.into_iter().collect()))
    }
}

#[derive(Args)]
pub struct Watch {
    /// Print the book's table of the machine's states, to standard error
    #[arg(long)]
    trace: bool,

    /// Print the number of steps, and the cells used
    #[arg(long)]
    stats: bool,

    /// Fail after this many steps
    #[arg(long, value_name = "N")]
    limit: Option<u64>,
}

impl Watch {
    pub fn run(
        &self,
        session: &mut Session,
        work: impl FnOnce(&mut Control) -> (Run, Figures),
    ) -> Done {
        let Self { limit, trace, stats } = *self;
        console::Watch { limit, trace, stats }.attend_counting(None, session, |console, _| {
            let mut control = Control::new(console);
            let (result, figures) = work(&mut control);
            let result = result.and(control.end_table().map_err(Failure::from));
            (Outcome { statistics: Statistics::default(), result }, figures)
        })
    }
}
