//! The machines of the book, each of which executes its own program text.

pub mod instruction;
pub mod stores;
pub mod table;
