//! The cells that a run may read by name before it has written them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::address::program::{
    Formula, FormulaKind, Item, Name, Outline, Parameter, Role, Successor, Target,
};
use crate::base::lists::Lists;

/// The steps back that all cells together may take, for each item. Past that, a cell is an input.
const EFFORT: usize = 64;

/// Any style will do, without replacements. Each cell is followed back from its reads to the start.
pub fn inputs(outline: &Outline) -> FxHashSet<Name> {
    let count = outline.items.len();
    let (mut readers, mut writers) = (Vec::new(), FxHashSet::default());
    for (item, formula) in outline.items.iter().enumerate() {
        if let Item::Formula(formula) = formula {
            let mut written = Vec::new();
            survey(formula, &mut written, &mut |cell| readers.push((cell, item)));
            writers.extend(written.into_iter().map(|cell| (cell, item)));
        }
    }
    let mut reads = FxHashMap::<_, Vec<_>>::default();
    readers.into_iter().for_each(|(cell, item)| reads.entry(cell).or_default().push(item));
    let mut reads: Vec<_> = reads.into_iter().collect();
    reads.sort_unstable();

    let before = predecessors(outline);
    let (mut seen, mut spare) = (vec![None; count + 2], EFFORT * count);
    let mut found = FxHashSet::default();
    for (cell, mut pending) in reads {
        while let Some(item) = pending.pop() {
            if item == 0 || spare < before[item].len() {
                found.insert(cell);
                break;
            }
            spare -= before[item].len();
            for &earlier in &before[item] {
                if seen[earlier].replace(cell) != Some(cell) && !writers.contains(&(cell, earlier))
                {
                    pending.push(earlier);
                }
            }
        }
    }
    found
}

/// Tells `read` of each cell that a formula reads unless it is `written`, and adds what it surely writes.
fn survey(formula: &Formula, written: &mut Vec<Name>, read: &mut impl FnMut(Name)) {
    let mut own = Vec::from_iter(formula.cell_written());
    let mut first_read = Vec::new();
    formula.cells_read(&mut |cell| first_read.push(cell));
    match &formula.kind {
        FormulaKind::Exchange(..) => formula.expressions(&mut |side, role| {
            first_read.extend(side.as_name().filter(|_| role == Role::Address));
        }),
        FormulaKind::Loop(header) => {
            let starts = header.sets.iter().map(|set| &set.segments[0].first);
            for set in &header.sets {
                if let Parameter::Cell(address) = &set.parameter
                    && !starts.clone().any(|it| it.any(|part| part.under_stroke() == Some(address)))
                {
                    own.extend(address.as_name());
                }
            }
            first_read.retain(|cell| !own.contains(cell));
        }
        _ => {}
    }
    first_read.into_iter().filter(|cell| !written.contains(cell)).for_each(&mut *read);
    written.append(&mut own);
    let sides = match &formula.kind {
        FormulaKind::Predicate { upper, lower, .. } => [&upper[..], lower],
        FormulaKind::Loop(header) => [header.exit.as_slice(), &[]],
        _ => return,
    };
    for side in sides {
        let sure = written.len();
        side.iter().for_each(|inner| survey(inner, written, read));
        written.truncate(sure);
    }
}

/// A call leads both into its subprogram and past it. A last node stands for any computed target.
fn predecessors(outline: &Outline) -> Lists<usize> {
    let (count, mut edges) = (outline.items.len(), Vec::new());
    let (anywhere, mut counts_lines) = (count + 1, false);
    for (item, kind) in outline.items.iter().enumerate() {
        outline.successors(item, &mut |successor| match successor {
            Successor::Item(next) => edges.push((next, item)),
            Successor::Computed => edges.push((anywhere, item)),
        });
        let Item::Formula(formula) = kind else {
            edges.push((item, anywhere));
            continue;
        };
        formula.walk(&mut |formula| match &formula.kind {
            FormulaKind::Call { callee: Target::Label(label), .. } => {
                edges.extend(outline.position(*label).map(|entry| (entry, item)));
            }
            FormulaKind::Call { .. } => edges.push((anywhere, item)),
            FormulaKind::Relative(distance) => counts_lines |= distance.as_number().is_none(),
            _ => {}
        });
    }
    if counts_lines {
        edges.extend((0..count).map(|item| (item, anywhere)));
    }
    Lists::of(count + 2, edges)
}
