//! The commands. What they and their options spell is a promise to users.

mod check;
mod completions;
mod debug;
mod examples;
mod explore;
mod format;
mod fuzz;
mod graph;
mod lsp;
mod man;
mod passes;
mod pawlak;
mod phi;
mod run;
mod simpoliz;
mod test;
mod translate;
mod verify;

use clap::{Arg, ArgAction, ColorChoice, CommandFactory, FromArgMatches, Parser, Subcommand};

use super::session::{Done, Session};
use crate::base::text::Encoding;

/// Translates Yushchenko's Address language, style by style, to the machines of its time.
#[derive(Parser)]
#[command(name = "adres", version, max_term_width = 100)]
#[command(after_help = "Examples:
  adres examples gauss > gauss.adr
  adres run gauss.adr
  adres translate gauss.adr --to three-address
  adres run gauss.adr --via ural --stats")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,

    /// When to colour messages
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", num_args = 0..=1, default_missing_value = "always")]
    pub color: ColorChoice,

    /// The encoding of files that do not show theirs, such as windows-1251, koi8-r or cp866
    #[arg(long, global = true, value_name = "NAME")]
    pub encoding: Option<Encoding>,
}

#[derive(Subcommand)]
pub enum Command {
    Run(run::Run),
    Translate(translate::Translate),
    Explore(explore::Explore),
    Debug(debug::Debug),
    Check(check::Check),
    #[command(name = "fmt")]
    Format(format::Format),
    Lsp(lsp::Lsp),
    Passes(passes::Passes),
    Verify(verify::Verify),
    Graph(graph::Draw),
    #[command(subcommand)]
    Pawlak(pawlak::Command),
    #[command(subcommand)]
    Simpoliz(simpoliz::Command),
    #[command(subcommand)]
    Phi(phi::Command),
    Fuzz(fuzz::Fuzz),
    Test(test::Test),
    Examples(examples::Examples),
    Completions(completions::Completions),
    Man(man::Man),
}

impl Command {
    pub fn obey(&self, session: &mut Session) -> Done {
        match self {
            Self::Run(arguments) => run::run(arguments, session),
            Self::Translate(arguments) => translate::translate(arguments, session),
            Self::Explore(arguments) => explore::explore(arguments, session),
            Self::Debug(arguments) => debug::debug(arguments, session),
            Self::Check(arguments) => check::check(arguments, session),
            Self::Format(arguments) => format::format(arguments, session),
            Self::Lsp(_) => lsp::lsp(session),
            Self::Passes(arguments) => passes::passes(arguments, session),
            Self::Verify(arguments) => verify::verify(arguments, session),
            Self::Graph(arguments) => graph::graph(arguments, session),
            Self::Pawlak(command) => pawlak::pawlak(command, session),
            Self::Simpoliz(command) => simpoliz::simpoliz(command, session),
            Self::Phi(command) => phi::phi(command, session),
            Self::Fuzz(arguments) => fuzz::fuzz(arguments, session),
            Self::Test(arguments) => test::test(arguments, &root(), session),
            Self::Examples(arguments) => examples::examples(arguments, session),
            Self::Completions(arguments) => completions::completions(arguments, root()),
            Self::Man(_) => man::man(root()),
        }
    }
}

/// The call of this process, and whether it has `--json`.
pub fn parse() -> Result<(Arguments, bool), clap::Error> {
    let matches = root().try_get_matches()?;
    let mut innermost = &matches;
    while let Some((_, inner)) = innermost.subcommand() {
        innermost = inner;
    }
    let wants_json = matches!(innermost.try_get_one("json"), Ok(Some(true)));
    Ok((Arguments::from_arg_matches(&matches)?, wants_json))
}

/// The parser of a whole call.
fn root() -> clap::Command {
    with_json(Arguments::command())
}

/// Gives `--json` to every command but those that hold a dialogue or write for another program.
fn with_json(command: clap::Command) -> clap::Command {
    match command.get_name() {
        _ if command.has_subcommands() => command.mut_subcommands(with_json),
        "explore" | "debug" | "lsp" | "completions" | "man" => command,
        _ => {
            // In the help it follows the command's own options, before those under a heading.
            let is_own = |it: &&Arg| !it.is_positional() && it.get_help_heading().is_none();
            let place = command.get_arguments().filter(is_own).count();
            let json = Arg::new("json").long("json").action(ArgAction::SetTrue);
            let json = json.help("Print the results and the diagnostics as one JSON object");
            command.arg(json.help_heading(None).display_order(place))
        }
    }
}
