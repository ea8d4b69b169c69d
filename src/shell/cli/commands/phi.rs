//! `adres phi`.

use std::path::PathBuf;

use clap::{Args, Subcommand};

use crate::languages::phi::Design;
use crate::pipeline::Language;
use crate::shell::cli::load::load_description;
use crate::shell::cli::session::{Done, Session};
use crate::shell::cli::source::Source;

/// Work with the Ф-language, which describes hardware (1968)
#[derive(Subcommand)]
#[command(after_help = "Example:
  adres phi design computer.phi")]
pub enum Command {
    /// Report the registers, the function circuits and a microprogram for each block
    #[command(after_help = "Example:\n  adres phi design computer.phi")]
    Design(Report),
}

#[derive(Args)]
pub struct Report {
    /// The description, or `-` for standard input
    file: PathBuf,

    /// More files of algorithms that run together with it
    #[arg(value_name = "MORE")]
    others: Vec<PathBuf>,
}

pub fn phi(Command::Design(Report { file, others }): &Command, session: &mut Session) -> Done {
    // As in any command, an ending that we do not know says nothing.
    let is_other =
        Language::of(file) != Language::Address || file.extension() == Some("adr".as_ref());
    let from = (!is_other).then_some(Language::Phi);
    let source = Source { others: others.clone(), from, ..Source::of(file) };
    let description = load_description(&source, "a design", session)?;
    let design = Design::of(&description.model);
    session.answer(&design, |object| object["design"] = design.to_json())
}
