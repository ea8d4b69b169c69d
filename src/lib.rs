//! A translator toolchain for Kateryna Yushchenko's Address language.

mod console;
mod diagnostics;
mod interpret;
mod limits;
mod machines;
#[path = "../passes/mod.rs"]
mod passes;
mod program;
mod runtime;
mod syntax;
