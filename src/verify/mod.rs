//! Testing that a translation, or a second program, prints what the source prints.

mod bench;
mod data;
mod rounding;
mod search;
mod shrink;
#[cfg(test)]
mod tests;
mod tolerance;
mod translator;
mod vary;
mod verdict;

pub use bench::Bench;
pub use search::{Report, Rival, Search};
pub use tolerance::agree;
pub use verdict::{Behaviour, Culprit, Difference, Tally};
