//! The public API and the commands. Only this layer touches files and the terminal.

pub mod api;
pub mod cli;
