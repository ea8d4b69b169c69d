//! Drops the lines that no run can reach, and the labels of ours that nothing names any more.
//!
//! A label that may be a value stays, and so does every label of the user's on a line that stays.

use rustc_hash::FxHashSet;

use crate::passes::analysis::FlowGraph;
use crate::passes::writer::drop_empty_lines;
use crate::passes::{Pass, Run};
use crate::program::{Label, Program};

pub const PASS: Pass = Pass {
    name: "remove-unreachable",
    summary: "drops the lines that no run can reach",
    removes: &[],
    run: Run::Plain(|program| {
        drop_unreachable(program);
        Ok(())
    }),
};

pub fn drop_unreachable(program: &mut Program) {
    let graph = FlowGraph::of(program);
    let mut reached = vec![false; program.lines.len()];
    graph.reachable().for_each(|block| reached[graph.blocks[block].clone()].fill(true));
    for (line, _) in program.lines.iter_mut().zip(&reached).filter(|(_, reached)| !**reached) {
        line.formulas.clear();
        line.comments = Default::default();
    }
    let mut named: FxHashSet<_> = program.taken_labels().into_iter().collect();
    program.walk_formulas(&mut |formula| formula.labels(&mut |label| named.extend([label])));
    let names = &program.names;
    for (line, reached) in program.lines.iter_mut().zip(reached) {
        line.labels.retain(|mark| match mark.label {
            // Several words are a name only as long as they are a label.
            Label::Name(name) if !named.contains(&mark.label) && names.is_one_word(name) => {
                reached && !names.is_invented(name)
            }
            _ => true,
        });
    }
    drop_empty_lines(program);
}
