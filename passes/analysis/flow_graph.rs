//! The flow graph of a program in the restricted style, or a narrower one.

use std::ops::Range;

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Walker};

use super::Jumps;
use crate::address::program::{Formula, FormulaKind, Program, Target};

/// Basic blocks, as ranges of lines in the order of the text, and the ways between them.
///
/// Two empty blocks follow the others. One is the end of the program. The other stands between
/// every computed jump and every label that one may reach, which keeps the graph linear in size.
pub struct FlowGraph {
    pub blocks: DiGraph<Range<usize>, ()>,
    block_of: Vec<NodeIndex>,
}

impl FlowGraph {
    pub fn of(program: &Program, jumps: &Jumps) -> Self {
        let lines = &program.lines;
        let (mut blocks, mut block_of) = (DiGraph::new(), Vec::with_capacity(lines.len()));
        for end in 1..=lines.len() {
            if end == lines.len()
                || jumps.enter(end)
                || lines[end - 1].formulas.iter().any(ends_block)
            {
                let block = blocks.add_node(block_of.len()..end);
                block_of.resize(end, block);
            }
        }
        let end = blocks.add_node(lines.len()..lines.len());
        let any_label = blocks.add_node(lines.len()..lines.len());
        jumps.taken_lines().for_each(|line| _ = blocks.add_edge(any_label, block_of[line], ()));
        for node in (0..end.index()).map(NodeIndex::new) {
            let last = lines[blocks[node].end - 1].formulas.last();
            if last.is_none_or(goes_on) {
                blocks.add_edge(node, NodeIndex::new(node.index() + 1), ());
            }
            let Some(last) = last else { continue };
            last.walk(&mut |formula| {
                let next = match &formula.kind {
                    FormulaKind::Jump(Target::Label(label)) => block_of[jumps.line_of(*label)],
                    FormulaKind::Jump(Target::Computed(_)) => any_label,
                    FormulaKind::Stop => end,
                    _ => return,
                };
                blocks.update_edge(node, next, ());
            });
        }
        Self { blocks, block_of }
    }

    pub fn block_of(&self, line: usize) -> NodeIndex {
        self.block_of[line]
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
