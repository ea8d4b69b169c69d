//! Formulas and standard subprograms: where each datum comes from.

use std::collections::BTreeMap;

use super::{Compiled, Compiler, no_value};
use crate::diagnostics::{Diagnostic, Span};
use crate::languages::pawlak::machines::instruction::{Argument, Instruction};
use crate::languages::pawlak::notation::no_result;
use crate::languages::pawlak::source::code::{
    Action, Cell, Operand, Source, Stream, Subprogram, TAPE, Target,
};
use crate::languages::pawlak::source::document::Definition;
use crate::languages::pawlak::source::inputs::REGISTER;
use crate::languages::pawlak::source::leaves;
use crate::languages::pawlak::{Call, Datum, Formula, Node, Order};

/// What the data of one formula have taken so far.
#[derive(Default)]
pub struct Taken {
    from_tape: usize,
    /// The cells for its `#`s, the next one last.
    stored: Vec<Cell>,
    /// In a standard subprogram, its arguments.
    arguments: Option<Arguments>,
}

#[derive(Default)]
struct Arguments {
    cells: Vec<Cell>,
    named: BTreeMap<String, Cell>,
    /// Whether the definition lists them.
    are_listed: bool,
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

    fn compute(
        &mut self,
        formula: &Formula,
        target: Target,
        taken: &mut Taken,
        span: Span,
    ) -> Compiled {
        let Formula { tree, dialect, .. } = formula;
        let mut arguments = vec![Argument::Partial; tree.size()];
        for id in tree.data(*dialect) {
            if let Some(datum) = tree.datum(id) {
                arguments[id] = Argument::Datum(self.operand(datum, tree.span(id), taken)?);
            }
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

    fn operand(&mut self, datum: &Datum, span: Span, taken: &mut Taken) -> Compiled<Operand> {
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
            let stream = *self.columns.entry(name.to_owned()).or_insert_with(|| {
                self.code
                    .streams
                    .push(Stream { name: format!("all_{name}"), values: values.clone() });
                self.code.streams.len() - 1
            });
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

    fn call(
        &mut self,
        Call { name, arguments }: &Call,
        span: Span,
        taken: &mut Taken,
    ) -> Compiled<Cell> {
        let &index = self.subprograms.get(name).ok_or_else(|| {
            Diagnostic::error(span, format!("`{name}` is not defined above this subprogram"))
                .with_help("with no conditions, a subprogram that called itself would never end")
        })?;
        let Subprogram { arguments: wanted, result, span: definition, .. } =
            &self.code.subprograms[index];
        let result = *result;
        if wanted.len() != arguments.len() {
            let message = format!(
                "the number of data for `{name}` is {}, not {}",
                wanted.len(),
                arguments.len()
            );
            return Err(
                Diagnostic::error(span, message).with_related(*definition, "its definition")
            );
        }
        let operands = arguments.iter().map(|(datum, span)| self.operand(datum, *span, taken));
        let operands = operands.collect::<Compiled<_>>()?;
        let cell = self.new_cell("called");
        self.emit(Action::Call(index, operands), span);
        self.emit(Action::Move((Source::Cell(result), span), Target::Cell(cell)), span);
        Ok(cell)
    }

    pub(super) fn define(&mut self, definition: &Definition) -> Compiled {
        let Definition { name: (name, span), arguments: listed, body } = definition;
        if self.subprograms.contains_key(name) {
            return Err(Diagnostic::error(*span, format!("`{name}` is defined twice")));
        }
        let mut arguments = Arguments { are_listed: listed.is_some(), ..Arguments::default() };
        for (argument, span) in listed.iter().flatten() {
            if arguments.named.contains_key(argument) {
                return Err(Diagnostic::error(*span, format!("`{argument}` is listed twice")));
            }
            self.add_argument(Some(argument), &mut arguments);
        }
        let result = self.new_cell(&format!("{name}_value"));
        let mut taken = Taken { arguments: Some(arguments), ..Taken::default() };
        self.compute(body, Target::Cell(result), &mut taken, *span)?;
        self.subprograms.insert(name.clone(), self.code.subprograms.len());
        self.code.subprograms.push(Subprogram {
            name: name.clone(),
            arguments: taken.arguments.unwrap_or_default().cells,
            body: std::mem::take(&mut self.actions),
            result,
            span: *span,
        });
        Ok(())
    }

    /// A datum of a standard subprogram: an argument, or a constant of the program.
    fn argument(&mut self, datum: &Datum, span: Span, arguments: &mut Arguments) -> Compiled<Cell> {
        Ok(match datum {
            Datum::Name(name) if arguments.named.contains_key(&**name) => arguments.named[&**name],
            Datum::Name(_) | Datum::Next if !arguments.are_listed => {
                self.add_argument(datum.name(), arguments)
            }
            Datum::Name(name) | Datum::Parameter(name) => {
                self.code
                    .missing
                    .extend(self.inputs.constant(name).is_none().then(|| no_value(name, span)));
                self.cell(name)
            }
            Datum::Carried => return Err(no_result(span)),
            _ => {
                return Err(Diagnostic::error(
                    span,
                    format!("this subprogram cannot take `{datum}`"),
                )
                .with_help("it sees its arguments, and the names that have one value"));
            }
        })
    }

    fn add_argument(&mut self, name: Option<&str>, arguments: &mut Arguments) -> Cell {
        let cell = self.new_cell(name.unwrap_or("argument"));
        arguments.cells.push(cell);
        arguments.named.extend(name.map(|name| (name.to_owned(), cell)));
        cell
    }
}
