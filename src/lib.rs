//! A translator toolchain for Kateryna Yushchenko's Address language.

mod cli;
mod console;
mod diagnostics;
mod examples;
mod explore;
mod graph;
mod interpret;
mod languages;
mod library;
mod limits;
mod lint;
mod machines;
#[path = "../passes/mod.rs"]
mod passes;
mod program;
mod runtime;
mod syntax;
mod target;
mod text;
mod transcript;
mod verify;

/// Does what the arguments of this process ask for, as the `adres` command.
pub fn command_line() -> std::process::ExitCode {
    cli::main()
}
