//! The command line: the only place that touches files or the terminal.

mod arguments;
mod check;
mod completions;
mod debug;
mod description;
mod design;
mod destination;
mod dumps;
mod examples;
mod explore;
mod files;
mod format;
mod fuzz;
mod goal;
mod graph;
mod help;
mod idle;
mod interrupt;
mod json;
mod list_passes;
mod load;
mod lsp;
mod man;
mod pawlak;
mod progress;
mod read_back;
mod run;
mod serve;
mod session;
mod shelf;
mod simpoliz;
mod source;
mod stimulus;
mod stopwatch;
mod system;
mod target;
mod test;
mod translate;
mod verify;
mod worker;

use std::process::ExitCode;

use clap::{ColorChoice, Parser};

use self::arguments::{Arguments, Command};
use self::session::{Exit, Session};
use crate::base::limits;

pub fn main() -> ExitCode {
    system::survive_size_limit();
    let Arguments { command, color, encoding } = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(error) => return refuse(&error),
    };
    let mut session = Session::new(color);
    session.encoding = encoding;
    session.json = command.wants_json().then(json::empty_answer);
    let result = limits::on_deep_stack(|| match &command {
        Command::Run(arguments) => run::run(arguments, &mut session),
        Command::Translate(arguments) => translate::translate(arguments, &mut session),
        Command::Explore(arguments) => explore::explore(arguments, &mut session),
        Command::Debug(arguments) => debug::debug(arguments, &mut session),
        Command::Check(arguments) => check::check(arguments, &mut session),
        Command::Format(arguments) => format::format(arguments, &mut session),
        Command::Lsp(_) => lsp::lsp(&session),
        Command::Passes(arguments) => list_passes::list_passes(arguments, &mut session),
        Command::Verify(arguments) => verify::verify(arguments, &mut session),
        Command::Graph(arguments) => graph::graph(arguments, &mut session),
        Command::Pawlak(command) => pawlak::pawlak(command, &mut session),
        Command::Simpoliz(command) => simpoliz::simpoliz(command, &mut session),
        Command::Phi(command) => design::phi(command, &mut session),
        Command::Fuzz(arguments) => fuzz::fuzz(arguments, &mut session),
        Command::Test(arguments) => test::test(arguments, &mut session),
        Command::Examples(arguments) => examples::examples(arguments, &mut session),
        Command::Completions(arguments) => completions::completions(arguments),
        Command::Man => man::man(),
    });
    // The work is over, so a late Ctrl-C must not cut its answer short.
    interrupt::heed();
    session.finish(result.unwrap_or_else(|error| Err(Exit::from(error))))
}

/// Ends a call that cannot be parsed, or that asks for the help or the version.
fn refuse(error: &clap::Error) -> ExitCode {
    let mut session = Session::new(ColorChoice::Never);
    if !error.use_stderr() {
        return session.finish(error.print().map_err(Exit::from));
    }
    if !help::asks_for_json(std::env::args_os()) {
        error.exit();
    }
    session.json = Some(json::empty_answer());
    session.finish(Err(help::wrong_call(error)))
}
