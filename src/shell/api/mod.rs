//! The public API. All of it is promised, so it is small and shows no type of the inside.

#![warn(clippy::disallowed_methods, clippy::disallowed_types)]

mod choices;
mod error;
mod image;
mod outcome;
mod program;
#[cfg(test)]
mod tests;

pub use choices::{Language, Machine, Optimisation, Options, Spelling, Style, Target};
pub use error::{Diagnostic, Error, Position};
pub use image::Image;
pub use outcome::{Run, Verification};
pub use program::Program;

/// Keeps recursion over a program off the caller's stack.
fn on_deep_stack<T: Send>(work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    crate::base::limits::on_deep_stack(work).unwrap_or_else(|error| Err(Error::of_host(&error)))
}
