//! A translator toolchain for Kateryna Yushchenko's Address language.

mod console;
mod diagnostics;
mod limits;
mod machines;
mod program;
