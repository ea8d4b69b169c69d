//! Gives each scope an end of its own, so that lines can be added inside it.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::address::program::{FormulaKind, Label, Line, Mark, Outline, Program};
use crate::base::diagnostics::Diagnostic;

/// Ends every loop with a new label. Returns, by line, that of each `З` which names no scope.
///
/// Where scopes end together, the inner one's label comes first, and the user's own last.
pub fn mark_ends(program: &mut Program) -> Result<FxHashMap<usize, Label>, Diagnostic> {
    let outline = Outline::of(program)?;
    let place = |item| (outline.line_of(item), item - outline.line_start(outline.line_of(item)));
    let places: Vec<_> = outline.reaches().into_iter().map(place).collect();
    let mut marks = BTreeMap::<_, Vec<_>>::new();
    let mut implied_ends = FxHashMap::default();
    for (index, line) in program.lines.iter_mut().enumerate() {
        let Some(formula) = line.formulas.last_mut() else { continue };
        let mut end = || Label::Name(program.names.fresh("end"));
        let label = match &mut formula.kind {
            FormulaKind::Loop(header) => *header.end.insert(end()),
            FormulaKind::Replace(replace) if replace.scope.is_none() => {
                *implied_ends.entry(index).or_insert_with(end)
            }
            _ => continue,
        };
        marks.entry(places[index]).or_default().push(Mark { label, span: formula.span });
    }
    for ((line, before), marks) in marks.into_iter().rev() {
        if line == program.lines.len() {
            program.lines.push(Line::default());
        }
        program.lines[line].labels.splice(before..before, marks.into_iter().rev());
    }
    Ok(implied_ends)
}
