//! Gives relative jumps labels to aim at, before any pass adds a line.
//! ```text --to restricted -O0
//! Пч 'i          │ line1 ... Пч 'i
//! P{'i > 1} ⇓ -1 │ P{'i > 1} line1
//! ```
//! For a computed distance every line gets a number, and the jump computes that.

use crate::address::program::{Form, LineLabels, Program};
use crate::base::diagnostics::Diagnostic;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "resolve-relative-jumps",
    summary: "aims relative jumps at labels",
    removes: &[Form::RelativeJump],
    run: Run::Plain(resolve_relative_jumps),
};

fn resolve_relative_jumps(program: &mut Program) -> Result<(), Diagnostic> {
    let labels = LineLabels::add_to(program)?;
    for (index, line) in program.lines.iter_mut().enumerate() {
        for formula in &mut line.formulas {
            formula.walk_mut(&mut |formula| labels.resolve(formula, index));
        }
    }
    Ok(())
}
