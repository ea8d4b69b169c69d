//! From style to style. Each pass removes one construct.

pub mod chain_operations;
pub mod expand_replacements;
pub mod flatten_expressions;
pub mod guard_comparisons;
pub mod introduce_accumulator;
pub mod isolate_functions;
pub mod isolate_input;
pub mod lower_apply;
pub mod lower_calls;
pub mod lower_computed_ranks;
pub mod lower_exchanges;
pub mod lower_indices;
pub mod lower_loops;
pub mod lower_minus_strokes;
pub mod lower_parts;
pub mod lower_predicates;
pub mod number_addresses;
pub mod reduce_ranks;
pub mod remove_lower_sides;
pub mod resolve_relative_jumps;
pub mod restrict_relations;
pub mod split_conditions;
pub mod split_lines;
pub mod split_operations;

mod loop_sets;
mod stack;
mod term;

pub use term::Term;
