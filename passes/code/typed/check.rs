//! What typed code must keep to, so that every pass and selector can rely on it:
//!
//! - Each label marks one place, and each that is used marks some. Only an entry has a location.
//! - A literal has the representation that its instruction works in.
//! - A run never passes the last instruction.
//! - Loops nest. They, their indices and displacements are such as the machine has.
//!
//! What the text promises of values, such as a range, is taken on trust.

use rustc_hash::FxHashSet;

use super::Code;
use super::assembly::{Selection, Symbol};
use super::data::Reach;
use crate::address::program::Number;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::passes::code::Representation::{Real, Whole};
use crate::passes::code::{
    Action, Anchor, Cell, Index, Instruction, Label, Literal, Operand, Primitive, Reals, Strides,
};

type Checked = Result<(), &'static str>;

fn require(holds: bool, otherwise: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(otherwise) }
}

impl Code {
    pub fn check(&self) -> Result<(), Diagnostic> {
        let at = |span| move |message| Diagnostic::error(span, message);
        let (mut labels, mut entries) = (FxHashSet::default(), FxHashSet::default());
        for Instruction { action, span } in &self.instructions {
            let is_new = action.label().is_none_or(|label| labels.insert(label));
            require(is_new, "this label marks two places").map_err(at(*span))?;
            if let Action::Entry(label) = *action {
                entries.insert(label);
            }
        }
        if let Some(selection) = &self.selection {
            entries = self.check_selection(selection)?;
        } else {
            let last = self.instructions.last();
            let ends = last.is_some_and(|last| !last.action.falls_through());
            let span = last.map_or(Span::NONE, |last| last.span);
            require(ends, "the code must end with a stop or a jump").map_err(at(span))?;
        }

        let origins = self.data.rows.iter().filter_map(|row| match row.reach {
            Reach::UpTo { origin, .. } => Some(origin),
            Reach::At(_) => None,
        });
        for literal in self.data.initial.iter().map(|own| own.1).chain(origins) {
            has_location(literal.into(), &entries).map_err(at(Span::NONE))?;
        }
        let mut loops = Vec::new();
        for (index, Instruction { action, span }) in self.instructions.iter().enumerate() {
            let known = if matches!(action, Action::JumpVia { .. }) { &entries } else { &labels };
            let is_marked = action.targets().iter().all(|target| known.contains(target));
            require(is_marked, "this jumps to a label, or an entry, that marks no place")
                .and_then(|()| action.operands().try_for_each(|own| has_location(own, &entries)))
                .and_then(|()| self.check_operands(action))
                .and_then(|()| self.check_indexing(index, &mut loops))
                .map_err(at(*span))?;
        }
        let open = loops.last().map_or(Span::NONE, |&start| self.instructions[start].span);
        require(loops.is_empty(), "this loop has no `repeat`").map_err(at(open))
    }

    /// Gives the labels, all of which have a location by now.
    fn check_selection(&self, selection: &Selection) -> Result<FxHashSet<Label>, Diagnostic> {
        let library = (self.architecture.instructions.routines)().iter();
        let marked = library.chain([&selection.code]).flat_map(|block| &block.labels);
        let marked: FxHashSet<_> = marked.map(|label| label.0).collect();
        let label =
            |symbol: &Symbol| if let Symbol::Label(own) = symbol { Some(*own) } else { None };
        let labels = marked.iter().filter_map(label).collect();
        for statement in &selection.code.statements {
            let is_known = |&(symbol, _): &(Symbol, i64)| match symbol {
                Symbol::Label(_) | Symbol::Routine(_) | Symbol::Local(..) => {
                    marked.contains(&symbol)
                }
                Symbol::Cell(Cell::Work(work)) => work.index() < self.data.work_cells,
                Symbol::Literal(literal) => has_location(literal.into(), &labels).is_ok(),
                _ => true,
            };
            if !statement.references.iter().all(is_known) {
                return Err(Diagnostic::error(statement.span, "an operand has no place"));
            }
        }
        if self.work_cells() > self.data.work_cells || selection.code.statements.is_empty() {
            let message = "selected code needs instructions, and a `work` line for all its cells";
            return Err(Diagnostic::error(Span::NONE, message));
        }
        Ok(labels)
    }

    fn check_operands(&self, action: &Action) -> Checked {
        let expected = match *action {
            Action::Move { .. } => return Ok(()),
            Action::Call { .. } => {
                return require(self.runtime.is_none(), "the routines are linked already");
            }
            Action::Compute { primitive: Primitive::Divide, .. } if self.reals == Reals::Fixed => {
                return Ok(());
            }
            Action::Compute { primitive, right, .. } => {
                let is_zero = primitive == Primitive::Quotient && right == Operand::whole(0);
                require(!is_zero, "`div` needs a divisor above 0")?;
                primitive.representation()
            }
            Action::Floor { .. } | Action::Float { .. } if self.reals == Reals::Fixed => {
                return Err("a fixed real is never converted");
            }
            Action::Floor { .. } => Real,
            Action::Print { representation, code, .. } => {
                require(code < self.data.prints.len(), "no `print` line has this code")?;
                representation
            }
            Action::Branch { representation, .. } => representation,
            _ => Whole,
        };
        let stored = usize::from(matches!(action, Action::Store { .. }));
        let suits = action.operands().skip(stored).all(|operand| match operand {
            Operand::Literal(Literal::Number(Number::Whole(whole))) => {
                expected == Whole || whole == 0
            }
            Operand::Literal(Literal::Number(Number::Real(real))) => {
                expected == Real || real == 0.0
            }
            Operand::Literal(Literal::Linked { representation, .. }) => representation == expected,
            Operand::Cell(_) => true,
        });
        require(suits, "a whole number stands for a real here, or a real for a whole number")
    }

    /// `loops` are the indices of the instructions that start the loops around this one.
    fn check_indexing(&self, at: usize, loops: &mut Vec<usize>) -> Checked {
        const LACKING: &str = "the machine cannot index like this, or the code is not `tuned`";
        let (machine, action) = (self.architecture, &self.instructions[at].action);
        let indexing = &machine.indexing;
        let has = |index: &Index| {
            let is_forward = matches!(index.stride, 0 | 1);
            self.is_tuned
                && (indexing.index_cells == 0 || index.number < indexing.index_cells)
                && index.stride.abs() <= indexing.reach
                && (is_forward || !matches!(indexing.strides, Strides::Forward))
        };
        let around = loops.last().map(|&start| &self.instructions[start].action);
        let stepped =
            if let Some(Action::Loop { indices, .. }) = around { &indices[..] } else { &[] };
        for cell in action.cells() {
            if let Cell::Indexed { index, origin } = cell {
                let is_set = indexing.index_cells > 0 || stepped.contains(&index);
                require(has(&index) && is_set && (origin.is_some() || index.is_pointed), LACKING)?;
                require((indexing.takes_indexed)(action, self.reals), LACKING)?;
            }
        }
        match action {
            Action::Repeat { indices, target } => {
                let head = loops.pop().and_then(|start| {
                    self.instructions[start..at].iter().find_map(|one| one.action.label())
                });
                let is_matched = stepped == indices && head == Some(*target);
                return require(is_matched, "this does not match the loop that it ends");
            }
            Action::Loop { indices, repeats } => {
                let is_alike = |index: &Index| index.stride == indices[0].stride;
                let suits =
                    !matches!(indexing.strides, Strides::Alike) || indices.iter().all(is_alike);
                let count = repeats.known_whole().unwrap_or(0);
                require(indices.iter().all(has) && suits, LACKING)?;
                require((0..indexing.reach).contains(&count), "the machine cannot count so far")?;
                loops.push(at);
            }
            Action::Point { index, .. } => require(has(index), LACKING)?,
            Action::Load { origin: Some(origin), .. }
            | Action::Store { origin: Some(origin), .. } => {
                let can =
                    if origin.is_short { machine.short_bits.is_some() } else { indexing.displaces };
                require(can && self.is_tuned, LACKING)?;
            }
            _ => {}
        }
        let is_call = matches!(action, Action::Call { .. });
        let is_kept = around.is_none() || !is_call && (indexing.keeps_loop)(action, self.reals);
        require(is_kept, "this would disturb the loop around it")
    }
}

fn has_location(operand: Operand, entries: &FxHashSet<Label>) -> Checked {
    match operand {
        Operand::Literal(Literal::Linked { anchor: Anchor::Entry(label), .. }) => {
            require(entries.contains(&label), "a label is used as a value, but marks no entry")
        }
        _ => Ok(()),
    }
}
