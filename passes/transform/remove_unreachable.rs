//! Drops the lines that no run can reach, and the labels of ours that nothing names any more.
//! ```text --to restricted --passes remove-unreachable
//! Пч 1       │ Пч 1
//! !          │ !
//! M ... Пч 2 │
//! ```
//! A label that may be a value stays, and so does every label of the user's on a line that stays.

use rustc_hash::FxHashSet;

use crate::address::program::Label;
use crate::base::graph::Node;
use crate::passes::analysis::{Stretch, Subject};
use crate::passes::writer::fill_lines;
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "remove-unreachable",
    summary: "drops the lines that no run can reach",
    removes: &[],
    run: Run::Remarking(|program, _| drop_unreachable(program)),
};

pub fn drop_unreachable(program: &mut Subject) {
    let blocks = program.blocks();
    let mut reached = vec![false; program.lines.len()];
    for block in blocks.graph.search([Node::ENTRY]) {
        reached[blocks.lines[block].indices()].fill(true);
    }
    if reached.contains(&false) {
        let lines = program.edit().lines.iter_mut().zip(&reached);
        for (line, _) in lines.filter(|(_, reached)| !**reached) {
            line.formulas.clear();
            line.comments = Default::default();
        }
    }
    let taken = FxHashSet::from_iter(program.labels_taken_by(&program.accesses().values));
    let (names, jumps) = (&program.names, program.jumps());
    let is_idle = |line: usize, label| match label {
        // Several words are a name only as long as they are a label.
        Label::Name(name) if jumps.count(label) == 0 && names.is_one_word(name) => {
            !taken.contains(&label) && (!reached[line] || names.is_invented(name))
        }
        _ => false,
    };
    let marks = program.marks().map(|(line, mark)| (line, mark.label));
    let idle: FxHashSet<_> = marks.filter(|&(line, label)| is_idle(line, label)).collect();
    if !idle.is_empty() {
        for (index, line) in program.edit().lines.iter_mut().enumerate() {
            line.labels.retain(|mark| !idle.contains(&(index, mark.label)));
        }
    }
    fill_lines(program);
}
