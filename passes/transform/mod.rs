//! Equivalent transformations. Unless one says otherwise, it takes *plain lines*: the restricted
//! style at any rank, with one label in each predicate.

pub mod carry_accumulations;
pub mod hoist_expressions;
pub mod hoist_invariants;
pub mod inline_calls;
pub mod merge_loops;
pub mod promote_cells;
pub mod propagate_constants;
pub mod propagate_copies;
pub mod reduce_strength;
pub mod remove_dead_stores;
pub mod remove_unreachable;
pub mod reuse_accumulator;
pub mod reuse_work_cells;
pub mod rotate_loops;
pub mod shape_loops;
pub mod share_subexpressions;
pub mod split_accumulations;
pub mod thread_jumps;

mod edits;
mod literals;
mod obstacles;
