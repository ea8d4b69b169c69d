//! Random trees for tests.

use std::ops::Range;

use super::{Datum, Operator, Tree, TreeBuilder, Value};
use crate::base::diagnostics::Span;

/// So many trees, whose numbers of operations go round a range.
pub fn random_trees(
    seed: u64,
    count: usize,
    operations: Range<usize>,
) -> impl Iterator<Item = Tree> {
    let mut random = fastrand::Rng::with_seed(seed);
    operations.cycle().take(count).map(move |operations| random_tree(&mut random, operations))
}

/// A tree of any shape, whose data are whole numbers from 1 to 20.
fn random_tree(random: &mut fastrand::Rng, operations: usize) -> Tree {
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

pub fn value_of(datum: &Datum) -> Value {
    match datum {
        Datum::Value(value) => value.clone(),
        other => panic!("{other:?} is no value"),
    }
}

/// The value of such a tree as a machine prints it, or the message of its error.
pub fn evaluate(tree: &Tree) -> Result<String, String> {
    let values = tree.values(|_, datum| Ok(value_of(datum)));
    values.map(|values| values[tree.root()].to_string()).map_err(|error| error.message)
}
