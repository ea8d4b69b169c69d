//! What is known of the values of some [steps](super::steps), once the data are fixed.

pub mod compounds;
pub mod counters;
pub mod infer;
pub mod kinds;
pub mod observed;
pub mod ranges;
pub mod storage;
pub mod transients;
