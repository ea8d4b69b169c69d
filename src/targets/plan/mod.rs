//! All of code generation that does not depend on the machine.
//!
//! A back end calls [`Plan::of`], selects its instructions for each [`Action`], pools the
//! [`Literal`]s, and gives the memory that is left to [`Plan::lay_out`]. The [`Layout`] says
//! where each cell lies, what each literal and cell holds, and how to read the output.

mod allocate;
pub mod analysis;
mod code;
mod compounds;
mod constants;
mod counters;
mod dispatch;
mod emit;
mod flatten;
mod flow;
mod heads;
mod infer;
mod input;
mod kinds;
mod layout;
mod machine;
mod observed;
mod own_limits;
mod ranges;
mod reason;
mod rotation;
mod shorts;
mod simplify;
mod size;
mod steps;
mod storage;
mod sums;
mod tidy;
mod transients;
mod tune;
mod webs;

#[cfg(test)]
mod tests;

use std::ops::Range;

pub use code::{
    Action, Anchor, Cell, Index, Instruction, Label, Literal, Operand, Origin, Primitive,
    Representation,
};
pub use flow::Liveness;
pub use layout::{Layout, Reach, Row};
pub use machine::{Footprint, Indexing, Machine, Reals, Strides};
pub use reason::Reason;
pub use storage::location_in;

use crate::address::program::{Mapping, Program};
use crate::base::diagnostics::Diagnostic;

/// What a translation to machine code needs besides the program.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// What the devices `Read` and `ReadChar` give. It becomes part of the image.
    pub input: Option<String>,
    pub reals: Reals,
    /// Whether to use ranges, and all that the machine has for loops, as `-O2` does.
    pub tunes: bool,
}

/// How a plan is tuned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tuning {
    None,
    Speed,
    /// As for speed, but with short cells wherever the numbers fit them.
    Room,
}

/// A program as typed instructions over cells and literals.
#[derive(Debug)]
pub struct Plan {
    /// A run starts at the first, and never runs off the end.
    pub code: Vec<Instruction>,
    /// The index in `code` at which the user's program ends and the routines begin.
    pub runtime_start: usize,
    pub reals: Reals,
    pub is_tuned: bool,
    pub warnings: Vec<Diagnostic>,
    liveness: Liveness,
    data: layout::Data,
}

impl Plan {
    /// Plans a program that is in a machine style.
    pub fn of(
        program: &Program,
        mapping: &Mapping,
        machine: &Machine,
        options: &Options,
        tuning: Tuning,
    ) -> Result<Self, Diagnostic> {
        let (reals, tunes) = (options.reals, tuning != Tuning::None);
        let input = options.input.as_deref().unwrap_or_default();
        let mut unit = flatten::flatten(program, mapping, machine, input)?;
        unit.drop_unreachable();
        size::check_unsimplified(&unit, machine)?;
        simplify::simplify(&mut unit);
        size::check(&unit, machine)?;
        if reals == Reals::Float {
            constants::print_long_numbers_as_reals(&mut unit, machine);
        }
        if tunes {
            simplify::prefer_copies(&mut unit);
            rotation::rotate(&mut unit);
        }
        let mut facts = infer::analyse(&mut unit, machine)?;
        if tunes || reals == Reals::Fixed {
            heads::split(&mut unit, &facts);
            facts = infer::analyse(&mut unit, machine)?;
        }
        if tunes {
            constants::fold(&mut unit, &facts);
            simplify::simplify(&mut unit);
            facts = infer::analyse(&mut unit, machine)?;
        }
        if let (Tuning::Room, Some(bits)) = (tuning, machine.short_bits) {
            shorts::choose(&mut unit, &facts, bits);
            facts = infer::analyse(&mut unit, machine)?;
        }

        let ranges = tunes.then(|| ranges::Ranges::of(&unit, &facts));
        let mut emitted = emit::emit(&unit, &facts, ranges.as_ref(), machine, reals)?;
        tidy::mark_entries(&mut emitted.code);
        tidy::straighten(&mut emitted.code, emitted.runtime);
        tidy::merge_moves(&mut emitted.code, &emitted.data.result_cells(), |_| false);
        if tunes {
            tune::tune(&mut emitted, machine, reals);
        }
        allocate::share_work_cells(&mut emitted);
        tidy::straighten(&mut emitted.code, emitted.runtime);

        let emit::Emitted { code, runtime, data, warnings, .. } = emitted;
        let starts_runtime =
            |one: &Instruction| Some(&one.action) == runtime.map(Action::Label).as_ref();
        let runtime_start = code.iter().position(starts_runtime).unwrap_or(code.len());
        let liveness = tidy::liveness(&code, &data.result_cells());
        Ok(Self { code, runtime_start, reals, is_tuned: tunes, warnings, liveness, data })
    }

    /// Whether the word in a cell may be read after `code[index]` has run.
    pub fn is_live_after(&self, index: usize, cell: Cell) -> bool {
        cell.work().is_none_or(|work| self.liveness.is_live_after(index, work))
    }

    /// The action after `code[index]`, if it reads that one's result once and nothing else can.
    /// A back end may then hand the result over without storing it.
    pub fn sole_reader(&self, index: usize) -> Option<&Action> {
        let cell = self.code[index].action.destination()?;
        let next = &self.code.get(index + 1)?.action;
        let is_read = next.operands().any(|operand| operand == cell.into());
        let is_last = next.destination() == Some(cell) || !self.is_live_after(index + 1, cell);
        (is_read && is_last && next.possible_reads(cell) == 1).then_some(next)
    }

    /// The liveness of the work cells, for a back end that reads fewer of them from memory than
    /// the actions name. `reads` gives those for the index of an action.
    pub fn liveness_in_memory(&self, reads: impl Fn(usize) -> Vec<usize>) -> Liveness {
        tidy::liveness_of(&self.code, &self.data.result_cells(), reads)
    }

    /// The rows of results, each with the code by which the legend knows its printed lines.
    pub fn results(&self) -> impl Iterator<Item = (usize, &Row)> {
        (self.data.prints.len()..).zip(&self.data.rows)
    }

    /// The fewest cells that [`Self::lay_out`] needs.
    pub fn data_cells(&self) -> usize {
        self.data.cells()
    }

    /// Places the data at the locations `free`, of which there are at least
    /// [`Self::data_cells`]. `entry` gives the location of each [`Action::Entry`].
    pub fn lay_out(&self, free: Range<usize>, entry: &dyn Fn(Label) -> usize) -> Layout {
        let entries = self.code.iter().filter_map(|instruction| match instruction.action {
            Action::Entry(label) => Some((label, entry(label))),
            _ => None,
        });
        self.data.lay_out(free, entries.collect())
    }
}
