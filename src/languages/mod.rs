//! Other languages. Each lowers its text to a [`Program`](crate::address::program::Program).

pub mod adpl;
pub mod algol;
mod companion;
mod link;
pub mod pawlak;
pub mod phi;
pub mod simpoliz;
mod writer;

pub use companion::{Companion, Generated, Given, System, TableUse, Text};
