//! The machines that take a whole instruction at a time, and keep partial results apart from the
//! data (chapter V §§4–6 and 9, chapter VIII).

use super::control::{Control, Run, primed, spaced};
use super::data::{Address, Object};
use super::partials::{Hardware, Partials};
use super::program::Program;
use super::search::{self, Found};
use super::stores::{Cells, Tape};
use crate::base::diagnostics::Span;

/// How the data memory is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    InSequence,
    ByNumber,
    /// A datum that is named twice has one cell.
    ByName,
}

impl Access {
    /// The cell of the datum that is read after `index` others.
    pub fn address(self, program: &Program, index: usize) -> Address {
        match self {
            Self::ByName => program.name(index),
            _ => Address::Number(program.number(index)),
        }
    }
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
        let mut cells = Cells::default();
        if access != Access::InSequence {
            for (index, object) in program.objects().into_iter().enumerate() {
                cells.write(access.address(program, index), object);
            }
        }
        Self { program, access, tape: Tape::new(program.objects()), cells, partials }
    }

    /// One cycle: fetches the arguments, operates, and stores the result.
    pub fn cycle(&mut self, found: &Found, control: &mut Control) -> Run {
        let &Found { operation, span, .. } = found;
        let fetch = |&index: &usize| match self.access {
            Access::InSequence => self.tape.read(span),
            access => self.cells.read(&access.address(self.program, index), span),
        };
        let is_dual = self.program.dialect.order.is_dual();
        let pair = found.arguments(is_dual, &mut self.partials.store, fetch)?;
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
        let address = |index| self.access.address(self.program, index).to_string();
        let instruction = match self.access {
            Access::ByName => search::spell(self.program, found, address, "*"),
            _ => search::simplified(self.program, found),
        };
        let data = match self.access {
            Access::InSequence => spaced(primed(self.tape.cells(), self.tape.position())),
            Access::ByNumber => found.data().copied().map(address).collect::<Vec<_>>().join(","),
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
