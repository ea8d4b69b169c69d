//! Other languages. Each lowers its text to a [`Program`](crate::program::Program).

pub mod adpl;
mod companion;
pub mod pawlak;
pub mod simpoliz;

pub use companion::{Companion, Generated, Given, System, Text};
