//! Formulas: where each datum comes from.

use super::subprograms::Arguments;
use super::{Compiled, Compiler, no_value};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::pawlak::machines::instruction::{Argument, Instruction};
use crate::languages::pawlak::notation::no_result;
use crate::languages::pawlak::source::code::{Action, Cell, Operand, Source, TAPE, Target};
use crate::languages::pawlak::source::inputs::REGISTER;
use crate::languages::pawlak::source::leaves;
use crate::languages::pawlak::{Datum, Formula, Node, Order};

/// What the data of one formula have taken so far.
#[derive(Default)]
pub struct Taken {
    from_tape: usize,
    /// The cells for its `#`s, the next one last.
    stored: Vec<Cell>,
    /// In a standard subprogram, its arguments.
    pub arguments: Option<Arguments>,
}

impl Taken {
    pub fn in_subprogram(arguments: Arguments) -> Self {
        Self { arguments: Some(arguments), ..Self::default() }
    }
}

impl Compiler {
    pub(super) fn formula(&mut self, formula: &Formula, target: Target, span: Span) -> Compiled {
        let count = leaves(formula).filter(|datum| **datum == Datum::Intermediate).count();
        let mut taken = Taken { stored: self.take_for(count, span)?, ..Taken::default() };
        // K fills the `#`s from the left, or in a dual order from the right.
        if self.between.is_some_and(Order::is_dual) == formula.dialect.is_mirrored() {
            taken.stored.reverse();
        }
        self.compute(formula, target, &mut taken, span)
    }

    /// A count or a start.
    pub(super) fn lone_operand(&mut self, datum: &Datum, span: Span) -> Compiled<Operand> {
        let stored = self.take_for(usize::from(*datum == Datum::Intermediate), span)?;
        let mut taken = Taken { stored, ..Taken::default() };
        let operand = self.operand(datum, span, &mut taken)?;
        self.advance(TAPE, taken.from_tape, span);
        Ok(operand)
    }

    fn take_for(&mut self, count: usize, span: Span) -> Compiled<Vec<Cell>> {
        self.stored = self.stored.checked_sub(count).ok_or_else(|| {
            let message = format!(
                "underflow: this takes {count} from the store K, which holds {}",
                self.stored
            );
            Diagnostic::error(span, message).with_help(match self.is_in_lambda {
                true => "a `λ` on a line of its own repeats all the formulas above it",
                false => "each `#` takes the result of a formula above that has no name",
            })
        })?;
        Ok((0..count).map(|_| self.take_stored(span)).collect())
    }

    pub(super) fn compute(
        &mut self,
        formula: &Formula,
        target: Target,
        taken: &mut Taken,
        span: Span,
    ) -> Compiled {
        let Formula { tree, dialect, .. } = formula;
        let mut arguments = vec![Argument::Partial; tree.size()];
        for (id, datum) in tree.data(*dialect) {
            arguments[id] = Argument::Datum(self.operand(datum, tree.span(id), taken)?);
        }
        let instruction = |id| match *tree.node(id) {
            Node::Operation { operator, left, right } => Some(Instruction {
                left: arguments[left].clone(),
                right: arguments[right].clone(),
                operation: operator,
                span: tree.span(id),
            }),
            Node::Datum(_) => None,
        };
        let action = match &arguments[tree.root()] {
            Argument::Datum(operand) => Action::Move(operand.clone(), target),
            Argument::Partial => {
                let instructions = tree.schedule(dialect.order).into_iter().filter_map(instruction);
                Action::Compute(instructions.collect(), dialect.order, target)
            }
        };
        self.emit(action, span);
        self.advance(TAPE, taken.from_tape, span);
        Ok(())
    }

    pub(super) fn advance(&mut self, stream: usize, places: usize, span: Span) {
        if places > 0 {
            let reads = self.reads.entry(stream).or_default();
            *reads = reads.saturating_add(places as u64);
            self.emit(Action::Advance(stream, places), span);
        }
    }

    pub(super) fn operand(
        &mut self,
        datum: &Datum,
        span: Span,
        taken: &mut Taken,
    ) -> Compiled<Operand> {
        let cell = match (datum, &mut taken.arguments) {
            (Datum::Value(value), _) => return Ok((Source::Value(value.clone()), span)),
            (Datum::Call(call), _) => self.call(call, span, taken)?,
            (_, Some(arguments)) => self.argument(datum, span, arguments)?,
            (Datum::Next, None) => {
                taken.from_tape += 1;
                return Ok((Source::Stream(TAPE, taken.from_tape - 1), span));
            }
            (Datum::NextParameter, None) => {
                let cell = self.new_cell("parameter");
                self.parameters.push((cell, span));
                cell
            }
            (Datum::Intermediate, None) => taken.stored.pop().expect("each `#` has been counted"),
            (Datum::Carried, None) => self.register.ok_or_else(|| no_result(span))?,
            (Datum::Name(name) | Datum::Parameter(name), None) => match self.register {
                Some(register) if &**name == REGISTER => register,
                _ => self.named(name, matches!(datum, Datum::Parameter(_)), span, taken),
            },
        };
        Ok((Source::Cell(cell), span))
    }

    /// A name that has no one value is read from its own list, or else from the tape, once a pass.
    fn named(&mut self, name: &str, is_parameter: bool, span: Span, taken: &mut Taken) -> Cell {
        let cell = self.cell(name);
        let is_marked = is_parameter && !self.tape.parameter_sets.is_empty();
        let is_constant = self.inputs.constant(name).is_some() && !is_marked;
        if is_constant || self.assigned.contains(name) || !self.fetched.insert(name.to_owned()) {
            return cell;
        }
        let fetch = |stream, offset| {
            Action::Move((Source::Stream(stream, offset), span), Target::Cell(cell))
        };
        if is_marked {
            if self.parameters.iter().all(|&(known, _)| known != cell) {
                self.parameters.push((cell, span));
            }
        } else if let Some(values) = self.inputs.named.get(name) {
            let add = || self.code.add_stream(format!("all_{name}"), values.clone());
            let stream = *self.columns.entry(name.to_owned()).or_insert_with(add);
            self.emit(fetch(stream, 0), span);
            self.advance(stream, 1, span);
        } else if is_parameter || self.tape.data.is_empty() {
            self.code.missing.push(no_value(name, span));
        } else {
            self.emit(fetch(TAPE, taken.from_tape), span);
            taken.from_tape += 1;
        }
        cell
    }
}
