//! The plain interpreter, driven from outside one formula at a time.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use super::calls::Calls;
use super::code::{Code, Slot};
use super::execute::{Done, Interpreter, SLICE, Write};
use super::layout::Layout;
use super::memory::Memory;
use super::resolve::{resolve, resolve_lone};
use crate::address::program::{
    Expr, Formula, FormulaKind, Label, Mapping, Name, Place, Program, Symbols, Value,
    expand_replacements,
};
use crate::base::console::{Console, Failure};
use crate::base::diagnostics::{Diagnostic, Sources, Span};

/// A run that stands between two steps. A step is a formula, or one turn of a loop's header.
#[derive(Clone)]
pub struct Stepper<'a> {
    code: Rc<Code<'a>>,
    /// For each step of the code, whether a step of the run starts there.
    starts: Rc<[bool]>,
    at: usize,
    /// Absent only while an interpreter has it.
    state: Option<State>,
}

#[derive(Clone)]
struct State {
    mapping: Mapping,
    memory: Memory,
    calls: Calls,
    writes: Option<Vec<Write>>,
    steps: u64,
    left_at: Span,
}

/// The program as it is run, with the text of its replacements copied in.
pub fn expanded(program: &Program) -> Result<Cow<'_, Program>, Diagnostic> {
    let mut program = Cow::Borrowed(program);
    if program.has_replacement() {
        expand_replacements(program.to_mut())?;
    }
    Ok(program)
}

impl<'a> Stepper<'a> {
    /// Stands before the first step of a valid program that is [`expanded`].
    pub fn new(program: &'a Program) -> Result<Self, Diagnostic> {
        let mapping = Mapping::of(program).map_err(|mut errors| errors.swap_remove(0))?;
        Self::with_mapping(program, mapping)
    }

    /// As [`Self::new`], with this in place of the header.
    pub fn with_mapping(program: &'a Program, mut mapping: Mapping) -> Result<Self, Diagnostic> {
        let code = resolve(program, &mapping)?;
        let memory = Memory::new(&mapping, Layout::of(&code, &mapping), &[])?;
        mapping.cells = Vec::new();
        let calls = Calls::new(code.slots);
        let writes = Some(Vec::new());
        let state = State { mapping, memory, calls, writes, steps: 0, left_at: Span::NONE };
        let (starts, at) = (starts(&code), code.past_glue(0));
        Ok(Self { code: Rc::new(code), starts, at, state: Some(state) })
    }

    /// Where the next step stands in the text, or else the call that led to it. `None` at the end.
    pub fn span(&self) -> Option<Span> {
        self.formula(self.at)?;
        let points = std::iter::once(self.at).chain(self.calls());
        let mut spans = points.map(|point| self.code.steps[point].formula.span);
        Some(spans.find(|&span| span != Span::NONE).unwrap_or(Span::NONE))
    }

    /// The positions in the code. The run is over when it stands at none of them.
    pub fn points(&self) -> Range<usize> {
        0..self.code.steps.len()
    }

    pub fn point(&self) -> usize {
        self.at
    }

    /// The formula at a point, if a step starts there.
    pub fn formula(&self, point: usize) -> Option<&Formula> {
        self.code.steps.get(point).filter(|_| self.starts[point]).map(|step| step.formula)
    }

    /// Each label, with the points where a jump and a call arrive.
    pub fn labels(&self) -> impl Iterator<Item = (Label, [usize; 2])> {
        let code = &*self.code;
        code.outline.items.iter().enumerate().filter_map(|(index, item)| {
            let spots = [index, code.entries[index].0];
            Some((item.label()?, spots.map(|spot| code.past_glue(code.spots[spot]))))
        })
    }

    /// The points of the pending calls, from the one in hand outwards.
    pub fn calls(&self) -> impl ExactSizeIterator<Item = usize> {
        self.state().calls.returns().map(|back| back - 1)
    }

    /// Roughly what a copy takes.
    pub fn bytes(&self) -> usize {
        self.state().memory.bytes() + self.state().calls.bytes()
    }

    /// As `--stats` counts them.
    pub fn steps(&self) -> u64 {
        self.state().steps
    }

    /// Takes the next step. One that fails stays the next, though it may have done part of its work.
    pub fn step(&mut self, console: &mut Console) -> Result<(), Failure> {
        let (starts, mut at) = (Rc::clone(&self.starts), self.at);
        self.at = self.interpret(console, |interpreter| {
            interpreter.writes.iter_mut().for_each(Vec::clear);
            loop {
                at = interpreter.step(at, &Sources::default())?;
                if starts.get(at) != Some(&false) {
                    return Ok(at);
                }
            }
        })?;
        Ok(())
    }

    /// Stands before the step at a point, with all else as it is.
    pub fn go_to(&mut self, point: usize) {
        self.at = point;
    }

    /// Changes a cell that the header has filled.
    pub fn store(&mut self, place: Place, value: Value) {
        let state = self.state.as_mut().expect("an interpreter gives the state back");
        let stored = state.memory.store(place, value);
        debug_assert!(stored.is_ok(), "the cell exists");
    }

    /// What the last step wrote, in order.
    pub fn writes(&self) -> &[Write] {
        self.state().writes.as_deref().unwrap_or_default()
    }

    pub fn print_results(&mut self, console: &mut Console) -> Result<(), Failure> {
        self.interpret(console, |interpreter| Ok(interpreter.print_results()?))
    }

    /// The value that a valid expression has for the next step, with the symbols that spell it.
    ///
    /// It leaves no trace on the run, and counts its own steps from 0.
    pub fn evaluate(
        &mut self,
        expression: &Expr,
        console: &mut Console,
    ) -> Result<(Value, Symbols), Failure> {
        let node = resolve_lone(expression, self.mapping(), self.slots_in_scope())?;
        self.interpret(console, |interpreter| {
            let (symbols, steps) = (interpreter.mapping.symbols.clone(), interpreter.steps);
            (interpreter.steps, interpreter.pause) = (0, 0);
            let value = interpreter.evaluate(&node);
            interpreter.steps = steps;
            let symbols = std::mem::replace(&mut interpreter.mapping.symbols, symbols);
            Ok((value?, symbols))
        })
    }

    /// The header, without its cells.
    pub fn mapping(&self) -> &Mapping {
        &self.state().mapping
    }

    pub fn symbols(&self) -> &Symbols {
        &self.mapping().symbols
    }

    pub fn is_label(&self, value: Value) -> bool {
        self.code.label(value).is_some()
    }

    pub fn load(&self, place: Place) -> Option<Value> {
        self.state().memory.load(place).ok()
    }

    /// Every cell that holds something, by sequence and then by offset.
    pub fn cells(&self) -> impl Iterator<Item = (Place, Value)> {
        let sequences = std::iter::once(None).chain(self.symbols().names.iter().map(Some));
        let places = sequences.flat_map(|sequence| self.state().memory.written(sequence));
        places.filter_map(|place| Some((place, self.load(place)?)))
    }

    /// The `→` parameters that the next step sees, with their values.
    pub fn parameters(&self) -> Vec<(Name, Value)> {
        let slab = &self.state().memory.slab;
        let slots = self.slots_in_scope().into_iter();
        slots.filter_map(|(name, slot)| Some((name, slab[slot].value()?))).collect()
    }

    /// Those of the call in hand, then those of the loops from the outermost, less any that is hidden.
    fn slots_in_scope(&self) -> Vec<(Name, Slot)> {
        let mut slots: Vec<(Name, Slot)> = Vec::new();
        for binding in &self.code.bindings {
            let is_seen = match &binding.scope {
                Some(steps) => steps.contains(&self.at),
                None => !self.state().calls.is_foreign(binding.slot),
            };
            if is_seen {
                slots.retain(|&(name, _)| name != binding.name);
                slots.push((binding.name, binding.slot));
            }
        }
        slots
    }

    fn state(&self) -> &State {
        self.state.as_ref().expect("an interpreter gives the state back")
    }

    /// Lends the state to an interpreter, which is tied to one console.
    fn interpret<T>(
        &mut self,
        console: &mut Console,
        work: impl FnOnce(&mut Interpreter) -> Done<T>,
    ) -> Result<T, Failure> {
        let State { mapping, memory, calls, writes, steps, left_at } =
            self.state.take().expect("an interpreter gives the state back");
        let (code, limit) = (&*self.code, console.limit.unwrap_or(u64::MAX));
        // Whoever drives the run decides between steps, and is asked only within a long one.
        let pause = limit.min(steps + SLICE);
        let mut interpreter = Interpreter {
            code,
            mapping,
            memory,
            console,
            calls,
            writes,
            steps,
            limit,
            pause,
            left_at,
        };
        let done = work(&mut interpreter);
        let Interpreter { mapping, memory, calls, writes, steps, left_at, .. } = interpreter;
        self.state = Some(State { mapping, memory, calls, writes, steps, left_at });
        done.map_err(|failure| *failure)
    }
}

/// A loop's header starts a step where it takes its first elements, and where it takes the next.
fn starts(code: &Code) -> Rc<[bool]> {
    let is_start = |at: usize| {
        let step = &code.steps[at];
        match step.formula.kind {
            FormulaKind::Loop(_) => {
                at == 0 || !std::ptr::eq(code.steps[at - 1].formula, step.formula)
            }
            _ => step.counts,
        }
    };
    let mut starts: Vec<_> = (0..code.steps.len()).map(is_start).collect();
    for &spot in &code.next_elements {
        starts[code.spots[spot]] = true;
    }
    starts.into()
}
