//! Front ends of other languages. Each lowers its text to a [`Program`](crate::program::Program).

pub mod adpl;
