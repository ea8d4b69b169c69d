//! The machines that shorten their program with each operation (chapter IV §§5–6, chapter V §8).

use super::control::{Control, Run};
use super::data::Object;
use super::instruction::{Argument, Instruction};
use super::mu1::Memories;
use super::program::Program;
use super::search;
use super::stores::Store;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::pawlak::{Notation, Operator, Sign, Symbol};

enum Cell<'a, T> {
    Argument(T),
    Symbol(&'a Symbol),
}

/// A program that moves through a window of three cells, or of five if it has brackets.
struct Window<'a, T> {
    program: &'a Program,
    /// What has reached the window or gone past it.
    passed: Store<Cell<'a, T>>,
    /// What is still to come, with the nearest cell last.
    coming: Vec<Cell<'a, T>>,
}

impl<'a, T> Window<'a, T> {
    fn new(program: &'a Program, datum: impl Fn(usize) -> T) -> Self {
        let cell = |(symbol, meaning)| match meaning {
            Argument::Datum(index) => Cell::Argument(datum(index)),
            Argument::Partial => Cell::Symbol(symbol),
        };
        let coming =
            program.symbols.iter().zip(search::arguments(program)).rev().map(cell).collect();
        Self { program, passed: Store::stack("the window"), coming }
    }

    /// Shifts the program until the window holds an operation that is due, and erases the window.
    fn next(&mut self) -> Result<Option<(Operator, [T; 2], Span)>, Diagnostic> {
        let is_bracketed = self.program.dialect.notation == Notation::Bracketed;
        while let Some(cell) = self.coming.pop() {
            let end = match cell {
                Cell::Symbol(end) if !is_bracketed || end.sign == Sign::Close => Some(end.span),
                _ => None,
            };
            self.passed.put(cell, Span::NONE)?;
            if let Some(span) = end {
                return self.erase(if is_bracketed { 5 } else { 3 }, span).map(Some);
            }
        }
        Ok(None)
    }

    fn erase(&mut self, cells: usize, span: Span) -> Result<(Operator, [T; 2], Span), Diagnostic> {
        let (mut operation, mut arguments) = (None, Vec::new());
        for _ in 0..cells {
            match self.passed.take(span)? {
                Cell::Argument(argument) => arguments.insert(0, argument),
                Cell::Symbol(&Symbol { sign: Sign::Operation(operator), span }) => {
                    operation = Some((operator, span));
                }
                Cell::Symbol(_) => {}
            }
        }
        match (operation, arguments.try_into()) {
            (Some((operator, span)), Ok(pair)) => Ok((operator, self.program.sides(pair), span)),
            _ => Err(Diagnostic::error(span, "the window holds no operation with two arguments")),
        }
    }

    fn write(&mut self, result: T) -> Result<(), Diagnostic> {
        self.passed.put(Cell::Argument(result), Span::NONE)
    }

    fn entries(&self, spell: impl Fn(&T) -> String) -> Vec<String> {
        let entry = |cell: &Cell<T>| match cell {
            Cell::Argument(argument) => spell(argument),
            Cell::Symbol(symbol) => self.program.spell(&symbol.sign),
        };
        self.passed.iter().chain(self.coming.iter().rev()).map(entry).collect()
    }
}

/// The tape holds values.
pub fn of_values(program: &Program, control: &mut Control) -> Run<Object> {
    let mut window = Window::new(program, |index| program.data[index].1.clone());
    let mut result = program.data[0].1.clone();
    control.headings(["State", "Tape"]);
    for done in 0.. {
        control.row(|| {
            vec![format!("π{done}"), program.line_of_values(window.entries(Object::literal))]
        })?;
        let Some((operator, pair, span)) = window.next()? else { break };
        control.step(span)?;
        result = control.operate(operator, pair, span)?;
        window.write(result.clone())?;
    }
    Ok(result)
}

/// The tape holds symbols, and the values lie in the memories of a μ1-machine.
pub fn of_symbols(program: &Program, mut memories: Memories, control: &mut Control) -> Run<Object> {
    let mut window = Window::new(program, Argument::Datum);
    let spell = |argument: &Argument<usize>| u8::from(*argument != Argument::Partial).to_string();
    control.headings(["Program"].into_iter().chain(memories.headings()));
    while let Some((operation, [left, right], span)) = window.next()? {
        let row = memories.execute(&Instruction { left, right, operation, span }, control)?;
        window.write(Argument::Partial)?;
        control.row(|| [vec![program.line(window.entries(spell))], row].concat())?;
    }
    memories.result()
}
