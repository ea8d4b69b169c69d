//! `adres completions`.

use std::io::{self, Write};

use clap::{Args, Command};
use clap_complete::Shell;

use crate::shell::cli::session::Done;

/// Print the script with which a shell completes commands and options
#[derive(Args)]
#[command(after_help = "Examples:
  adres completions bash > ~/.local/share/bash-completion/completions/adres
  adres completions fish > ~/.config/fish/completions/adres.fish
  adres completions zsh > ~/.zfunc/_adres")]
pub struct Completions {
    /// The shell that is to read the script
    shell: Shell,
}

pub fn completions(arguments: &Completions, mut root: Command) -> Done {
    // The generator panics if its stream fails, as a closed pipe does.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut root, "adres", &mut script);
    Ok(io::stdout().write_all(&script)?)
}
