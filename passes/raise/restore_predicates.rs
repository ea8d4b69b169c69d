//! Moves up to five lines that a predicate jumps over into the predicate, as its sides.
//! ```text --to free
//! P{'a ≥ 0} M │ P{'a < 0} 0 - 'a ⇒ a
//! 0 - 'a ⇒ a  │ Пч 'a
//! M ... Пч 'a │
//! ```
//! `P{c} x; M`, `y`, `M ...` gives `P{c} x ↓ y`. A line with a label, a loop or a comment stays.
//! Loops may be present, if each names the label that ends it.

use rustc_hash::FxHashSet;

use super::label_uses::LabelUses;
use crate::address::program::{Comments, Formula, FormulaKind, Label, Line, Program};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "restore-predicates",
    summary: "moves the lines that a predicate jumps over into its sides",
    removes: &[],
    run: Run::Infallible(restore_predicates),
};

/// The lines that may become one side.
const LONGEST: usize = 5;

/// The parts of expressions that a predicate and its sides may grow to.
const LARGEST: usize = 48;

fn restore_predicates(program: &mut Program) {
    let mut uses = LabelUses::of(program);
    let mut ends = FxHashSet::default();
    let mut lines = Vec::new();
    for mut line in std::mem::take(&mut program.lines) {
        // A jump to the end of a scope leaves the loop, which going on does not.
        let labels = line.labels.iter().map(|mark| mark.label);
        let next: FxHashSet<_> = labels.take_while(|label| !ends.contains(label)).collect();
        while let Some(label) = absorb_side(&mut lines, &next) {
            uses.release(label);
        }
        uses.drop_unused(&mut line);
        if let Some(FormulaKind::Loop(header)) = line.formulas.last().map(|last| &last.kind) {
            ends.extend(header.end);
        }
        lines.push(line);
    }
    lines.retain(|line| !line.is_empty());
    program.lines = lines;
}

/// Moves the last lines into a predicate that jumps over them to one of `next`, and tells which.
fn absorb_side(lines: &mut Vec<Line>, next: &FxHashSet<Label>) -> Option<Label> {
    let side = lines.len() - side_length(lines)?;
    let label = skips_to(lines[side.checked_sub(1)?].formulas.last()?)?;
    let size: usize = lines[side - 1..].iter().flat_map(|l| &l.formulas).map(Formula::size).sum();
    if !next.contains(&label) || size > LARGEST {
        return None;
    }
    let formulas = lines.drain(side..).flat_map(|line| line.formulas).collect();
    if let FormulaKind::Predicate { condition, upper, lower } =
        &mut lines.last_mut()?.formulas.last_mut()?.kind
    {
        upper.pop();
        if upper.is_empty() {
            (*condition, *upper) = (condition.clone().opposite(), formulas);
        } else {
            *lower = formulas;
        }
    }
    Some(label)
}

/// How many of the last lines could be one side: only the last of them may transfer control.
fn side_length(lines: &[Line]) -> Option<usize> {
    let fits = |&(from_end, line): &(usize, &Line)| {
        line.labels.is_empty()
            && line.comments == Comments::default()
            && line.formulas.iter().all(|formula| match formula.kind {
                FormulaKind::Loop(_) => false,
                FormulaKind::Predicate { .. } => from_end == 0,
                _ => from_end == 0 || !formula.is_transfer(),
            })
    };
    let length = lines.iter().rev().take(LONGEST).enumerate().take_while(fits).count();
    (length > 0).then_some(length)
}

/// The `M` of `P{c} …; M`.
fn skips_to(formula: &Formula) -> Option<Label> {
    match &formula.kind {
        FormulaKind::Predicate { upper, lower, .. } if lower.is_empty() => upper.last()?.as_jump(),
        _ => None,
    }
}
