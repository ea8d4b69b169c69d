//! Folds each value that is read once into the formula that reads it.
//!
//! This restores nested operations, and ranks too: `'a ⇒ r; ²r ⇒ b` is `²a ⇒ b`. No operation is
//! regrouped. A cell that a stroke may reach, or that is read again, keeps its send.

use super::folding::fold;
use crate::passes::Pass;

pub const PASS: Pass = Pass {
    name: "fold-work-cells",
    summary: "folds a value that is read once into the formula that reads it",
    removes: &[],
    run: |program| {
        fold(program, |_| true);
        Ok(())
    },
};
