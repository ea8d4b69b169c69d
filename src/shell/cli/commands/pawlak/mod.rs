//! `adres pawlak`: what is particular to Pawlak's notations and machines.

mod check;
mod compile;
mod computer;
mod convert;
mod engine;
mod formula;
mod larger;
mod machines;
mod plan;
mod run;

use clap::Subcommand;

use crate::shell::cli::session::{Done, Session};

/// Work with the notations and the addressless machines of Pawlak (1965)
#[derive(Subcommand)]
#[command(after_help = "Example:
  adres pawlak convert \"((a+b)·c)\" --to postfix")]
pub enum Command {
    /// Write a formula in another notation, order or form
    #[command(after_help = "Examples:
  adres pawlak convert \"((a+b)·c)\" --to \"J1(P)\"
  adres pawlak convert \"ab+c·\" --from postfix --to mu-J4")]
    Convert(convert::Convert),
    /// Check that a formula is a tree, and show the counting functions
    #[command(after_help = "Examples:
  adres pawlak check \"ab+ *c· *\" --from \"J1(W)\"
  adres pawlak check \"·+abc\" --from prefix --at 1")]
    Check(check::Check),
    /// Draw a formula's tree, with its schedule and its peak storage in each order
    #[command(after_help = "Example:\n  adres pawlak plan \"((a+b)-((c+d)·(e+f)))\" --units 2")]
    Plan(plan::Plan),
    /// Put one formula in place of a datum of another
    #[command(after_help = "Example:\n  adres pawlak graft \"(a+b)\" \"(x·y)\" --at y")]
    Graft(convert::Graft),
    /// Run a formula, or a program with addresses, on one of the book's machines
    #[command(after_help = "Examples:
  adres pawlak run \"((8-2)/(1+2))\" --machine mu2 --trace
  adres pawlak run \"11- 11+ 00/\" --machine mu1 --order P --data \"8 2 1 2\"")]
    Run(run::Run),
    /// List the machines
    #[command(after_help = "Example:\n  adres pawlak machines")]
    Machines,
    /// Turn a formula into instructions with addresses
    #[command(after_help = "Examples:
  adres pawlak compile \"((a-b)/(c+d))\" --to ABB
  adres pawlak compile \"((8-2)/(1+2))\" --to 0+0+1 --order P")]
    Compile(compile::Compile),
    /// Interpret a formula on the one-address computer of chapter XIV
    #[command(after_help = "Examples:
  adres pawlak computer \"11-11+/\" --data \"8 2 1 2\" --stats
  adres pawlak computer --source --indirect")]
    Computer(computer::Computer),
}

pub fn pawlak(command: &Command, session: &mut Session) -> Done {
    match command {
        Command::Convert(arguments) => convert::convert(arguments, session),
        Command::Check(arguments) => check::check(arguments, session),
        Command::Plan(arguments) => plan::plan(arguments, session),
        Command::Graft(arguments) => convert::graft(arguments, session),
        Command::Run(arguments) => run::run(arguments, session),
        Command::Machines => machines::machines(session),
        Command::Compile(arguments) => compile::compile(arguments, session),
        Command::Computer(arguments) => computer::computer(arguments, session),
    }
}
