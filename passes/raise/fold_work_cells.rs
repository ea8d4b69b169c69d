//! Folds each value that is read once into the formula that reads it, which restores ranks too.
//! ```text --to free
//! 'a × 'b ⇒ r │ 'a × 'b + 'c ⇒ d
//! 'r + 'c ⇒ d │
//! ```
//! No operation is regrouped. A cell that a stroke may reach keeps its send. No value moves past
//! input, output or a change of its operands, or into a formula of over 64 parts.

use crate::address::program::{Program, pointers};
use crate::passes::analysis::Subject;
use crate::passes::folding::fold;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "fold-work-cells",
    summary: "folds a value that is read once into the formula that reads it",
    removes: &[],
    run: Run::Infallible(fold_work_cells),
};

fn fold_work_cells(program: &mut Program) {
    let mut folded = program.clone();
    fold(&mut Subject::new(&mut folded), |_| true);
    if pointers(&folded).is_empty() {
        *program = folded;
    } else {
        // Other data may point at any cell of the user's.
        fold(&mut Subject::new(program), |cell| folded.names.is_invented(cell));
    }
}
