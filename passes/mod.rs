//! The pipeline: small rewrites inside the Address language, from one style to another.

mod analysis;
mod assumptions;
pub mod code;
mod driver;
mod effort;
mod folding;
mod lower;
mod raise;
mod remarks;
mod stage;
mod transform;
mod writer;

pub use analysis::Subject;
pub use driver::{Driver, run, shown};
pub use effort::{Effort, Optimisation, transformations};
pub use remarks::Remarks;
pub use stage::{Pass, Run, Stage};

use self::lower::*;
use self::raise::*;
use self::stage::{stages, upward};
use self::transform::*;
use crate::address::program::Style;

/// How addresses are written (Yushchenko, chapter III §1).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// With indices
    #[default]
    Algorithmic,
    /// With named sequences
    Conditional,
    /// With numbers
    Concrete,
}

/// The passes that take a program in one style to another: up as far as needed, then down.
pub fn route(from: Style, to: Style, effort: &Effort) -> Vec<Stage> {
    let transforms = !effort.chosen.is_empty();
    let up = match (from, to) {
        (Style::Free, Style::Free) if transforms => return derivation(Vec::new(), effort),
        (_, Style::Free) if transforms => return derivation(to_formulas(from), effort),
        (Style::Free, _) => Vec::new(),
        (Style::ThreeAddress, _) if transforms => to_formulas(from),
        _ if from == to && !transforms => Vec::new(),
        (_, Style::Free) => [to_formulas(from), to_structure()].concat(),
        _ if from.has_accumulator() => to_formulas(from),
        (Style::ThreeAddress, Style::Restricted | Style::Era) => to_formulas(from),
        _ => Vec::new(),
    };
    [up, pipeline(to, effort)].concat()
}

/// Down to plain lines, through the chosen transformations, and up again.
fn derivation(up: Vec<Stage>, effort: &Effort) -> Vec<Stage> {
    let mut stages = [up, stages(TO_PLAIN_LINES, None), chosen(effort), to_structure()].concat();
    for stage in &mut stages {
        stage.is_detour = !stage.is_wanted;
        stage.is_shown_free = stage.is_wanted;
    }
    // What the first transformation is compared with.
    let before = stages.iter_mut().take_while(|stage| stage.is_detour).last();
    before.into_iter().for_each(|stage| stage.is_shown_free = true);
    stages
}

fn chosen(effort: &Effort) -> Vec<Stage> {
    let wanted = effort.chosen.iter().map(|&pass| Stage { is_wanted: true, ..Stage::of(pass) });
    let tidy = [&thread_jumps::PASS, &remove_lower_sides::PASS, &remove_unreachable::PASS];
    stages(&tidy, None).into_iter().chain(wanted).collect()
}

/// From a narrow style to plain lines with nested operations.
fn to_formulas(from: Style) -> Vec<Stage> {
    let formulas = upward(&[&fold_work_cells::PASS, &restore_comparisons::PASS]);
    [to_plain_lines(from), formulas].concat()
}

/// Leaves one formula to a line, one label to a predicate, and no accumulator.
fn to_plain_lines(from: Style) -> Vec<Stage> {
    upward(match from {
        Style::Free | Style::ThreeAddress => &[],
        Style::Restricted => &[&remove_lower_sides::PASS],
        Style::Era => {
            &[&lower_loops::PASS, &lower_calls::PASS, &split_lines::PASS, &remove_lower_sides::PASS]
        }
        Style::General | Style::TwoAddress | Style::OneAddress => &[&remove_accumulator::PASS],
    })
}

/// From plain lines to exchanges, calls, loops and predicates with sides.
fn to_structure() -> Vec<Stage> {
    upward(&[
        &order_operands::PASS,
        &restore_exchanges::PASS,
        &thread_jumps::PASS,
        &merge_labels::PASS,
        &recover_calls::PASS,
        &join_conditions::PASS,
        &recover_loops::PASS,
        &restore_predicates::PASS,
        &restore_stops::PASS,
        &drop_labels::PASS,
    ])
}

/// Each removes one construct of the free style.
const TO_PLAIN_LINES: &[&Pass] = &[
    &expand_replacements::PASS,
    &resolve_relative_jumps::PASS,
    &lower_loops::PASS,
    &lower_calls::PASS,
    &split_lines::PASS,
    &lower_predicates::PASS,
    &split_conditions::PASS,
    &isolate_input::PASS,
    &lower_exchanges::PASS,
    &lower_indices::PASS,
    &lower_minus_strokes::PASS,
    &lower_computed_ranks::PASS,
    &lower_apply::PASS,
    &lower_parts::PASS,
];

/// The passes that take any program down to a style.
pub fn pipeline(style: Style, effort: &Effort) -> Vec<Stage> {
    let from = |least, passes| {
        if effort.optimisation >= least { stages(passes, None) } else { Vec::new() }
    };
    let local = |passes| from(Optimisation::Local, passes);
    let after = |earlier| pipeline(earlier, effort);
    let to_style = |passes| stages(passes, Some(style));
    match style {
        Style::Free => Vec::new(),
        Style::Restricted => [
            stages(TO_PLAIN_LINES, None),
            if effort.chosen.is_empty() { local(effort::LOCAL) } else { chosen(effort) },
            to_style(&[&reduce_ranks::PASS]),
            local(&[&thread_jumps::PASS, &remove_unreachable::PASS]),
        ]
        .concat(),
        Style::Era => [
            after(Style::Restricted),
            stages(&[&isolate_functions::PASS], None),
            upward(&[&recover_countdowns::PASS]),
            to_style(&[&restrict_relations::PASS]),
        ]
        .concat(),
        Style::General => {
            [after(Style::ThreeAddress), to_style(&[&chain_operations::PASS])].concat()
        }
        Style::ThreeAddress => [
            after(Style::Restricted),
            stages(&[&remove_lower_sides::PASS], None),
            from(Optimisation::Loops, &[&rotate_loops::PASS]),
            to_style(&[&flatten_expressions::PASS]),
            from(Optimisation::Loops, &[&reuse_work_cells::PASS]),
        ]
        .concat(),
        Style::TwoAddress => [
            after(Style::ThreeAddress),
            to_style(&[&guard_comparisons::PASS, &introduce_accumulator::PASS]),
            local(&[&reuse_accumulator::PASS]),
        ]
        .concat(),
        Style::OneAddress => {
            [after(Style::TwoAddress), to_style(&[&split_operations::PASS])].concat()
        }
    }
}

/// Extends a pipeline down to a level.
pub fn lower_level(stages: &mut Vec<Stage>, level: Level) {
    let passes: &[&Pass] = match level {
        Level::Algorithmic => &[],
        Level::Conditional => &[&expand_replacements::PASS, &lower_indices::PASS],
        Level::Concrete => {
            &[&expand_replacements::PASS, &lower_indices::PASS, &number_addresses::PASS]
        }
    };
    for &pass in passes {
        if stages.iter().all(|stage| stage.pass.name != pass.name) {
            stages.push(Stage { lowers_level: true, ..Stage::of(pass) });
        }
    }
}
