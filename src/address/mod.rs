//! The Address language: its programs, their text, how to write them, and its libraries.

pub mod build;
pub mod library;
pub mod program;
pub mod syntax;
