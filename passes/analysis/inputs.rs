//! The cells that a run may read by name before it has written them.

use rustc_hash::FxHashSet;

use crate::address::program::{Formula, FormulaKind, Item, Name, Outline, Parameter, Role, Target};
use crate::base::graph::{FlowGraph, Node, Uses, live_ranges};

/// Those that are live at the start. Any style will do, without replacements.
pub fn inputs(outline: &Outline) -> FxHashSet<Name> {
    let mut uses = Uses::default();
    for (item, formula) in outline.items.iter().enumerate() {
        if let Item::Formula(formula) = formula {
            let (node, mut written) = (Node::new(item), Vec::new());
            survey(formula, &mut written, &mut |cell| uses.reads.push((node, cell)));
            uses.writes.extend(written.into_iter().map(|cell| (node, cell)));
        }
    }
    let mut found = FxHashSet::default();
    live_ranges(&graph(outline), &uses, 0, |cell, live| {
        if live.is_none_or(|live| live.contains(&Node::ENTRY)) {
            found.insert(cell);
        }
    });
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
    for cell in first_read {
        if !written.contains(&cell) {
            read(cell);
        }
    }
    written.append(&mut own);
    let sides = match &formula.kind {
        FormulaKind::Predicate { upper, lower, .. } => [&upper[..], lower],
        FormulaKind::Loop(header) => [header.exit.as_slice(), &[]],
        _ => return,
    };
    for side in sides {
        let sure = written.len();
        for inner in side {
            survey(inner, written, read);
        }
        written.truncate(sure);
    }
}

/// A call leads both into its subprogram and past it. A computed target may be any label.
fn graph(outline: &Outline) -> FlowGraph {
    let (mut edges, anywhere, mut counts_lines) = (outline.edges(), outline.computed(), false);
    for (item, kind) in outline.items.iter().enumerate() {
        let Item::Formula(formula) = kind else {
            edges.push((anywhere, item));
            continue;
        };
        formula.walk(&mut |formula| match &formula.kind {
            FormulaKind::Call { callee: Target::Label(label), .. } => {
                edges.extend(outline.position(*label).map(|entry| (item, entry)));
            }
            FormulaKind::Call { .. } => edges.push((item, anywhere)),
            FormulaKind::Relative(distance) => counts_lines |= distance.as_number().is_none(),
            _ => {}
        });
    }
    if counts_lines {
        edges.extend((0..outline.items.len()).map(|item| (anywhere, item)));
    }
    FlowGraph::from_edges(anywhere + 1, &edges)
}
