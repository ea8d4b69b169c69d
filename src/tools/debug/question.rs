//! Address functions that the user asks about. They change nothing.

use std::io::{self, Write};

use super::motion::out_of_steps;
use super::timeline::{Printed, Tap};
use super::{Command, Debuggee, Debugger, Done, Patience, Trouble};
use crate::address::program::{Expr, ExprKind, Mapping, Place, Symbols, Value, expression_errors};
use crate::address::syntax;
use crate::base::console::{Console, Failure};
use crate::base::diagnostics::Diagnostic;
use crate::interpreter::Stepper;

impl<D: Debuggee> Debugger<'_, D> {
    pub(super) fn print(&mut self, command: &Command, out: &mut dyn Write) -> Done {
        let patience = self.patience;
        let (value, symbols) =
            self.timeline.now.debuggee.with_memory(|memory| {
                evaluate(&read(command, memory.mapping())?, memory, patience)
            })?;
        Ok(writeln!(out, "{} = {}", command.argument, symbols.show(value))?)
    }

    /// The cell that `'e`, or else `e`, means at present, and its caption.
    pub(super) fn cell(&mut self, command: &Command) -> Done<(Place, String)> {
        let patience = self.patience;
        self.timeline.now.debuggee.with_memory(|memory| {
            let function = read(command, memory.mapping())?;
            let address = function.under_stroke().unwrap_or(&function);
            let (value, symbols) = evaluate(address, memory, patience)?;
            let known = memory.symbols().names.count();
            match Place::of(value) {
                Some(cell) if cell.sequence.is_none_or(|name| name.index() < known) => {
                    Ok((cell, format!("'{}", cell.show(&symbols))))
                }
                _ => {
                    Err(command.error(format!("{} is not an address", symbols.show(value))).into())
                }
            }
        })
    }
}

fn read(command: &Command, mapping: &Mapping) -> Result<Expr, Diagnostic> {
    let mut names = mapping.symbols.names.clone();
    let known = names.count();
    let indexed = mapping.sequences.iter().filter(|(_, sequence)| sequence.shape.is_some());
    let indexed = indexed.map(|(&name, _)| name).collect();
    let function = syntax::read_expression(&command.argument, command.span, &mut names, indexed)?;
    let mut errors = Vec::new();
    function.walk(&mut |part| match part.kind {
        ExprKind::Name(name)
        | ExprKind::Element { array: name, .. }
        | ExprKind::Part { part: name, .. }
            if name.index() >= known =>
        {
            errors
                .push(Diagnostic::error(part.span, format!("no name `{}` is known", &names[name])));
        }
        _ if part.input_device().is_some_and(|device| device.is_input()) => {
            let error = Diagnostic::error(part.span, "this would take the program's input");
            errors.push(error.with_help("`info input` shows what is left of it"));
        }
        _ => {}
    });
    if errors.is_empty() {
        errors = expression_errors(&function, mapping);
    }
    errors.into_iter().next().map_or(Ok(function), Err)
}

fn evaluate(function: &Expr, memory: &mut Stepper, patience: Patience) -> Done<(Value, Symbols)> {
    let (mut printed, mut echo) = (Printed::default(), io::sink());
    let gives_up = |work| patience.is_spent(work);
    let (input, mut output) = (&mut io::empty(), Tap::new(&mut printed, &mut echo, &gives_up));
    let mut console = Console { input, output: &mut output, trace: None, limit: None };
    match memory.evaluate(function, &mut console) {
        Ok(answer) => Ok(answer),
        Err(_) if output.gave_up && patience.is_interrupted() => Err(Trouble::Interrupted),
        Err(_) if output.gave_up => Err(out_of_steps(patience).into()),
        // The help is about mending a program.
        Err(Failure::Program(error)) => Err(Diagnostic { help: None, ..error }.into()),
        Err(Failure::Stream(error)) => Err(error.into()),
    }
}
