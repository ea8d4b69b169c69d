//! Lets work cells share a name where the stretches of text in which they matter do not meet.
//! ```text --to free --passes reuse-work-cells
//! Ц{1 (1) 2 → a} │ Ц{3 (1) 4 ⇒ b1} │ Ц{3 (1) 4 ⇒ a1}
//! Пч a           │ Пч 'b1          │ Пч 'a1
//! Ц{3 (1) 4 → b} │                 │
//! Пч b           │                 │
//! ```
//! The user's cells keep their names. So does a link, by which the way up knows a call.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::address::program::{ExprKind, FormulaKind, Name, NameSet};
use crate::base::diagnostics::Span;
use crate::passes::analysis::{LineId, Stretch, Subject};
use crate::passes::{Pass, Remarks, Run};

pub const PASS: Pass = Pass {
    name: "reuse-work-cells",
    summary: "lets work cells that are never needed at once share a name",
    removes: &[],
    run: Run::Remarking(reuse_work_cells),
};

fn reuse_work_cells(program: &mut Subject, remarks: &mut Remarks) {
    let mut lives: Vec<_> = lives(program).into_iter().collect();
    lives.sort_by_key(|(cell, life)| (life.start, *cell));
    let (mut in_use, mut shared) = (BinaryHeap::new(), FxHashMap::default());
    for (cell, life) in lives {
        let mut name = cell;
        if let Some(&Reverse((end, free))) = in_use.peek()
            && end <= life.start
        {
            in_use.pop();
            name = free;
            shared.insert(cell, name);
            let span =
                program.lines[life.start / 2].formulas.first().map_or(Span::NONE, |f| f.span);
            let (cell, name) = (&program.names[cell], &program.names[name]);
            remarks.add(span, format_args!("the work cell {name} serves for {cell} too"));
        }
        in_use.push(Reverse((life.end, name)));
    }
    if shared.is_empty() {
        return;
    }
    program.edit().rewrite_parts(&mut |part| {
        if let ExprKind::Name(name) = &mut part.kind {
            *name = *shared.get(name).unwrap_or(name);
        }
    });
}

fn work_cells(program: &Subject) -> NameSet {
    let (mut cells, filled) = (program.private_cells().clone(), program.header.filled_cells());
    cells.retain(|cell| program.names.is_invented(*cell) && !filled.contains(cell));
    program.walk_formulas(&mut |formula| {
        if matches!(formula.kind, FormulaKind::Jump(_)) {
            formula.cells_read(&mut |link| cells.remove(&link));
        }
    });
    cells
}

/// From the first to the last moment at which each work cell matters. A line has two: it reads, then writes.
fn lives(program: &Subject) -> FxHashMap<Name, Range<usize>> {
    let (cells, accesses, blocks) = (work_cells(program), program.accesses(), program.blocks());
    let liveness = blocks.liveness(accesses, &cells);
    let mut lives = FxHashMap::<Name, Range<usize>>::default();
    let mut extend = |cell, moments: Range<usize>| {
        if !liveness.always_live().contains(&cell) && !moments.is_empty() {
            let life = lives.entry(cell).or_insert(moments.clone());
            *life = life.start.min(moments.start)..life.end.max(moments.end);
        }
    };
    let mut written = FxHashSet::default();
    for block in blocks.graph.nodes() {
        let lines = blocks.lines[block].indices();
        for line in lines.clone() {
            for &cell in accesses.read(LineId::new(line)).iter().filter(|cell| cells.contains(cell))
            {
                let since = if written.contains(&(block, cell)) { line } else { lines.start };
                extend(cell, 2 * since..2 * line + 1);
            }
            if let Some(cell) =
                accesses.written(LineId::new(line)).filter(|cell| cells.contains(cell))
            {
                written.insert((block, cell));
                extend(cell, 2 * line + 1..2 * line + 2);
            }
        }
        for cell in liveness.after(block) {
            let is_written = written.contains(&(block, cell));
            let since = if is_written { 2 * lines.end - 1 } else { 2 * lines.start };
            extend(cell, since..2 * lines.end);
        }
    }
    lives
}
