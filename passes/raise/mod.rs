//! From a narrow style back to the free one. Each pass restores one construct.
//!
//! The passes look only at the lines that they are given, whoever wrote them. Unless a pass says
//! otherwise, it takes one formula to a line, and predicates whose only side is a label.

pub mod drop_labels;
pub mod fold_work_cells;
pub mod join_conditions;
pub mod merge_labels;
pub mod order_operands;
pub mod recover_calls;
pub mod recover_countdowns;
pub mod recover_loops;
pub mod remove_accumulator;
pub mod restore_comparisons;
pub mod restore_exchanges;
pub mod restore_predicates;
pub mod restore_stops;

mod counters;
mod cycles;
mod label_uses;
mod loop_shapes;
