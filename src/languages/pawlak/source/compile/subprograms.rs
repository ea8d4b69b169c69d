//! Standard subprograms (Pawlak, chapter XI): their definitions and their calls.

use std::collections::BTreeMap;

use super::formulas::Taken;
use super::{Compiled, Compiler, no_value};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::pawlak::notation::no_result;
use crate::languages::pawlak::source::code::{Action, Cell, Source, Subprogram, Target};
use crate::languages::pawlak::source::document::Definition;
use crate::languages::pawlak::{Call, Datum};

#[derive(Default)]
pub struct Arguments {
    cells: Vec<Cell>,
    named: BTreeMap<String, Cell>,
    /// Whether the definition lists them.
    are_listed: bool,
}

impl Compiler {
    pub(super) fn call(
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
        let mut taken = Taken::in_subprogram(arguments);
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
    pub(super) fn argument(
        &mut self,
        datum: &Datum,
        span: Span,
        arguments: &mut Arguments,
    ) -> Compiled<Cell> {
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
