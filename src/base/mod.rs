//! What every other layer uses, and what knows nothing of any language.

pub mod console;
pub mod diagnostics;
pub mod limits;
pub mod number;
pub mod text;
pub mod tolerance;
pub mod transcript;
