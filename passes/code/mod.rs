//! The back end: from a machine style to code that only waits to be encoded.
//!
//! The first passes leave an Address program. `type-operations` makes [typed code](typed) of it,
//! the rest work on that, and `select` asks the [`Architecture`] for its own instructions.

pub mod analysis;
mod architecture;
pub mod legend;
mod routines;
pub mod steps;
#[cfg(test)]
mod tests;
pub mod typed;

pub mod count_loops;
mod fix_data;
mod fold_displacements;
mod fold_ranges;
mod forward_operands;
mod infer_kinds;
pub mod lay_out;
mod link_routines;
mod merge_moves;
mod point_indices;
mod remove_dead_code;
mod select;
mod share_cells;
mod split_heads;
mod straighten_jumps;
mod tabulate_input;
mod type_operations;

pub use self::architecture::{Architecture, Footprint, Indexing, InstructionSet, Reals, Strides};
pub use self::select::LiveCode;
pub use self::typed::instruction::{
    Action, Anchor, Cell, Index, Instruction, Label, Literal, Operand, Origin, Primitive,
    Representation, SequenceId, Tag, Work,
};
pub use self::typed::{Code, Reason};
use super::raise::{remove_accumulator, restore_comparisons};
use super::transform::*;
use super::{Pass, Stage};
use crate::address::program::Style;

/// What the back end is asked for, besides the program.
#[derive(Clone, Copy, Debug)]
pub struct Job<'a> {
    pub architecture: &'static Architecture,
    /// What the devices `Read` and `ReadChar` give. It becomes part of the code.
    pub input: &'a str,
    pub reals: Reals,
    pub tuning: Tuning,
}

/// How far code is fitted to its machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tuning {
    None,
    Speed,
    /// As for speed, but with short cells wherever the numbers fit them.
    Room,
}

impl Tuning {
    /// What to try in turn, before no tuning at all. Tuned code is at times longer, and knows of
    /// faults that a run may never come to.
    pub fn attempts(architecture: &Architecture) -> &'static [Self] {
        if architecture.short_bits.is_some() { &[Self::Speed, Self::Room] } else { &[Self::Speed] }
    }
}

/// From a machine style to a program whose every cell has one representation.
pub fn to_known_kinds(from: Style) -> Vec<Stage> {
    let mut stages = Vec::new();
    if from.has_accumulator() {
        stages.extend(always(&[&remove_accumulator::PASS, &restore_comparisons::PASS]));
    }
    stages.extend(always(&[
        &fix_data::PASS,
        &tabulate_input::PASS,
        &propagate_constants::PASS,
        &propagate_copies::PASS,
        &remove_dead_stores::PASS,
        &infer_kinds::PASS,
    ]));
    stages
}

/// From a machine style to the end.
pub fn pipeline(from: Style, architecture: &Architecture, tunes: bool) -> Vec<Stage> {
    [
        to_known_kinds(from),
        tuning(tunes, &[&thread_jumps::PASS, &rotate_loops::PASS]),
        always(&[&split_heads::PASS]),
        tuning(tunes, &[&fold_ranges::PASS]),
        always(&[&type_operations::PASS]),
        from_typed_code(architecture, tunes),
    ]
    .concat()
}

/// From typed code to the end. Each of these leaves alone what it has made before.
fn from_typed_code(architecture: &Architecture, tunes: bool) -> Vec<Stage> {
    let tuning_if = |is_possible, passes| if is_possible { tuning(tunes, passes) } else { vec![] };
    let Indexing { displaces, index_cells, .. } = architecture.indexing;
    [
        always(&[&link_routines::PASS, &straighten_jumps::PASS, &merge_moves::PASS]),
        always(&[&remove_dead_code::PASS]),
        tuning(tunes, &[&count_loops::PASS, &remove_dead_code::PASS]),
        tuning_if(displaces, &[&fold_displacements::PASS, &merge_moves::PASS]),
        tuning_if(index_cells > 0, &[&point_indices::PASS]),
        tuning(tunes, &[&forward_operands::PASS, &merge_moves::PASS]),
        always(&[&share_cells::PASS, &straighten_jumps::PASS, &select::PASS, &lay_out::PASS]),
    ]
    .concat()
}

/// What is left to do for code that was read from its text.
pub fn remaining(code: &Code) -> Vec<Stage> {
    match code.selection {
        Some(_) => always(&[&lay_out::PASS]),
        None => from_typed_code(code.architecture, code.is_tuned),
    }
}

fn always(passes: &[&'static Pass]) -> Vec<Stage> {
    passes.iter().map(|&pass| Stage { makes_code: true, ..Stage::of(pass) }).collect()
}

fn tuning(tunes: bool, passes: &[&'static Pass]) -> Vec<Stage> {
    let stages = always(passes).into_iter().filter(|_| tunes);
    stages.map(|stage| Stage { tunes: true, ..stage }).collect()
}
