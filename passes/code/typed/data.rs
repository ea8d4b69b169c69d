//! The cells of typed code, what they start with, and how to read what it prints.

use std::collections::BTreeMap;

use crate::passes::code::analysis::storage::Storage;
use crate::passes::code::legend::{Format, Manner};
use crate::passes::code::{Cell, Label, Literal, Tag};

/// All of typed code that is no instruction.
#[derive(Clone, Debug, Default)]
pub struct Data {
    pub storage: Storage,
    /// Known once the cells are shared.
    pub work_cells: usize,
    /// The cells that stay free at the top, so that an address a little past a sequence is one too.
    pub margin: usize,
    /// A later entry for a cell wins.
    pub initial: Vec<(Cell, Literal)>,
    /// The tags of the labels that carry the location of their code.
    pub entries: BTreeMap<Tag, Label>,
    /// In ascending order.
    pub prints: Vec<(Format, Manner)>,
    pub rows: Vec<Row>,
    /// By tag.
    pub spellings: Vec<String>,
    /// None for the concrete addresses.
    pub sequence_names: Vec<Option<String>>,
}

/// A line of results.
#[derive(Clone, Debug)]
pub struct Row {
    pub caption: String,
    pub format: Format,
    pub first: Cell,
    pub reach: Reach,
}

#[derive(Clone, Debug)]
pub enum Reach {
    At(Vec<u64>),
    /// Up to the address in `mark`. The first cell has the address `origin`.
    UpTo {
        mark: Cell,
        origin: Literal,
    },
}

impl Data {
    /// The fewest cells that it needs.
    pub fn cells(&self) -> usize {
        self.storage.cells().saturating_add(self.work_cells + self.margin)
    }

    /// The cells that the legend reads, or the first of each run of them.
    pub fn result_cells(&self) -> impl Iterator<Item = Cell> {
        self.rows.iter().map(|row| match row.reach {
            Reach::UpTo { mark, .. } => mark,
            Reach::At(_) => row.first,
        })
    }

    pub fn visit_cells(&mut self, visit: &mut impl FnMut(&mut Cell)) {
        for (cell, _) in &mut self.initial {
            visit(cell);
        }
        for row in &mut self.rows {
            visit(&mut row.first);
            if let Reach::UpTo { mark, .. } = &mut row.reach {
                visit(mark);
            }
        }
    }
}
