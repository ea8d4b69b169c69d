//! Folds each value that is read once into the formula that reads it.
//!
//! This restores nested operations, and ranks too: `'a ⇒ r; ²r ⇒ b` is `²a ⇒ b`. No operation is
//! regrouped. A cell that a stroke may reach, or that is read again, keeps its send.

use super::folding::fold;
use crate::diagnostics::Diagnostic;
use crate::passes::Pass;
use crate::program::{Expr, NamesAsValues, Program, Role};

pub const PASS: Pass = Pass {
    name: "fold-work-cells",
    summary: "folds a value that is read once into the formula that reads it",
    removes: &[],
    run: fold_work_cells,
};

fn fold_work_cells(program: &mut Program) -> Result<(), Diagnostic> {
    let mut folded = program.clone();
    fold(&mut folded, |_| true);
    if follows_pointers(&folded) {
        // Other data may point at any cell of the user's.
        let names = folded.names;
        fold(program, |cell| names.is_invented(cell));
    } else {
        *program = folded;
    }
    Ok(())
}

/// Whether some address is computed from contents, and names no sequence.
fn follows_pointers(program: &Program) -> bool {
    let constants = program.header.constants();
    let is_pointer = |address: &Expr| {
        let mut bare = NamesAsValues::default();
        bare.add(address);
        bare.names.is_subset(&constants) && address.any(|part| part.under_stroke().is_some())
    };
    let mut found = false;
    program.walk_formulas(&mut |formula| {
        formula.expressions(&mut |expression, role| {
            found |= role == Role::Address && is_pointer(expression);
            found |= expression.any(|part| part.under_stroke().is_some_and(is_pointer));
        });
    });
    found
}
