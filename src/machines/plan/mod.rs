//! All of code generation that does not depend on the machine.
//!
//! A back end calls [`Plan::of`], selects its instructions for each [`Action`], pools the
//! [`Literal`]s, and gives the memory that is left to [`Plan::lay_out`]. The [`Layout`] says
//! where each cell lies, what each literal and cell holds, and how to read the output.

mod code;
mod machine;

use std::ops::Range;

pub use code::{
    Action, Anchor, Cell, Instruction, Label, Literal, Operand, Primitive, Reason, Representation,
};
pub use machine::{Footprint, Machine};

use super::legend::Legend;
use crate::diagnostics::Diagnostic;
use crate::program::{Mapping, Number, Program};

/// A program as typed instructions over cells and literals.
#[derive(Debug)]
pub struct Plan {
    /// A run starts at the first, and never runs off the end.
    pub code: Vec<Instruction>,
    /// The index in `code` at which the user's program ends and the routines begin.
    pub runtime_start: usize,
    /// How many labels there are. Some mark nothing.
    pub labels: usize,
    /// While a routine runs, this cell holds the location of the entry to which it returns.
    /// Routines do not call one another, so that entry has the span to blame for a stop.
    pub link: Option<Cell>,
    pub warnings: Vec<Diagnostic>,
}

impl Plan {
    /// Plans a program that is in a machine style. `input` feeds `Read` and `ReadChar`.
    pub fn of(
        _program: &Program,
        _mapping: &Mapping,
        _machine: &Machine,
        _input: Option<&str>,
    ) -> Result<Self, Diagnostic> {
        todo!()
    }

    /// Whether the word in a cell may be read after `code[index]` has run.
    pub fn is_live_after(&self, _index: usize, _cell: Cell) -> bool {
        todo!()
    }

    /// The fewest cells that [`Self::lay_out`] needs.
    pub fn data_cells(&self) -> usize {
        todo!()
    }

    /// Places the data at the locations `free`, of which there are at least
    /// [`Self::data_cells`]. `entry` gives the location of each [`Action::Entry`].
    pub fn lay_out(&self, _free: Range<usize>, _entry: &dyn Fn(Label) -> usize) -> Layout {
        todo!()
    }
}

/// A plan's data, placed in memory.
#[derive(Debug)]
pub struct Layout {
    /// The locations that do not start as 0, in order. The variant of a number is its
    /// representation; the back end rounds a real to its mantissa.
    pub contents: Vec<(usize, Number)>,
    pub legend: Legend,
}

impl Layout {
    pub fn location(&self, _cell: Cell) -> usize {
        todo!()
    }

    /// The variant of the number is its representation.
    pub fn value(&self, _literal: Literal) -> Number {
        todo!()
    }
}
