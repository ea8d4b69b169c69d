//! The command line: the only place that touches files or the terminal.
//!
//! `commands/` has a file or a folder for each command, with its arguments and its help. What they
//! share is beside it. Each of these modules uses only those above it.

mod system;

mod destination;

mod exit;

mod progress;

mod interrupt;

mod files;

mod session;

mod options;

mod source;

mod console;

mod load;

mod dumps;

mod translation;

mod commands;

use std::env;
use std::process::ExitCode;

use clap::ColorChoice;

use self::session::{Exit, Session};
use crate::base::limits;

pub fn main() -> ExitCode {
    system::survive_size_limit();
    let (arguments, wants_json) = match commands::parse() {
        Ok(parsed) => parsed,
        Err(error) => return refuse(&error),
    };
    let mut session = Session::new(arguments.color, wants_json);
    session.encoding = arguments.encoding;
    let result = limits::on_deep_stack(|| arguments.command.obey(&mut session));
    // The work is over, so a late Ctrl-C must not cut its answer short.
    interrupt::heed();
    session.finish(result.unwrap_or_else(|error| Err(Exit::from(error))))
}

/// Ends a call that cannot be parsed, or that asks for the help or the version.
fn refuse(error: &clap::Error) -> ExitCode {
    if !error.use_stderr() {
        return Session::new(ColorChoice::Never, false).finish(error.print().map_err(Exit::from));
    }
    if !env::args_os().take_while(|word| word != "--").any(|word| word == "--json") {
        error.exit();
    }
    Session::new(ColorChoice::Never, true).finish(Err(wrong_call(error)))
}

/// The parser's complaint without its usage lines, and with its tips as the help.
fn wrong_call(error: &clap::Error) -> Exit {
    let text = error.to_string();
    let one_line = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let message = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
    match text.lines().find_map(|line| line.trim_start().strip_prefix("tip: ")) {
        Some(tip) => Exit::call_with_help(one_line(message), tip),
        None => Exit::call(one_line(message)),
    }
}
