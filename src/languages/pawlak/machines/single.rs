//! The machine with one memory for program, data, parameters and partial results (appendix §1).

use std::fmt;

use super::control::{Control, Run, spaced};
use super::data::Object;
use super::instruction::Argument;
use super::partials::Hardware;
use super::program::Program;
use super::search;
use super::stores::{Cells, overflow};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::pawlak::{Datum, Operator};

/// The kinds of argument. Each has a part of the memory, and a counter that points into it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Datum,
    Parameter,
    Partial,
}

impl Kind {
    fn of(datum: &Datum) -> Self {
        if datum.is_parameter() { Self::Parameter } else { Self::Datum }
    }
}

#[derive(Clone)]
enum Word {
    Instruction([Kind; 2], Operator, Span),
    Object(Object),
}

impl fmt::Display for Word {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Instruction(kinds, operator, _) => {
                let [left, right] = kinds.map(|kind| ['d', 'p', 'c'][kind as usize]);
                write!(formatter, "{left}{right}{operator}")
            }
            Self::Object(object) => object.fmt(formatter),
        }
    }
}

struct Memory {
    cells: Cells<usize, Word>,
    capacity: Option<usize>,
    /// L_d and L_p point to the next word to read, and L_c to the first free one.
    counters: [usize; 3],
}

impl Memory {
    /// Writes at the end of what is in use.
    fn append(&mut self, word: Word, span: Span) -> Result<(), Diagnostic> {
        let end = &mut self.counters[Kind::Partial as usize];
        if self.capacity == Some(*end) {
            return Err(overflow(span, "the memory", *end));
        }
        self.cells.write(*end, word);
        *end += 1;
        Ok(())
    }

    fn fetch(&mut self, kind: Kind, span: Span) -> Result<Object, Diagnostic> {
        let counter = &mut self.counters[kind as usize];
        let address = if kind == Kind::Partial { *counter - 1 } else { *counter };
        *counter = if kind == Kind::Partial { address } else { address + 1 };
        match self.cells.read(&address, span)? {
            Word::Object(object) => Ok(object),
            _ => Err(Diagnostic::error(span, format!("cell {address} holds an instruction"))),
        }
    }
}

pub fn run(program: &Program, hardware: Hardware, control: &mut Control) -> Run<Object> {
    let mut memory =
        Memory { cells: Cells::default(), capacity: hardware.capacity, counters: [0; 3] };
    let end = |memory: &Memory| memory.counters[Kind::Partial as usize];
    for found in search::instructions(program) {
        let kinds = [found.left, found.right].map(|argument| match argument {
            Argument::Datum(index) => Kind::of(&program.data[index].0),
            Argument::Partial => Kind::Partial,
        });
        memory.append(Word::Instruction(kinds, found.operation, found.span), found.span)?;
    }
    for kind in [Kind::Datum, Kind::Parameter] {
        memory.counters[kind as usize] = end(&memory);
        for (_, object) in program.data.iter().filter(|(datum, _)| Kind::of(datum) == kind) {
            memory.append(Word::Object(object.clone()), program.symbols[0].span)?;
        }
    }
    control.headings(["L_r", "Instruction", "L_d", "L_p", "L_c", "Memory X"]);
    for counter in 0.. {
        let Some(word @ &Word::Instruction([left, right], operator, span)) =
            memory.cells.get(&counter)
        else {
            break;
        };
        let word = word.clone();
        control.step(span)?;
        let pair = [memory.fetch(left, span)?, memory.fetch(right, span)?];
        memory.append(Word::Object(control.operate(operator, pair, span)?), span)?;
        control.occupy(end(&memory));
        control.row(|| {
            let cells = spaced((0..end(&memory)).map(|address| memory.cells.show(&address)));
            let counters = memory.counters.map(|counter| counter.to_string());
            [counter.to_string(), word.to_string()]
                .into_iter()
                .chain(counters)
                .chain([cells])
                .collect()
        })?;
    }
    Ok(memory.fetch(Kind::Partial, Span::NONE)?)
}
