//! `adres completions`.

use std::io::{self, Write};

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::arguments::Arguments;
use super::session::Done;

#[derive(Args)]
pub struct Completions {
    /// The shell that is to read the script
    shell: Shell,
}

pub fn completions(arguments: &Completions) -> Done {
    // The generator panics if its stream fails, as a closed pipe does.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut Arguments::command(), "adres", &mut script);
    Ok(io::stdout().write_all(&script)?)
}
