//! Testing that a translation, or a second program, prints what the source prints.

mod bench;
mod concrete;
mod data;
mod engines;
mod fuzz;
mod generate;
mod report;
mod rounding;
mod search;
mod shrink;
mod strange;
#[cfg(test)]
mod tests;
mod translator;
mod vary;
mod verdict;

pub use bench::Bench;
pub use fuzz::{Finding, Summary, examine, examine_walks};
pub use generate::{program as generated_program, walks as generated_walks};
pub use report::Report;
pub use search::{Rival, Search};
pub use verdict::Tally;
