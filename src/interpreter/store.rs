//! The language's memory, devices and results, for a machine that has a control of its own.

use super::execute::Interpreter;
use super::layout::Layout;
use super::memory::Memory;
use super::resolve;
use crate::address::program::{
    Expr, ExprKind, Fault, Label, Mapping, Name, Place, Program, Symbols, Value,
};
use crate::base::console::{Console, Failure};
use crate::base::diagnostics::Span;

type Done<T = ()> = Result<T, Failure>;

pub struct Store<'a, 'c>(Interpreter<'a, 'c>);

impl Store<'_, '_> {
    /// Sets up the header of a valid program, lets `work` run, and prints the results.
    /// Also returns the steps that were counted.
    pub fn lend(
        program: &Program,
        console: &mut Console,
        work: impl FnOnce(&mut Store) -> Done,
    ) -> (u64, Done) {
        let mut steps = 0;
        let run = || {
            let mapping = Mapping::of(program).map_err(|mut errors| errors.swap_remove(0))?;
            let code = resolve::resolve(program, &mapping)?;
            let memory = Memory::new(&mapping, Layout::of(&code, &mapping), &[])?;
            let mut store = Store(Interpreter::new(&code, mapping, memory, console));
            let worked = work(&mut store);
            steps = store.0.steps;
            worked.and_then(|()| store.0.print_results())
        };
        let result = run();
        (steps, result)
    }

    /// Fails at the limit, or if the run is called off.
    pub fn count_step(&mut self, span: Span) -> Done {
        Ok(self.0.count_step(span)?)
    }

    /// The label that a jump finds a line by, since a constant stands for its number.
    pub fn meaning(&self, label: Label) -> Label {
        match label {
            Label::Name(name) => as_label(self.0.mapping.meaning(name)).unwrap_or(label),
            Label::Number(_) => label,
        }
    }

    pub fn literal(&self, literal: &Expr) -> Value {
        match literal.kind {
            ExprKind::Number(number) => number.into(),
            ExprKind::Name(name) => self.0.mapping.meaning(name),
            ExprKind::Operation(operation) => Value::Operation(operation),
            _ => Value::Empty,
        }
    }

    pub fn compute<T>(
        &mut self,
        span: Span,
        operation: impl FnOnce(&mut Symbols) -> Result<T, Fault>,
    ) -> Done<T> {
        let computed = operation(&mut self.0.mapping.symbols);
        Ok(self.0.explained(computed, span)?)
    }

    pub fn load(&mut self, address: Value, span: Span) -> Done<Value> {
        Ok(match as_name(address).and_then(Name::device).filter(|device| device.is_input()) {
            Some(device) => self.0.input(device, span)?,
            None => self.0.contents(address, span)?,
        })
    }

    pub fn send(&mut self, value: Value, address: Value, span: Span) -> Done {
        if let Some(device) = as_name(address).and_then(Name::device) {
            return Ok(self.0.send_to_device(value, device, span)?);
        }
        let place = Place::of(address).ok_or_else(|| self.0.no_address(address, span))?;
        Ok(self.0.store(place, None, value, span)?)
    }

    pub fn print(&mut self, value: Value) -> Done {
        Ok(writeln!(self.0.console.output, "{}", self.0.mapping.symbols.show(value))?)
    }

    /// What `find` gives for the label that a value is.
    pub fn jump<T>(&self, to: Value, span: Span, find: impl FnOnce(Label) -> Option<T>) -> Done<T> {
        Ok(as_label(to).and_then(find).ok_or_else(|| self.0.no_line(to, span))?)
    }

    /// If the run is traced, prints a line for the step in hand, with the cells that it wrote.
    pub fn trace(&mut self, describe: impl FnOnce(&Symbols) -> String) -> Done {
        let Interpreter { console, mapping: Mapping { symbols, .. }, writes, steps, .. } =
            &mut self.0;
        let Some(trace) = &mut console.trace else { return Ok(()) };
        let mut line = format!("{steps:>6}  {}", describe(symbols).trim_end());
        for write in writes.iter_mut().flat_map(|all| all.drain(..)) {
            line += &write.show(symbols);
        }
        Ok(writeln!(trace, "{line}")?)
    }
}

fn as_name(value: Value) -> Option<Name> {
    match value {
        Value::Address { base, offset: 0 } => base.name(),
        _ => None,
    }
}

fn as_label(value: Value) -> Option<Label> {
    as_name(value).map(Label::Name).or(value.as_whole().map(Label::Number))
}
