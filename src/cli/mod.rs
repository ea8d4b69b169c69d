//! The command line: the only place that touches files or the terminal.

mod arguments;
mod check;
mod dumps;
mod explore;
mod files;
mod format;
mod fuzz;
mod graph;
mod idle;
mod json;
mod list_passes;
mod load;
mod read_back;
mod run;
mod session;
mod shelf;
mod stopwatch;
mod target;
mod test;
mod translate;
mod verify;

use std::process::ExitCode;

use clap::Parser;

use self::arguments::{Arguments, Command};
use self::session::{Exit, Session};
use crate::limits;

pub fn main() -> ExitCode {
    let Arguments { command, color, encoding } = Arguments::parse();
    let mut session = Session::new(color);
    session.encoding = encoding;
    session.json = command.wants_json().then(|| serde_json::json!({ "diagnostics": [] }));
    let result = limits::on_deep_stack(|| match &command {
        Command::Run(arguments) => run::run(arguments, &mut session),
        Command::Translate(arguments) => translate::translate(arguments, &mut session),
        Command::Explore(arguments) => explore::explore(arguments, &mut session),
        Command::Check(arguments) => check::check(arguments, &mut session),
        Command::Format(arguments) => format::format(arguments, &mut session),
        Command::Passes(arguments) => list_passes::list_passes(arguments, &mut session),
        Command::Verify(arguments) => verify::verify(arguments, &mut session),
        Command::Graph(arguments) => graph::graph(arguments, &mut session),
        Command::Fuzz(arguments) => fuzz::fuzz(arguments),
        Command::Test(arguments) => test::test(arguments),
    });
    session.finish(result.unwrap_or_else(|error| Err(Exit::from(error))))
}
