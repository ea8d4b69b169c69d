//! `adres pawlak`: what is particular to Pawlak's notations and machines.

mod convert;
mod formula;

use clap::Subcommand;

use super::session::{Done, Session};

#[derive(Subcommand)]
pub enum Command {
    /// Write a formula in another notation, order or form
    #[command(after_help = "Examples:
  adres pawlak convert \"((a+b)·c)\" --to \"J1(P)\"
  adres pawlak convert \"ab+c·\" --from postfix --to mu-J4")]
    Convert(convert::Convert),
}

impl Command {
    pub fn wants_json(&self) -> bool {
        match self {
            Self::Convert(arguments) => arguments.json,
        }
    }
}

pub fn pawlak(command: &Command, session: &mut Session) -> Done {
    match command {
        Command::Convert(arguments) => convert::convert(arguments, session),
    }
}
