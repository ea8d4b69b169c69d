//! The machines of the book, each of which executes its own program text.
//!
//! A formula is checked by the parser and then loaded as a row of symbols. No machine sees its tree.

mod calculator;
mod catalogue;
mod code;
mod control;
mod data;
pub mod instruction;
mod mu1;
mod partials;
mod pi;
mod program;
mod recognise;
mod reduction;
mod scanning;
mod search;
mod single;
pub mod stores;
pub mod table;
mod task;
#[cfg(test)]
mod tests;

pub use self::catalogue::{CATALOGUE, Entry, Machine, Named};
pub use self::code::Scheme;
pub use self::control::{Control, Run, spaced};
pub use self::data::{Object, Supply, Values, lines, settings, table_values};
pub use self::partials::{Construction, Hardware};
pub use self::recognise::recognise;
pub use self::task::{Task, code_scheme, with_letters_as_digits};
