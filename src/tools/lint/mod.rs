//! Warnings about programs that are probably wrong. Each has a file of its own.
//!
//! A false alarm is worse than silence, so a warning keeps quiet about what it cannot follow.
//! They take a program as it is written: libraries not linked, replacements not expanded.

mod comma_order;
mod look_alikes;
mod missing_stroke;
mod unreachable;
mod unset_cells;
mod unused_labels;

use rustc_hash::FxHashSet;

pub use look_alikes::look_alikes;

use crate::address::program::{Flow, FormulaKind, Name, Outline, Program, Substitution};
use crate::base::diagnostics::Diagnostic;
use crate::base::limits;

/// Every warning but [`look_alikes`], which all commands give.
pub fn warnings(program: &Program) -> Vec<Diagnostic> {
    let Ok(outline) = Outline::of(program) else { return of_formulas(program) };
    let flow = Flow::of(&outline);
    let reached = flow.reached();
    let kinds = [
        unset_cells::unset_cells(&flow, &stand_ins(program)),
        unreachable::unreachable_lines(&outline, &reached),
        unused_labels::unused_labels(&flow, &reached),
    ];
    kinds.into_iter().flat_map(first_few).chain(of_formulas(program)).collect()
}

/// The warnings for a program that has lost lines to syntax errors, so that its flow is unknown.
pub fn warnings_of_fragment(program: &Program) -> Vec<Diagnostic> {
    [look_alikes(program), of_formulas(program)].concat()
}

fn of_formulas(program: &Program) -> Vec<Diagnostic> {
    let missing_strokes = missing_stroke::missing_strokes(program, &stand_ins(program));
    [comma_order::comma_order(program), missing_strokes].into_iter().flat_map(first_few).collect()
}

fn first_few(warnings: Vec<Diagnostic>) -> impl Iterator<Item = Diagnostic> {
    warnings.into_iter().take(limits::ERRORS)
}

/// The names that may, somewhere, be something other than the address of a cell of their own.
fn stand_ins(program: &Program) -> FxHashSet<Name> {
    let mut names = program.variable_names();
    names.extend(program.names.iter().filter(|name| name.device().is_some()));
    names.extend(program.header.arrays().filter(|a| a.place.is_some()).map(|array| array.name));
    program.walk_formulas(&mut |formula| {
        let FormulaKind::Replace(replace) = &formula.kind else { return };
        for substitution in &replace.substitutions {
            if let Substitution::Expression(old, new) = substitution {
                for side in [old, new] {
                    side.walk(&mut |part| names.extend(part.as_name()));
                }
            }
        }
    });
    names
}
