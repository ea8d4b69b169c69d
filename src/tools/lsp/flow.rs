//! Where control may go within one call, in a program whose replacements are not expanded.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::address::program::{Formula, FormulaKind, Item, Outline, Target, arity};

/// The items that each `З` copies, by its own.
pub fn copies(outline: &Outline) -> BTreeMap<usize, Range<usize>> {
    let reaches = outline.reaches();
    let copy = |(at, item): (usize, &Item)| {
        let Item::Formula(Formula { kind: FormulaKind::Replace(replace), .. }) = item else {
            return None;
        };
        Some(match replace.scope {
            Some((first, end)) => (at, outline.position(first)?..outline.position(end)?),
            None => (at, at + 1..reaches[outline.line_of(at)]),
        })
    };
    outline.items.iter().enumerate().filter_map(copy).collect()
}

/// The edges between items, and the items at which the program starts or a call may enter.
pub fn edges_and_entries(
    outline: &Outline,
    copies: &BTreeMap<usize, Range<usize>>,
) -> (Vec<(usize, usize)>, Vec<usize>) {
    let marks = (0..outline.items.len()).filter(|&at| outline.items[at].label().is_some());
    let mut entries: Vec<_> = marks.filter(|&at| arity(outline.prologue(at).1) > 0).collect();
    entries.push(0);
    let mut counts_lines = false;
    outline.program.walk_formulas(&mut |formula| match &formula.kind {
        FormulaKind::Call { callee: Target::Label(label), .. } => {
            entries.extend(outline.position(*label));
        }
        FormulaKind::Call { arguments, .. } if arguments.is_empty() => {
            entries.push(outline.computed());
        }
        FormulaKind::Relative(by) => counts_lines |= by.as_number().is_none(),
        _ => {}
    });

    let landings: Vec<_> = if counts_lines {
        (0..outline.program.lines.len()).map(|line| outline.line_start(line)).collect()
    } else {
        outline.program.taken_labels().into_iter().filter_map(|it| outline.position(it)).collect()
    };
    let mut edges = outline.edges();
    edges.extend(landings.into_iter().map(|landing| (outline.computed(), landing)));
    edges.extend(copies.iter().map(|(&at, copied)| (at, copied.start)));
    for (at, item) in outline.items.iter().enumerate() {
        if let Item::Formula(Formula { kind: FormulaKind::Replace(replace), .. }) = item
            && let Some(exit) = &replace.exit
        {
            outline.jumps(exit, at, &mut |next| edges.push((at, next)));
        }
    }
    (edges, entries)
}
