//! Other languages. Each lowers its text to a [`Program`](crate::address::program::Program).

pub mod adpl;
pub mod algol;
mod companion;
pub mod pawlak;
pub mod phi;
pub mod simpoliz;

pub use companion::{Companion, Generated, Given, System, TableUse, Text};
