//! The one-address computer of chapter XIV, and an interpreter of postfix formulas for it.
//!
//! The computer knows nothing of formulas. The interpreter is a text in its assembly language.

mod assemble;
mod load;
mod simulate;
mod word;

pub use self::assemble::assemble;
pub use self::load::Load;
pub use self::simulate::Computer;

/// The version that builds its instructions in the accumulator.
pub const DIRECT: &str = concat!(include_str!("common.txt"), include_str!("direct.txt"));
/// The version with primed addresses.
pub const INDIRECT: &str = concat!(include_str!("common.txt"), include_str!("indirect.txt"));
