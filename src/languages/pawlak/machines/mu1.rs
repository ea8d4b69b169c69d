//! The machines that take a whole instruction at a time, and keep partial results apart from the
//! data (chapter V §§4–6 and 9, chapter VIII).

use super::control::{Control, Run, primed, spaced};
use super::data::{Address, Object};
use super::instruction::{Argument, Instruction};
use super::partials::{Hardware, Partials};
use super::program::Program;
use super::search::{self, Found};
use super::stores::{Cells, Tape};
use crate::base::diagnostics::{Diagnostic, Span};

/// How the data memory is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    InSequence,
    ByNumber,
    /// A datum that is named twice has one cell.
    ByName,
}

/// The data memory D and the memory of partial results C.
pub struct Memories<'a> {
    program: &'a Program,
    pub access: Access,
    tape: Tape<Object>,
    cells: Cells<Address, Object>,
    pub partials: Partials,
}

impl<'a> Memories<'a> {
    pub fn new(program: &'a Program, access: Access, hardware: Hardware) -> Self {
        let partials = Partials::new(program.dialect.order, hardware);
        let tape = Tape::new(program.objects());
        let mut memories = Self { program, access, tape, cells: Cells::default(), partials };
        if access != Access::InSequence {
            for (index, object) in program.objects().into_iter().enumerate() {
                memories.cells.write(memories.address(index), object);
            }
        }
        memories
    }

    pub fn address(&self, index: usize) -> Address {
        match self.access {
            Access::ByName => self.program.name(index),
            _ => Address::Number(self.program.number(index)),
        }
    }

    /// One cycle: fetches the arguments, operates, and stores the result.
    pub fn cycle(&mut self, found: &Found, control: &mut Control) -> Run {
        let &Found { operation, span, .. } = found;
        let [left, right] = [found.left, found.right].map(|argument| match argument {
            Argument::Datum(index) => Argument::Datum(self.address(index)),
            Argument::Partial => Argument::Partial,
        });
        let instruction = Instruction { left, right, operation, span };
        let fetch = |address: &Address| -> Result<Object, Diagnostic> {
            match self.access {
                Access::InSequence => self.tape.read(span),
                _ => self.cells.read(address, span),
            }
        };
        let is_dual = self.program.dialect.order.is_dual();
        let pair = instruction.arguments(is_dual, &mut self.partials.store, fetch)?;
        self.partials.put(control.operate(operation, pair, span)?, span)?;
        control.occupy(self.partials.store.len());
        Ok(())
    }

    pub fn headings(&self) -> Vec<&'static str> {
        let data = if self.access == Access::ByNumber { "Data fetched" } else { "Memory D" };
        vec!["Instruction", data, "C before", "C after"]
    }

    /// Makes a cycle as a step of its own, and gives its row of the trace.
    pub fn execute(&mut self, found: &Found, control: &mut Control) -> Run<Vec<String>> {
        control.step(found.span)?;
        let before = control.is_tracing().then(|| self.partials.show());
        self.cycle(found, control)?;
        let Some(before) = before else { return Ok(Vec::new()) };
        let instruction = match self.access {
            Access::ByName => {
                search::spell(self.program, found, |index| self.address(index).to_string(), "*")
            }
            _ => search::simplified(self.program, found),
        };
        let data = match self.access {
            Access::InSequence => spaced(primed(self.tape.cells(), self.tape.position())),
            Access::ByNumber => {
                let number = |argument| match argument {
                    Argument::Datum(index) => Some(self.address(index).to_string()),
                    Argument::Partial => None,
                };
                [found.left, found.right]
                    .into_iter()
                    .filter_map(number)
                    .collect::<Vec<_>>()
                    .join(",")
            }
            Access::ByName => {
                spaced(self.cells.iter().map(|(name, cell)| format!("{name}={cell}")))
            }
        };
        Ok(vec![instruction, data, before, self.partials.show()])
    }

    /// A formula with no operation is its one datum.
    pub fn result(&mut self) -> Run<Object> {
        match &self.program.data[..] {
            [(_, only)] => Ok(only.clone()),
            _ => Ok(self.partials.store.take(Span::NONE)?),
        }
    }
}

pub fn run(program: &Program, mut memories: Memories, control: &mut Control) -> Run<Object> {
    control.headings(memories.headings());
    for found in search::instructions(program) {
        let row = memories.execute(&found, control)?;
        control.row(|| row)?;
    }
    memories.result()
}
