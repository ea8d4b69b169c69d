//! The flow graph of a program in the restricted style, or a narrower one.

use std::ops::Range;

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Walker};
use rustc_hash::FxHashMap;

use super::Jumps;
use crate::program::{Formula, FormulaKind, Line, Program, Target};

/// Basic blocks, as ranges of lines in the order of the text, and the ways between them.
///
/// Two empty blocks follow the others. One is the end of the program. The other stands between
/// every computed jump and every label that one may reach, which keeps the graph linear in size.
pub struct FlowGraph {
    pub blocks: DiGraph<Range<usize>, ()>,
}

impl FlowGraph {
    pub fn of(program: &Program) -> Self {
        let (lines, jumps) = (&program.lines, Jumps::of(program));
        let is_entered = |line: &Line| jumps.lead_to(line, 0..lines.len());
        let mut blocks = DiGraph::new();
        let mut labelled = FxHashMap::default();
        let mut start = 0;
        for block in
            lines.chunk_by(|line, next| !is_entered(next) && !line.formulas.iter().any(ends_block))
        {
            let node = blocks.add_node(start..start + block.len());
            labelled.extend(block[0].labels.iter().map(|mark| (mark.label, node)));
            start += block.len();
        }
        let end = blocks.add_node(start..start);
        let any_label = blocks.add_node(start..start);
        for (_, mark) in program.marks().filter(|(_, mark)| jumps.is_taken(mark.label)) {
            blocks.add_edge(any_label, labelled[&mark.label], ());
        }
        for node in (0..end.index()).map(NodeIndex::new) {
            let last = lines[blocks[node].end - 1].formulas.last();
            if last.is_none_or(goes_on) {
                blocks.add_edge(node, NodeIndex::new(node.index() + 1), ());
            }
            let Some(last) = last else { continue };
            last.walk(&mut |formula| {
                let next = match &formula.kind {
                    FormulaKind::Jump(Target::Label(label)) => labelled[label],
                    FormulaKind::Jump(Target::Computed(_)) => any_label,
                    FormulaKind::Stop => end,
                    _ => return,
                };
                blocks.update_edge(node, next, ());
            });
        }
        Self { blocks }
    }

    /// The blocks that a run can reach.
    pub fn reachable(&self) -> impl Iterator<Item = NodeIndex> {
        Dfs::new(&self.blocks, NodeIndex::new(0)).iter(&self.blocks)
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
