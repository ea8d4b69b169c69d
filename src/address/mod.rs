//! The Address language: its programs, their text, and its libraries.

pub mod library;
pub mod program;
pub mod syntax;
