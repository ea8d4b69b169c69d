//! Drops the labels that end a scope needlessly, and any other that nothing needs.
//! ```text --to free
//! 1 ⇒ i       │ Ц{1 (1) 9 ⇒ i} done1 │ Ц{1 (1) 9 ⇒ i}
//! M ... Пч 'i │ Пч 'i                │ Пч 'i
//! 'i + 1 ⇒ i  │ done1 ...            │
//! P{'i ≤ 9} M │                      │
//! ```
//! Nested loops that end together share a label, and a loop over one line has none.

use rustc_hash::{FxHashMap, FxHashSet};

use super::label_uses::drop_unused_labels;
use crate::address::program::{FormulaKind, Line, Loop, Outline, Program};
use crate::base::diagnostics::Diagnostic;
use crate::passes::analysis::Jumps;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "drop-labels",
    summary: "drops the labels that loops and jumps can do without",
    removes: &[],
    run: Run::Plain(drop_labels),
};

fn drop_labels(program: &mut Program) -> Result<(), Diagnostic> {
    drop_unused_labels(program);
    share_ends(program);
    drop_unused_labels(program);
    let outline = Outline::of(program)?;
    let reaches = outline.reaches();
    let mut over_next_line = Vec::new();
    for scope in &outline.loops {
        let line = outline.line_of(scope.at);
        if !program.lines[line + 1].formulas.is_empty() && reaches[line + 1] == scope.end {
            over_next_line.push(line);
        }
    }
    for line in over_next_line {
        if let Some(header) = loop_of(&mut program.lines[line]) {
            header.end = None;
        }
    }
    drop_unused_labels(program);
    Ok(())
}

/// Ends an inner loop at the label of the outer one, unless a jump tells the two apart.
fn share_ends(program: &mut Program) {
    let jumps = Jumps::of(program);
    let ends: FxHashSet<_> =
        program.lines.iter_mut().filter_map(|line| loop_of(line)?.end).collect();
    let mut shared = FxHashMap::default();
    for pair in program.lines.iter().flat_map(|line| line.labels.windows(2).rev()) {
        let (inner, outer) = (pair[0].label, pair[1].label);
        if ends.contains(&outer) && jumps.count(inner) == 0 && !jumps.is_taken(inner) {
            shared.insert(inner, *shared.get(&outer).unwrap_or(&outer));
        }
    }
    for header in program.lines.iter_mut().filter_map(loop_of) {
        header.end = header.end.map(|end| *shared.get(&end).unwrap_or(&end));
    }
}

fn loop_of(line: &mut Line) -> Option<&mut Loop> {
    match &mut line.formulas.last_mut()?.kind {
        FormulaKind::Loop(header) => Some(header),
        _ => None,
    }
}
