//! Equivalent transformations, which keep the style.

pub mod remove_unreachable;
pub mod reuse_accumulator;
pub mod thread_jumps;
