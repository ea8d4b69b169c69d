//! Pawlak's notations and addressless machines (*Organisation of Addressless Machines*, 1965).

pub mod computer;
mod dialect;
mod extended;
mod functions;
mod grammar;
pub mod machines;
mod notation;
mod operator;
mod plan;
mod proposition;
#[cfg(test)]
mod samples;
mod source;
mod symbol;
mod tree;
mod value;

pub use dialect::{Dialect, Form, Notation, Order, Spelling};
pub use extended::{generate, is_announced_by as is_extended};
pub use functions::{check_values, f, f_prime, k};
pub use notation::{Formula, Place, symbols};
pub use operator::Operator;
pub use source::{Batch, Extent, read_program};
pub use symbol::{Call, Datum, Sign, Symbol};
pub use tree::{Node, NodeId, Tree, TreeBuilder};
pub use value::{Value, not_a_number};

use super::{Companion, Given};
use crate::base::diagnostics::{Diagnostic, Span};

pub fn read(text: &str, span: Span, given: &Given) -> Result<Box<dyn Companion>, Vec<Diagnostic>> {
    if extended::is_announced_by(text) {
        return Ok(Box::new(extended::read(text, span, given)?));
    }
    read_program(text, span, Spelling::default(), given)
}
