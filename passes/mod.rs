//! The pipeline: small rewrites inside the Address language, from one style to another.

mod analysis;
mod driver;
mod lower;
mod raise;
mod transform;
mod writer;

pub use driver::run;

use self::lower::*;
use self::raise::*;
use self::transform::*;
use crate::diagnostics::Diagnostic;
use crate::program::{Form, Program, Style};

/// One rewrite. It keeps the header's data and results, and what a run prints.
pub struct Pass {
    /// Also its name on the command line, its folder of fixtures and its heading in the manual.
    pub name: &'static str,
    pub summary: &'static str,
    /// The forms that the driver rejects from here on. Without any of them, the pass is skipped.
    pub removes: &'static [Form],
    pub run: fn(&mut Program) -> Result<(), Diagnostic>,
}

/// How much to transform beyond what a style requires.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Optimisation {
    None,
    #[default]
    Local,
    Loops,
}

/// How addresses are written (Yushchenko, chapter II §1).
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

/// A pass in its place in a pipeline.
#[derive(Clone, Copy)]
pub struct Stage {
    pub pass: &'static Pass,
    /// The style that the program keeps to from here on.
    pub reaches: Option<Style>,
    /// Whether it lowers the level, which a program may need whatever its style.
    pub lowers_level: bool,
    /// Whether it is on the way up, where styles are left and removed forms may come back.
    pub raises: bool,
}

/// The passes that take a program in one style to another: up as far as needed, then down.
pub fn route(from: Style, to: Style, optimisation: Optimisation) -> Vec<Stage> {
    let formulas: &[&Pass] = &[&fold_work_cells::PASS, &restore_comparisons::PASS];
    let up = match (from, to) {
        (Style::Free, _) => Vec::new(),
        _ if from == to => Vec::new(),
        (_, Style::Free) => [to_plain_lines(from), upward(formulas), to_structure()].concat(),
        _ if from.has_accumulator() => [to_plain_lines(from), upward(formulas)].concat(),
        (Style::ThreeAddress, Style::Restricted | Style::Era) => upward(formulas),
        _ => Vec::new(),
    };
    [up, pipeline(to, optimisation)].concat()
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

/// The passes that take any program down to a style.
pub fn pipeline(style: Style, optimisation: Optimisation) -> Vec<Stage> {
    let local = |passes| {
        if optimisation >= Optimisation::Local { stages(passes, None) } else { Vec::new() }
    };
    let after = |earlier| pipeline(earlier, optimisation);
    let to_style = |passes| stages(passes, Some(style));
    match style {
        Style::Free => Vec::new(),
        Style::Restricted => [
            to_style(&[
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
                &reduce_ranks::PASS,
            ]),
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
            to_style(&[&remove_lower_sides::PASS, &flatten_expressions::PASS]),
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
            stages.push(Stage { pass, reaches: None, lowers_level: true, raises: false });
        }
    }
}

fn stages(passes: &[&'static Pass], reached: Option<Style>) -> Vec<Stage> {
    let reaches = |index| reached.filter(|_| index + 1 == passes.len());
    passes
        .iter()
        .enumerate()
        .map(|(index, &pass)| Stage {
            pass,
            reaches: reaches(index),
            lowers_level: false,
            raises: false,
        })
        .collect()
}

fn upward(passes: &[&'static Pass]) -> Vec<Stage> {
    stages(passes, None).into_iter().map(|stage| Stage { raises: true, ..stage }).collect()
}
