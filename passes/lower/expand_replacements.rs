//! Writes out each replacement as a copy of its scope, with labels of its own.
//! ```text --to restricted -O0
//! З{a → b, - → +} │ ⋮
//! Пч 'a - 1       │ Пч 'b + 1
//!                 │ ⋮
//! ```
//! That copy is what a replacement means, so the interpreter runs the same one.

use crate::address::program::{Form, expand_replacements};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "expand-replacements",
    summary: "writes out each replacement as a copy of its scope",
    removes: &[Form::Replacement],
    run: Run::Plain(expand_replacements),
};
