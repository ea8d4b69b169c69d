//! A translator toolchain for Kateryna Yushchenko's Address language (1963).
//!
//! [`Program::read`] makes a program of a text. A program can be [run](Program::run),
//! [translated](Program::translate) to another [`Style`] and [printed](Program::print), or
//! [compiled](Program::compile) to an [`Image`] that runs on the emulator of a [`Machine`].
//! [`Program::verify`] tests such a translation pass by pass.
//!
//! ```
//! use adres::{Language, Machine, Options, Program, Spelling, Style};
//!
//! let text = "
//!     'v = 3, 1, 4
//!     result sum
//!
//!     0 ⇒ sum
//!     Ц{0 (1) 2 ⇒ i}
//!     'sum + '(v ⊕ 'i) ⇒ sum
//! ";
//! let options = Options::new();
//! let program = Program::read(Language::Address, "sum.adr", text)?;
//! assert_eq!(program.run(&options)?.results, "'sum = 8\n");
//!
//! let lowered = program.translate(Style::ThreeAddress, &options)?;
//! assert!(lowered.print(Spelling::Ascii)?.contains("P{'i > 2} done1"));
//!
//! let image = program.compile(Machine::Ural, &options)?;
//! assert_eq!(image.run(&options)?.results, "'sum = 8\n");
//! # Ok::<(), adres::Error>(())
//! ```
//!
//! Nothing but [`command_line`] touches a file or the terminal. A wrong program gives an [`Error`]
//! with positions. The work of each call is done on a thread of its own, whose stack is deep enough
//! for any program, so the caller's may be small.

// Tests read fixtures, and start other programs.
#![cfg_attr(test, allow(clippy::disallowed_methods, clippy::disallowed_types))]

// Without its feature `std`, pest derives code that names this crate.
extern crate alloc;

// The layers. Each uses only those above it.
mod base;

mod address;

mod interpreter;

#[path = "../passes/mod.rs"]
mod passes;

mod targets;

mod languages;

mod pipeline;

mod tools;

#[expect(clippy::disallowed_methods, clippy::disallowed_types, reason = "files are its work")]
mod shell;

pub use shell::api::{
    Diagnostic, Error, Image, Language, Machine, Optimisation, Options, Position, Program, Run,
    Spelling, Style, Target, Verification,
};

/// Does what the arguments of this process ask for, as the `adres` command.
pub fn command_line() -> std::process::ExitCode {
    shell::cli::main()
}
