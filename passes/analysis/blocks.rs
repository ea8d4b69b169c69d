//! The basic blocks of a program in the restricted style, or a narrower one.

use std::ops::Range;

use super::{Accesses, Jumps, LineId, Stretch};
use crate::address::program::{Formula, FormulaKind, Name, NameSet, Program, Target};
use crate::base::graph::{FlowGraph, Liveness, Node, Uses};

/// The blocks are in the order of the text, and two empty ones follow the others.
///
/// One is the end of the program. The other stands between every computed jump and every label that
/// one may reach, which keeps the graph linear in size.
pub struct Blocks {
    pub graph: FlowGraph,
    /// The lines of each block.
    pub lines: Vec<Range<LineId>>,
    block_of: Vec<Node>,
}

impl Blocks {
    pub fn of(program: &Program, jumps: &Jumps) -> Self {
        let text = &program.lines;
        let (mut lines, mut block_of) = (Vec::new(), Vec::<Node>::with_capacity(text.len()));
        let all = LineId::all(text);
        for line in all.iter() {
            let end = line + 1;
            if end == all.end || jumps.enter(end) || text[line].formulas.iter().any(ends_block) {
                lines.push(LineId::new(block_of.len())..end);
                block_of.resize(end.index(), Node::new(lines.len() - 1));
            }
        }
        let (end, any_label) = (lines.len(), lines.len() + 1);
        let mut edges: Vec<_> =
            jumps.taken_lines().map(|line| (any_label, block_of[line].index())).collect();
        for (block, own) in lines.iter().enumerate() {
            let last = text[own.end - 1].formulas.last();
            if last.is_none_or(goes_on) {
                edges.push((block, block + 1));
            }
            let Some(last) = last else { continue };
            last.walk(&mut |formula| match &formula.kind {
                FormulaKind::Jump(Target::Label(label)) => {
                    edges.push((block, block_of[jumps.line_of(*label)].index()));
                }
                FormulaKind::Jump(Target::Computed(_)) => edges.push((block, any_label)),
                FormulaKind::Stop => edges.push((block, end)),
                _ => {}
            });
        }
        lines.resize(any_label + 1, all.end..all.end);
        Self { graph: FlowGraph::from_edges(lines.len(), &edges), lines, block_of }
    }

    pub fn block_of(&self, line: LineId) -> Node {
        self.block_of[line]
    }

    /// `cells` must be [private](super::private_cells), so that the text shows every access.
    pub fn liveness(&self, accesses: &Accesses, cells: &NameSet) -> Liveness<Name> {
        let mut uses = Uses::default();
        // The last block that wrote each cell.
        let mut writer = vec![None; cells.iter().next_back().map_or(0, |last| last.index() + 1)];
        for block in self.graph.nodes() {
            for line in self.lines[block].iter() {
                for &cell in accesses.read(line) {
                    if cells.contains(&cell) && writer[cell.index()] != Some(block) {
                        uses.reads.push((block, cell));
                    }
                }
                if let Some(cell) = accesses.written(line).filter(|cell| cells.contains(cell))
                    && writer[cell.index()].replace(block) != Some(block)
                {
                    uses.writes.push((block, cell));
                }
            }
        }
        Liveness::bounded(self.graph.clone(), &uses, 0)
    }
}

fn ends_block(formula: &Formula) -> bool {
    formula.is_transfer() || matches!(formula.kind, FormulaKind::Predicate { .. })
}

fn goes_on(formula: &Formula) -> bool {
    match &formula.kind {
        FormulaKind::Predicate { upper, lower, .. } => upper.is_empty() || lower.is_empty(),
        _ => !formula.is_transfer(),
    }
}
