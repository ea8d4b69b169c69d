//! From style to style. Each pass removes one construct.

pub mod flatten_expressions;
pub mod introduce_accumulator;
pub mod isolate_input;
pub mod lower_calls;
pub mod lower_exchanges;
pub mod lower_loops;
pub mod lower_predicates;
pub mod reduce_ranks;
pub mod remove_lower_sides;
pub mod split_conditions;
pub mod split_lines;
pub mod split_operations;

mod loop_sets;
mod stack;
