//! Moves a value from the send that computes it into the one formula that reads it.

use crate::address::program::{Expr, Formula, FormulaKind, Line, Name, NameSet, Target};
use crate::base::diagnostics::Span;
use crate::passes::analysis::{SingleUse, Stretch, Subject, single_uses};
use crate::passes::writer::{drop_empty_lines, fill_lines};

/// The parts that a formula may grow to. More would not fit a line, or be read at a glance.
const LARGEST: usize = 64;

/// The lines that a value may move down, which keeps the work linear.
const FARTHEST: usize = 4 * LARGEST;

/// Folds the values that pass through the private cells that `chosen` accepts.
///
/// A cell that the header sets stays as it is. Returns the cell and the place of each send that went.
pub fn fold(program: &mut Subject, chosen: impl Fn(Name) -> bool) -> Vec<(Name, Span)> {
    fill_lines(program);
    let (private, filled) = (program.private_cells(), program.header.filled_cells());
    let mut links = single_uses(program, private);
    links.retain(|link| !filled.contains(&link.cell) && chosen(link.cell));
    let mut folded = Vec::new();
    if !links.iter().any(|&link| can_fold(&program.lines, link, private)) {
        return folded;
    }
    let (private, program) = (private.clone(), program.edit());
    for link in links {
        if can_fold(&program.lines, link, &private)
            && let Some(Formula { kind: FormulaKind::Send { value, .. }, span, .. }) =
                program.lines[link.written].formulas.pop()
        {
            folded.push((link.cell, span));
            replace_reads(&mut program.lines[link.read].formulas[0], link.cell, &value);
        }
    }
    drop_empty_lines(program);
    folded
}

fn can_fold(lines: &[Line], link: SingleUse, private: &NameSet) -> bool {
    let (Some(FormulaKind::Send { value, .. }), Some(reader)) = (
        lines[link.written].formulas.first().map(|formula| &formula.kind),
        lines[link.read].formulas.first(),
    ) else {
        return false;
    };
    let is_copy = matches!(&reader.kind, FormulaKind::Send { value, address, .. }
        if *value == Expr::cell(link.cell, value.span) && address.is_direct_address());
    if link.read > link.written + FARTHEST || (!is_copy && value.size() + reader.size() > LARGEST) {
        return false;
    }
    let mut between =
        lines[(link.written + 1..link.read).indices()].iter().flat_map(|line| &line.formulas);
    if value.reads_input() {
        return is_copy && between.next().is_none();
    }
    // Without a stroke, the target would read back as a label, and one that may not exist.
    let spells_label =
        matches!(reader.kind, FormulaKind::Jump(Target::Computed(_))) && value.rank() == 0;
    !spells_label && between.all(|formula| may_pass(value, formula, private))
}

/// Whether a value may be computed after a formula in place of before it.
///
/// Nothing moves past input or output, so a run that fails has printed the same by then.
pub fn may_pass(value: &Expr, formula: &Formula, private: &NameSet) -> bool {
    let FormulaKind::Send { value: sent, address, .. } = &formula.kind else { return false };
    if sent.reads_input() || address.as_name().is_some_and(|name| name.device().is_some()) {
        return false;
    }
    // Any two addresses that are not private may be the same one.
    let as_private = |address: &Expr| address.as_name().filter(|name| private.contains(name));
    !value
        .any(|part| part.under_stroke().is_some_and(|read| as_private(read) == as_private(address)))
}

/// Puts `value` for each `'cell`.
pub fn replace_reads(formula: &mut Formula, cell: Name, value: &Expr) {
    formula.replace(&Expr::cell(cell, value.span), value);
}
