//! Which equivalent transformations each level of `-O` makes on plain lines.

use super::Pass;
use super::transform::*;

/// How much to transform beyond what a style requires.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Optimisation {
    None,
    #[default]
    Local,
    Loops,
}

impl Optimisation {
    /// Whether machine code is tuned.
    pub fn tunes(self) -> bool {
        self == Self::Loops
    }
}

/// Which equivalent transformations to make.
#[derive(Clone)]
pub struct Effort {
    pub optimisation: Optimisation,
    /// Those that work on plain lines, in order. They take the place of the local ones.
    pub chosen: Vec<&'static Pass>,
}

/// All that `-O1` does on plain lines, and the end of `-O2`.
pub(super) const LOCAL: &[&Pass] = &[
    &propagate_constants::PASS,
    &propagate_copies::PASS,
    &share_subexpressions::PASS,
    &remove_dead_stores::PASS,
];

/// These show the loop transformations whole loops and whole formulas.
const BEFORE_LOOPS: &[&Pass] = &[
    &inline_calls::PASS,
    &propagate_constants::PASS,
    &propagate_copies::PASS,
    &remove_dead_stores::PASS,
];

/// From merging to carrying, they follow the book.
const LOOPS: &[&Pass] = &[
    &shape_loops::PASS,
    &promote_cells::PASS,
    &merge_loops::PASS,
    &hoist_invariants::PASS,
    &split_accumulations::PASS,
    &hoist_invariants::PASS,
    &carry_accumulations::PASS,
    &hoist_invariants::PASS,
    &propagate_copies::PASS,
    &reduce_strength::PASS,
    &hoist_expressions::PASS,
];

impl From<Optimisation> for Effort {
    fn from(optimisation: Optimisation) -> Self {
        let chosen = match optimisation {
            Optimisation::None | Optimisation::Local => Vec::new(),
            Optimisation::Loops => [BEFORE_LOOPS, LOOPS, LOCAL].concat(),
        };
        Self { optimisation, chosen }
    }
}

/// Every transformation that can be chosen by its name.
pub fn transformations() -> Vec<&'static Pass> {
    let mut all = Effort::from(Optimisation::Loops).chosen;
    all.extend([&thread_jumps::PASS, &remove_unreachable::PASS]);
    all.extend([&rotate_loops::PASS, &reuse_work_cells::PASS]);
    all.sort_by_key(|pass| pass.name);
    all.dedup_by_key(|pass| pass.name);
    all
}
