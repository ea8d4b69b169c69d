//! What every other layer uses, and what knows nothing of any language.

pub mod console;
pub mod diagnostics;
pub mod graph;
pub mod ids;
pub mod interval;
pub mod limits;
pub mod lists;
pub mod number;
pub mod parsing;
pub mod record;
pub mod text;
pub mod tolerance;
pub mod transcript;
