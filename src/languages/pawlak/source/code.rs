//! A larger program with its names resolved, which is both run and lowered.

use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::pawlak::machines::instruction::Instruction;
use crate::languages::pawlak::{Order, Value};

/// An index into [`Code::cells`].
pub type Cell = usize;

/// The index of the data tape among the streams.
pub const TAPE: usize = 0;

#[derive(Default)]
pub struct Code {
    /// The addressed memory: a name for each cell, and its first value.
    pub cells: Vec<(String, Option<(Value, Span)>)>,
    /// The tape, and a list for each name that has a value in each data set.
    pub streams: Vec<Stream>,
    pub main: Vec<(Action, Span)>,
    pub subprograms: Vec<Subprogram>,
    pub results: Vec<(Cell, Span)>,
    /// Whether the store K is a queue.
    pub is_transverse: bool,
    /// The data that it cannot start without. The text itself is right, so they may yet be given.
    pub missing: Vec<Diagnostic>,
    /// Where the data will run out.
    pub shortage: Option<Diagnostic>,
    /// Where the data start that are never read.
    pub surplus: Option<Diagnostic>,
}

impl Code {
    /// Gives its index.
    pub fn add_stream(&mut self, name: String, values: Vec<(Value, Span)>) -> usize {
        self.streams.push(Stream { name, values });
        self.streams.len() - 1
    }
}

pub struct Stream {
    pub name: String,
    pub values: Vec<(Value, Span)>,
}

pub struct Subprogram {
    pub name: String,
    pub arguments: Vec<Cell>,
    pub body: Vec<(Action, Span)>,
    pub result: Cell,
    pub span: Span,
}

#[derive(Clone)]
pub enum Source {
    Value(Value),
    Cell(Cell),
    /// So many places past the head of a stream.
    Stream(usize, usize),
    /// The store K.
    Store,
}

pub type Operand = (Source, Span);

#[derive(Clone, Copy)]
pub enum Target {
    Cell(Cell),
    Store,
    Output,
}

pub enum Action {
    /// One formula, as the instructions of the basic notation.
    Compute(Vec<Instruction<Operand>>, Order, Target),
    Move(Operand, Target),
    /// Moves the head of a stream on by so many places.
    Advance(usize, usize),
    Rewind(usize),
    Call(usize, Vec<Operand>),
    /// Starts so many passes of the actions up to the matching [`Action::End`].
    Begin {
        count: Operand,
        length: usize,
    },
    End,
}

pub fn passes(count: &Value, span: Span) -> Result<u64, Diagnostic> {
    let passes = count.as_whole().and_then(|whole| u64::try_from(whole).ok());
    passes.ok_or_else(|| Diagnostic::error(span, format!("{count} cannot be a number of passes")))
}
