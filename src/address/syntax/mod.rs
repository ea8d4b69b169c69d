//! From text to a [`Program`](crate::address::program::Program) and back.

mod format;
mod print;
mod read;
mod superscript;

pub use format::{format, latex};
pub use print::{Printer, Spelling};
pub use read::{Draft, Mention, Usage, as_label, is_keyword};
pub use read::{
    fill_from_table, override_header, parse, read, read_expression, salvage, table_subject,
};

#[cfg(test)]
mod tests;
