//! The machine for larger programs: μ1 with the store K, a stack of loop starts and a return stack.

use std::fmt::Display;

use super::code::{self, Action, Code, Operand, Source, Target};
use super::compile::no_value;
use crate::base::console::{Console, Failure, Outcome, Statistics};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::pawlak::machines::instruction::Instruction;
use crate::languages::pawlak::machines::stores::{Store, exhausted};
use crate::languages::pawlak::{Order, Value};

struct Machine<'a, 'c> {
    code: &'a Code,
    console: &'a mut Console<'c>,
    cells: Vec<Option<Value>>,
    heads: Vec<usize>,
    store: Store<Value>,
    steps: u64,
}

/// A repeated part that is under way.
struct Loop {
    start: usize,
    passes_left: u64,
    /// The machine's steps when this pass began.
    steps: u64,
}

pub fn run(code: &Code, console: &mut Console) -> Outcome {
    let mut machine = Machine {
        code,
        console,
        cells: code.cells.iter().map(|(_, first)| first.clone().map(|(value, _)| value)).collect(),
        heads: vec![0; code.streams.len()],
        store: Store::new("the store K", code.is_transverse),
        steps: 0,
    };
    let result = match code.missing.first() {
        Some(error) => Err(error.clone().into()),
        None => machine.execute().and_then(|()| machine.print_results()),
    };
    Outcome { statistics: Statistics { steps: machine.steps, ..Statistics::default() }, result }
}

impl Machine<'_, '_> {
    fn execute(&mut self) -> Result<(), Failure> {
        let (mut actions, mut next) = (&self.code.main, 0);
        let (mut returns, mut loops) = (Vec::new(), Vec::<Loop>::new());
        loop {
            let Some((action, span)) = actions.get(next) else {
                let Some(caller) = returns.pop() else { return Ok(()) };
                (actions, next) = caller;
                continue;
            };
            next += 1;
            match action {
                Action::Compute(instructions, order, target) => {
                    let result = self.compute(instructions, *order, *span)?;
                    self.deliver(result, *target, *span)?;
                }
                Action::Move(operand, target) => {
                    let value = self.fetch(operand)?;
                    self.deliver(value, *target, *span)?;
                }
                Action::Advance(stream, places) => self.heads[*stream] += places,
                Action::Rewind(stream) => self.heads[*stream] = 0,
                Action::Call(index, operands) => {
                    self.count_step(*span)?;
                    let subprogram = &self.code.subprograms[*index];
                    self.trace(|| format!("call {}", subprogram.name))?;
                    for (operand, &cell) in operands.iter().zip(&subprogram.arguments) {
                        self.cells[cell] = Some(self.fetch(operand)?);
                    }
                    returns.push((actions, next));
                    (actions, next) = (&subprogram.body, 0);
                }
                Action::Begin { count, length } => {
                    match code::passes(&self.fetch(count)?, *span)? {
                        0 => next += length + 1,
                        passes_left => {
                            loops.push(Loop { start: next, passes_left, steps: self.steps })
                        }
                    }
                }
                Action::End => {
                    let mut current = loops.pop().expect("every end has a beginning");
                    // A pass with no operation counts too, or nothing could stop it.
                    if current.steps == self.steps {
                        self.count_step(*span)?;
                    }
                    current.passes_left -= 1;
                    if current.passes_left > 0 {
                        next = current.start;
                        loops.push(Loop { steps: self.steps, ..current });
                    }
                }
            }
        }
    }

    fn compute(
        &mut self,
        instructions: &[Instruction<Operand>],
        order: Order,
        span: Span,
    ) -> Result<Value, Failure> {
        let mut partials = Store::new("the store C", order.is_transverse());
        for instruction in instructions {
            let Instruction { operation, span, .. } = *instruction;
            self.count_step(span)?;
            let [left, right] =
                instruction.arguments(order.is_dual(), &mut partials, |it| self.fetch(it))?;
            let result = operation.apply(&left, &right, span)?;
            partials.put(result.clone(), span)?;
            self.trace(|| {
                let line = format!("{} {operation} {} = {result}", left.literal(), right.literal());
                format!("{line:<24} C: {}", newest(&partials))
            })?;
        }
        Ok(partials.take(span)?)
    }

    fn fetch(&mut self, (source, span): &Operand) -> Result<Value, Diagnostic> {
        match *source {
            Source::Value(ref value) => Ok(value.clone()),
            Source::Cell(cell) => {
                self.cells[cell].clone().ok_or_else(|| no_value(&self.code.cells[cell].0, *span))
            }
            Source::Stream(stream, offset) => {
                let values = &self.code.streams[stream].values;
                let datum = values.get(self.heads[stream] + offset);
                datum.map(|(value, _)| value.clone()).ok_or_else(|| exhausted(*span, values.len()))
            }
            Source::Store => self.store.take(*span),
        }
    }

    fn deliver(&mut self, value: Value, target: Target, span: Span) -> Result<(), Failure> {
        match target {
            Target::Cell(cell) => {
                let code = self.code;
                self.trace(|| format!("{} = {value}", code.cells[cell].0))?;
                self.cells[cell] = Some(value);
            }
            Target::Store => {
                self.store.put(value, span)?;
                if let Some(trace) = &mut self.console.trace {
                    writeln!(trace, "K: {}", newest(&self.store))?;
                }
            }
            Target::Output => writeln!(self.console.output, "{value}")?,
        }
        Ok(())
    }

    fn print_results(&mut self) -> Result<(), Failure> {
        self.console.output.start_results();
        for &(cell, span) in &self.code.results {
            let value = self.fetch(&(Source::Cell(cell), span))?;
            writeln!(self.console.output, "'{} = {value}", self.code.cells[cell].0)?;
        }
        Ok(())
    }

    fn count_step(&mut self, span: Span) -> Result<(), Diagnostic> {
        // An operation on long numbers takes milliseconds.
        if self.steps % 16 == 15 || self.console.limit == Some(self.steps) {
            self.console.allow_step(self.steps, span)?;
        }
        self.steps += 1;
        Ok(())
    }

    fn trace(&mut self, line: impl FnOnce() -> String) -> std::io::Result<()> {
        self.console.trace.as_mut().map_or(Ok(()), |trace| writeln!(trace, "{}", line()))
    }
}

/// The end of a store, oldest first.
fn newest(store: &Store<impl Display>) -> String {
    const SHOWN: usize = 12;
    let mut items: Vec<_> = store.iter().rev().take(SHOWN).map(ToString::to_string).collect();
    items.extend((store.len() > SHOWN).then(|| "…".to_owned()));
    items.reverse();
    items.join(" ")
}
