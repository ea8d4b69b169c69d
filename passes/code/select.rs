//! Lets the machine choose its own instructions. Their addresses are still symbols.
//! ```text --to ural
//! 'x = 1    │ '%0 + 2 ⇒ %0 │ load %0
//! Пч 'x + 2 │ Пч '%0 as 0  │ add =4
//!           │ !            │ print 0
//!           │              │ stop 0
//! ```

use std::ops::Deref;

use super::typed::data::Row;
use super::{Action, Cell, Code, Work};
use crate::base::graph::{Liveness, Node};
use crate::passes::{Pass, Run};

pub const PASS: Pass = Pass {
    name: "select",
    summary: "chooses the machine's instructions",
    removes: &[],
    run: Run::TypedInfallible(|code| {
        code.selection = Some((code.architecture.instructions.select)(&LiveCode::of(code)));
        (code.instructions, code.runtime) = (Vec::new(), None);
    }),
};

/// Typed code as a machine's selector sees it.
pub struct LiveCode<'a> {
    code: &'a Code,
    /// The index at which the user's program ends and the routines begin.
    pub runtime_start: usize,
    liveness: Liveness<Work>,
}

impl Deref for LiveCode<'_> {
    type Target = Code;

    fn deref(&self) -> &Code {
        self.code
    }
}

impl<'a> LiveCode<'a> {
    fn of(code: &'a Code) -> Self {
        let runtime = code.runtime.map(Action::Label);
        let start = code.instructions.iter().position(|one| Some(&one.action) == runtime.as_ref());
        let runtime_start = start.unwrap_or(code.instructions.len());
        Self { code, runtime_start, liveness: code.liveness() }
    }

    /// Whether the word in a cell may be read after the instruction at an index has run.
    pub fn is_live_after(&self, index: usize, cell: Cell) -> bool {
        cell.work().is_none_or(|work| self.liveness.is_live_after(Node::new(index), work))
    }

    /// The action after that at an index, if it reads that one's result once and nothing else can.
    /// A selector may then hand the result over without storing it.
    pub fn sole_reader(&self, index: usize) -> Option<&Action> {
        let cell = self.instructions[index].action.destination()?;
        let next = &self.instructions.get(index + 1)?.action;
        let is_read = next.operands().any(|operand| operand == cell.into());
        let is_last = next.destination() == Some(cell) || !self.is_live_after(index + 1, cell);
        (is_read && is_last && next.possible_reads(cell) == 1).then_some(next)
    }

    /// The rows of results, each with the code by which the legend knows its printed lines.
    pub fn results(&self) -> impl Iterator<Item = (usize, &Row)> {
        (self.data.prints.len()..).zip(&self.data.rows)
    }
}
