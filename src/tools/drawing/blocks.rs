//! Joins single steps into basic blocks.

use super::{Block, Caption, Edge, EdgeKind, Row, RowKind};

/// A formula or an instruction, with the labels and comments before it.
#[derive(Default)]
pub struct Step {
    pub block: Block,
    pub ways: Vec<Way>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Way {
    /// The index of a step.
    pub to: usize,
    pub kind: EdgeKind,
    pub caption: &'static str,
}

impl Way {
    pub fn plain(to: usize, caption: &'static str) -> Self {
        Self { to, kind: EdgeKind::Plain, caption }
    }
}

impl Step {
    pub fn new(rows: Vec<Row>, ways: Vec<Way>) -> Self {
        Self { block: Block { rows, is_junction: false }, ways }
    }

    pub fn junction(name: &str, ways: Vec<Way>) -> Self {
        let rows = vec![Row::new(RowKind::Comment, name, None)];
        Self { block: Block { rows, is_junction: true }, ways }
    }
}

/// The first step is the start. Any other junction is left out unless a step leads to it.
pub fn join(mut steps: Vec<Step>) -> (Vec<Block>, Vec<Edge>) {
    let mut entries = vec![0_usize; steps.len()];
    entries[0] = 1;
    // Only a later junction is led to by an earlier one, so a single sweep settles them all.
    for (index, step) in steps.iter_mut().enumerate() {
        if step.block.is_junction && entries[index] == 0 {
            *step = Step::default();
        }
        step.ways.iter().for_each(|way| entries[way.to] += 1);
    }
    let continues = |index: usize| {
        let (before, Block { rows, is_junction }) = (&steps[index - 1], &steps[index].block);
        entries[index] == 1
            && before.ways == [Way::plain(index, "")]
            && !(before.block.is_junction || *is_junction)
            && rows.iter().all(|row| row.kind != RowKind::Label)
    };
    let joins: Vec<_> = (0..steps.len()).map(|index| index > 0 && continues(index)).collect();

    let (mut blocks, mut exits) = (Vec::<Block>::new(), Vec::new());
    let mut block_of = Vec::with_capacity(steps.len());
    for (Step { block, ways }, joins) in steps.into_iter().zip(joins) {
        match blocks.last_mut().zip(exits.last_mut()) {
            Some((last, exit)) if joins => {
                last.rows.extend(block.rows);
                *exit = ways;
            }
            _ if block.rows.is_empty() => {}
            _ => {
                blocks.push(block);
                exits.push(ways);
            }
        }
        block_of.push(blocks.len() - 1);
    }
    let mut edges = Vec::new();
    for (from, ways) in exits.into_iter().enumerate() {
        let edge = |Way { to, kind, caption }| Edge {
            from,
            to: block_of[to],
            kind,
            caption: Caption::Word(caption),
        };
        edges.extend(ways.into_iter().map(edge));
    }
    (blocks, edges)
}
