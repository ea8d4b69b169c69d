//! Runs resolved code, step by step.

use super::calls::Calls;
use super::code::{Action, Bits, Callee, Code, Destination, Node, Slot, Step};
use super::evaluate::failure;
use super::memory::Memory;
use crate::address::program::{
    Device, FormulaKind, Item, Mapping, Names, Place, Symbols, Value, no_such_line, wrong_arity,
};
use crate::address::syntax::{Printer, Spelling};
use crate::base::console::{Console, Failure, Interrupted};
use crate::base::diagnostics::{Diagnostic, Sources, Span};
use crate::base::limits;

/// Boxed, so that the usual outcome fits in registers.
pub type Done<T = ()> = Result<T, Box<Failure>>;

/// The step after the last.
const END: usize = usize::MAX;

/// The steps between two pauses.
pub const SLICE: u64 = 1 << 12;

pub struct Interpreter<'a, 'c> {
    pub(super) code: &'a Code<'a>,
    pub(super) mapping: Mapping,
    pub(super) memory: Memory,
    pub(super) console: &'a mut Console<'c>,
    pub(super) calls: Calls,
    /// The cells written by the step in hand, if a trace or a stepper wants them.
    pub(super) writes: Option<Vec<Write>>,
    pub steps: u64,
    pub(super) limit: u64,
    /// The steps after which the limit is checked, and the output is asked whether to go on.
    pub(super) pause: u64,
    /// The position of the last step that [left the source](Code::leaves_source).
    pub(super) left_at: Span,
}

/// A change to a cell.
#[derive(Clone, Copy, Debug)]
pub struct Write {
    pub place: Place,
    /// `None` if the cell was never set.
    pub old: Option<Value>,
    pub new: Value,
}

impl Write {
    /// As it follows a step in a trace.
    pub(super) fn show(&self, symbols: &Symbols) -> String {
        format!("  ['{} = {}]", self.place.show(symbols), symbols.show(self.new))
    }
}

impl<'a, 'c> Interpreter<'a, 'c> {
    pub fn new(
        code: &'a Code,
        mapping: Mapping,
        memory: Memory,
        console: &'a mut Console<'c>,
    ) -> Self {
        Self {
            code,
            mapping,
            memory,
            limit: console.limit.unwrap_or(u64::MAX),
            writes: console.trace.is_some().then(Vec::new),
            console,
            calls: Calls::new(code.slots),
            steps: 0,
            pause: 0,
            left_at: Span::NONE,
        }
    }

    /// Takes one step, and returns the next. The run is over when the code has no such step.
    #[inline]
    pub fn step(&mut self, at: usize, sources: &Sources) -> Done<usize> {
        let Some(step) = self.code.steps.get(at) else { return Ok(END) };
        if self.steps >= self.pause {
            self.pause(step.formula.span, step.counts).map_err(|failure| self.located(failure))?;
        }
        self.steps += u64::from(step.counts);
        if self.code.leaves_source(at) {
            self.left_at = step.formula.span;
        }
        let next = self.execute(step, at + 1);
        if step.counts && self.console.trace.is_some() {
            self.trace(step, sources).map_err(|error| Box::new(error.into()))?;
        }
        next.map_err(|failure| self.located(failure))
    }

    /// An error in a linked routine, which has no position, is reported at the call that led to it.
    #[cold]
    fn located(&self, mut failure: Box<Failure>) -> Box<Failure> {
        if let Failure::Program(error) = &mut *failure
            && error.span == Span::NONE
        {
            let mut calls = self.calls.returns().map(|back| self.code.steps[back - 1].formula.span);
            error.span = calls.find(|&span| span != Span::NONE).unwrap_or(self.left_at);
        }
        failure
    }

    #[inline]
    pub(super) fn count_step(&mut self, span: Span) -> Done {
        if self.steps >= self.pause {
            self.pause(span, true)?;
        }
        self.steps += 1;
        Ok(())
    }

    /// Decides whether to take the step at `span`.
    #[cold]
    fn pause(&mut self, span: Span, counts: bool) -> Done {
        if counts && self.steps == self.limit {
            return Err(failure(limits::too_many_steps(span, self.limit)));
        }
        if !self.console.output.wants_more(self.steps) {
            return Err(failure(Interrupted::at(span, self.steps)));
        }
        self.pause = self.limit.min(self.steps + SLICE);
        Ok(())
    }

    /// Returns the step to take next.
    #[inline]
    fn execute(&mut self, step: &Step, next: usize) -> Done<usize> {
        let code = self.code;
        let span = step.formula.span;
        match &step.action {
            Action::Send(value, destination) => {
                let value = self.evaluate(value)?;
                self.send(value, destination, span)?;
            }
            Action::Exchange(left, right) => self.exchange([left, right], span)?,
            Action::Print(value) => {
                let value = self.evaluate(value)?;
                self.print(format_args!("{}\n", self.mapping.symbols.show(value)))?;
            }
            Action::Go(spot) => return Ok(code.spots[*spot]),
            Action::GoTo(label, from) => {
                return Ok(code.spots[code.jump(*from, self.label(label)?)]);
            }
            Action::GoBy(distance, from) => {
                let distance = self.whole(distance, "a number of lines")?;
                let line = code.outline.relative_line(code.outline.line_of(*from), distance);
                let line =
                    line.ok_or_else(|| failure(no_such_line(&distance.to_string(), span)))?;
                return Ok(code.spots[code.jump(*from, code.outline.line_start(line))]);
            }
            Action::Switch(slot, spots) => {
                let state = self.slot(*slot, span)?.as_whole().unwrap_or_default();
                return Ok(code.spots[spots[state as usize]]);
            }
            Action::Unless(test, spot) if !self.holds(test)? => return Ok(code.spots[*spot]),
            Action::Unless(..) => {}
            Action::Call(callee, arguments) => return self.call(callee, arguments, next, span),
            Action::Return => return Ok(self.calls.leave(&mut self.memory.slab).unwrap_or(END)),
            Action::Stop => return Ok(END),
            Action::Rebind(slot) => {
                if self.bound(*slot).is_none() {
                    let error =
                        Diagnostic::error(span, "this subprogram is entered without a call");
                    return Err(failure(error.with_help("end the lines above it with `!` or `Я`")));
                }
            }
        }
        Ok(next)
    }

    #[inline]
    fn send(&mut self, value: Value, destination: &Destination, span: Span) -> Done {
        match destination {
            Destination::Cell(address) => {
                let place = self.place(address)?;
                self.store(place, None, value, address.span)
            }
            Destination::Part(address, bits) => {
                let place = self.place(address)?;
                self.store(place, Some(*bits), value, span)
            }
            Destination::Slot(slot) => {
                let room = self.calls.prepare_slot(*slot);
                let bound =
                    room.and_then(|()| self.calls.bind(*slot, value.into(), &mut self.memory.slab));
                bound.ok_or_else(|| failure(limits::too_many_cells(span)))
            }
            Destination::Device(device) => self.send_to_device(value, *device, span),
        }
    }

    pub(super) fn send_to_device(&mut self, value: Value, device: Device, span: Span) -> Done {
        if device != Device::Char {
            return self.print(format_args!("{}", self.mapping.symbols.show(value)));
        }
        let code = value.as_whole().and_then(|code| char::from_u32(code.try_into().ok()?));
        let character = code.ok_or_else(|| self.unfit(value, "is no character's number", span))?;
        self.print(format_args!("{character}"))
    }

    #[inline]
    pub(super) fn store(
        &mut self,
        place: Place,
        bits: Option<Bits>,
        mut value: Value,
        span: Span,
    ) -> Done {
        if let Some(bits) = bits {
            value = self.with_part(place, bits, value, span)?;
        }
        let old = self.writes.as_ref().and_then(|_| self.memory.load(place).ok());
        let stored = self.memory.store(place, value);
        stored.map_err(|miss| failure(miss.explain(place, &self.mapping, span)))?;
        if let Some(writes) = &mut self.writes {
            writes.push(Write { place, old, new: value });
        }
        Ok(())
    }

    fn exchange(&mut self, sides: [&Destination; 2], span: Span) -> Done {
        let mut read = |side: &Destination| match side {
            Destination::Cell(address) => {
                let place = self.place(address)?;
                Ok((place, None, self.load(place, address.span)?))
            }
            Destination::Part(address, bits) => {
                let place = self.place(address)?;
                Ok((place, Some(*bits), self.part_of(place, *bits, address.span)?))
            }
            _ => Err(failure(Diagnostic::error(span, "only cells can be exchanged"))),
        };
        let ((left, left_bits, left_value), (right, right_bits, right_value)) =
            (read(sides[0])?, read(sides[1])?);
        self.store(left, left_bits, right_value, span)?;
        self.store(right, right_bits, left_value, span)
    }

    fn label(&mut self, label: &Node) -> Done<usize> {
        let value = self.evaluate(label)?;
        self.code.label(value).ok_or_else(|| self.no_line(value, label.span))
    }

    #[cold]
    pub(super) fn no_line(&self, label: Value, span: Span) -> Box<Failure> {
        match Names::error_words(&self.mapping.symbols.show(label)) {
            Some(words) => failure(Diagnostic::error(span, words)),
            None => self.unfit(label, "labels no line", span),
        }
    }

    fn call(
        &mut self,
        callee: &Callee,
        arguments: &[Node],
        back: usize,
        span: Span,
    ) -> Done<usize> {
        let item = match callee {
            Callee::Item(item) => *item,
            Callee::Computed(label) => self.label(label)?,
        };
        let (entry, arity) = self.code.entries[item];
        if let (true, Item::Mark(mark)) = (arity != arguments.len(), self.code.outline.items[item])
        {
            let callee = mark.label.text(&self.mapping.symbols.names);
            let (_, prologue) = self.code.outline.prologue(item);
            return Err(failure(wrong_arity(&callee, prologue, arguments.len(), span)));
        }
        for (position, argument) in (self.memory.layout.arguments..).zip(arguments) {
            self.memory.slab[position] = self.evaluate(argument)?.into();
        }
        if self.calls.prepare_call().and_then(|()| self.calls.enter(back)).is_none() {
            let message = format!("more than {} calls are pending", limits::CALLS);
            return Err(failure(
                Diagnostic::error(span, message).with_help("does the recursion end?"),
            ));
        }
        Ok(self.code.spots[entry])
    }

    /// What the call in hand, and no outer one, has put in a slot.
    pub(super) fn bound(&self, slot: Slot) -> Option<Value> {
        self.memory.slab[slot].value().filter(|_| !self.calls.is_foreign(slot))
    }

    pub(super) fn slot(&self, slot: Slot, span: Span) -> Done<Value> {
        let unbound = || Diagnostic::error(span, "a jump came here past the start of the loop");
        self.memory.slab[slot].value().ok_or_else(|| failure(unbound()))
    }

    fn print(&mut self, text: std::fmt::Arguments) -> Done {
        self.console.output.write_fmt(text).map_err(|error| Box::new(error.into()))
    }

    /// Prints the step, its line and the cells that it wrote.
    fn trace(&mut self, step: &Step, sources: &Sources) -> std::io::Result<()> {
        let Some(trace) = &mut self.console.trace else { return Ok(()) };
        let symbols = &self.mapping.symbols;
        let printer = Printer::new(&symbols.names, Spelling::Book);
        let text = match &step.formula.kind {
            FormulaKind::Predicate { condition, .. } => printer.show_condition(condition),
            _ => printer.show_formula(step.formula),
        };
        let line = sources.locate(step.formula.span).map_or(0, |location| location.line);
        write!(trace, "{:>6}  line {line:<4} {text}", self.steps)?;
        for write in self.writes.iter_mut().flat_map(|all| all.drain(..)) {
            trace.write_all(write.show(symbols).as_bytes())?;
        }
        writeln!(trace)
    }
}
