//! Typed code: a program as instructions whose every operand has a known representation.
//!
//! The Address language cannot say which word a value has, nor name a machine's loop register. So
//! this code has a text of its own, as like that language as it can be, and an interpreter.

pub mod assembly;
pub mod builder;
mod check;
pub mod data;
pub mod flow;
pub mod instruction;
pub mod layout;
mod reason;
pub mod region;
mod run;
mod text;

use std::collections::BTreeMap;

use self::assembly::Selection;
use self::data::Data;
pub use self::reason::Reason;
pub use self::text::{is_code, read};
use super::analysis::ranges::Bounds;
use super::lay_out::Placement;
use super::{Action, Architecture, Instruction, Label, Reals, Tag, Work};
use crate::base::diagnostics::Diagnostic;

#[derive(Clone, Debug)]
pub struct Code {
    pub architecture: &'static Architecture,
    pub reals: Reals,
    pub is_tuned: bool,
    pub data: Data,
    /// The program, then the routines. A run starts at the first, and never runs off the end.
    pub instructions: Vec<Instruction>,
    /// Marks the first routine.
    pub runtime: Option<Label>,
    /// For the label of each loop, what ranges say when control comes to it from above.
    pub arrivals: BTreeMap<Label, Arrival>,
    /// The cells that always point into one sequence, with the tag of its name.
    pub pointers: BTreeMap<Work, Tag>,
    /// The machine's own instructions, which take the place of `instructions`.
    pub selection: Option<Selection>,
    /// Where those and the data lie.
    pub placement: Option<Placement>,
    pub warnings: Vec<Diagnostic>,
}

/// The range of each work cell that is a whole number, or an address from the name with a tag.
pub type Arrival = BTreeMap<Work, Bounds<Option<Tag>>>;

impl Code {
    /// Without instructions.
    pub fn new(architecture: &'static Architecture, reals: Reals, data: Data) -> Self {
        Self {
            architecture,
            reals,
            is_tuned: false,
            data,
            instructions: Vec::new(),
            runtime: None,
            arrivals: BTreeMap::new(),
            pointers: BTreeMap::new(),
            selection: None,
            placement: None,
            warnings: Vec::new(),
        }
    }

    /// Keeps the instructions that pass a test, which gets the index and the action of each.
    pub fn retain(&mut self, mut keep: impl FnMut(usize, &Action) -> bool) {
        let mut indices = 0..;
        self.instructions.retain(|one| indices.next().is_some_and(|at| keep(at, &one.action)));
    }

    /// One more than the highest number of a work cell.
    pub fn work_cells(&self) -> usize {
        let named = self.instructions.iter().flat_map(|one| one.action.cells());
        let given = self.data.initial.iter().map(|own| own.0).chain(self.data.result_cells());
        let cells = named.chain(given).filter_map(|cell| cell.work());
        cells.map(|work| work.index() + 1).fold(self.data.work_cells, usize::max)
    }
}
