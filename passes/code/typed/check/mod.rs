//! What typed code must keep to, so that every pass and selector can rely on it:
//!
//! - Each label marks one place, and each that is used marks some. Only an entry has a location.
//! - A literal has the representation that its instruction works in.
//! - A run never passes the last instruction.
//! - A value is printed as the header says.
//! - [Loops and indices](indexing) are such as the machine has.
//!
//! What cells hold is not checked, and what the text promises of it is taken on trust.

mod indexing;

use rustc_hash::FxHashSet;

use super::Code;
use super::assembly::{Selection, Symbol};
use super::data::Reach;
use crate::address::program::Number;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::passes::code::Representation::{Real, Whole};
use crate::passes::code::{
    Action, Anchor, Cell, Instruction, Label, Literal, Operand, Primitive, Reals,
};

const UNANNOUNCED: &str = "with several `print` lines, `Пч k as k` comes just before each value";

type Checked = Result<(), &'static str>;

fn require(holds: bool, otherwise: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(otherwise) }
}

fn at(span: Span) -> impl Fn(&'static str) -> Diagnostic {
    move |message| Diagnostic::error(span, message)
}

impl Code {
    pub fn check(&self) -> Result<(), Diagnostic> {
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
        let are_entries = self.data.entries.values().all(|label| entries.contains(label));
        require(are_entries, "a `label` line names no entry").map_err(at(Span::NONE))?;
        for Instruction { action, span } in &self.instructions {
            let known = if matches!(action, Action::JumpVia { .. }) { &entries } else { &labels };
            let is_marked = action.targets().iter().all(|target| known.contains(target));
            require(is_marked, "this jumps to a label, or an entry, that marks no place")
                .and_then(|()| action.operands().try_for_each(|own| has_location(own, &entries)))
                .and_then(|()| self.check_operands(action))
                .map_err(at(*span))?;
        }
        self.check_prints()?;
        indexing::check(self)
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

    /// Without decimal printing, a word of its own says in which way the next is printed.
    fn check_prints(&self) -> Result<(), Diagnostic> {
        let announces = self.data.prints.len() > 1 && !self.architecture.prints_decimal;
        let mut announced = None;
        for Instruction { action, span } in &self.instructions {
            let checked = match *action {
                Action::Print { from, code, .. } if announces && announced.is_none() => {
                    announced = Some(code);
                    require(from == Operand::whole(code as i64), UNANNOUNCED)
                }
                Action::Print { representation, code, .. } => {
                    let suits = self.data.prints[code].0.representation == representation;
                    require(announced.take().is_none_or(|own| own == code), UNANNOUNCED)
                        .and(require(suits, "the `print` line with this code has another format"))
                }
                _ => require(announced.is_none(), UNANNOUNCED),
            };
            checked.map_err(at(*span))?;
        }
        Ok(())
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
