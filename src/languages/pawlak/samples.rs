//! Random trees for tests.

use super::{Datum, Operator, Tree, TreeBuilder};
use crate::base::diagnostics::Span;

/// A tree of any shape, whose data are whole numbers from 1 to 20.
pub fn random_tree(random: &mut fastrand::Rng, operations: usize) -> Tree {
    use Operator::{Add, Divide, Multiply, Subtract};
    let mut builder = TreeBuilder::default();
    let mut roots: Vec<_> = (0..=operations)
        .map(|_| builder.datum(Datum::Value(random.i64(1..=20).into()), Span::NONE))
        .collect();
    while roots.len() > 1 {
        let at = random.usize(1..roots.len());
        let operator = [Add, Subtract, Subtract, Multiply, Divide][random.usize(..5)];
        let right = roots.remove(at);
        roots[at - 1] = builder.operation(operator, roots[at - 1], right, Span::NONE);
    }
    builder.finish()
}
