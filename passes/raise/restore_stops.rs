//! Writes `!` or `Я` in place of a jump to one, and drops what that leaves idle.
//! ```text --to free
//! style restricted     │ P{'a < 0} !
//! P{'a < 0} M          │ N ... P{'Read < 1} N
//! N ... P{'Read < 1} N │ !
//! M ... !              │
//! ```
//! Loops may be present, if each names the label that ends it. A jump to the next element stays.

use rustc_hash::{FxHashMap, FxHashSet};

use super::label_uses::drop_unused_labels;
use crate::address::program::{Formula, FormulaKind, Label, Line, Mark, Program};
use crate::passes::writer::drop_empty_lines;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "restore-stops",
    summary: "writes a stop or a return in place of a jump to one",
    removes: &[],
    run: Run::Infallible(restore_stops),
};

fn restore_stops(program: &mut Program) {
    let mut ends = FxHashSet::default();
    program.walk_formulas(&mut |formula| {
        if let FormulaKind::Loop(header) = &formula.kind {
            ends.extend(header.end);
        }
    });
    let mut stops = FxHashMap::default();
    for line in &program.lines {
        let Some(stop) = stop_of(line) else { continue };
        // A label above the end of a scope leads to the next element, and not to this line.
        let last_end = line.labels.iter().rposition(|mark| ends.contains(&mark.label));
        let leading_here = &line.labels[last_end.unwrap_or(0)..];
        stops.extend(leading_here.iter().map(|mark| (mark.label, stop.clone())));
    }
    program.walk_formulas_mut(&mut |formula| {
        if let Some(stop) = formula.as_jump().and_then(|label| stops.get(&label)) {
            formula.kind = stop.clone();
        }
    });
    drop_unused_labels(program);
    program.lines.dedup_by(|line, above| {
        line.labels.is_empty()
            && stop_of(line).is_some()
            && above.formulas.last().is_some_and(Formula::is_transfer)
    });
    drop_jumps_to_next_line(program, &ends);
}

fn stop_of(line: &Line) -> Option<&FormulaKind> {
    let first = &line.formulas.first()?.kind;
    matches!(first, FormulaKind::Stop | FormulaKind::Return).then_some(first)
}

fn drop_jumps_to_next_line(program: &mut Program, ends: &FxHashSet<Label>) {
    for line in 1..program.lines.len() {
        if let Some(&Mark { label, .. }) = program.lines[line].labels.first()
            && !ends.contains(&label)
        {
            program.lines[line - 1].formulas.pop_if(|last| last.as_jump() == Some(label));
        }
    }
    drop_empty_lines(program);
}
