//! Gives each formula a line of its own. Those inside a predicate stay where they are.
//! ```text --to restricted -O0
//! 1 ⇒ a; 2 ⇒ b │ 1 ⇒ a
//!              │ 2 ⇒ b
//! ```

use crate::address::program::Form;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "split-lines",
    summary: "gives each formula a line of its own",
    removes: &[Form::SeveralFormulas],
    run: Run::EachFormula(|formula, writer| writer.formula(formula)),
};
