//! Runs typed code as it stands, with the limits of its machine but none of its instructions.
//!
//! It shares nothing with the selectors, and so tells their faults from those of the passes.

use std::collections::BTreeMap;

use super::flow::places;
use super::layout::Layout;
use super::{Code, Reason};
use crate::address::program::Number;
use crate::base::console::{Console, Failure, Interrupted, Outcome, Statistics};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::passes::Remarks;
use crate::passes::code::Representation::{self, Real, Whole};
use crate::passes::code::analysis::storage::Size;
use crate::passes::code::legend::{Words, decimal};
use crate::passes::code::link_routines::link_routines;
use crate::passes::code::{Action, Cell, Index, Operand, Origin, Primitive, Reals};

/// The steps after which the output is asked whether to go on.
const SLICE: u64 = 1 << 14;

type Step<T = ()> = Result<T, Reason>;

struct Machine<'a> {
    code: &'a Code,
    layout: &'a Layout,
    memory: Vec<Number>,
    /// By the number of each index: how far it has come, and the repeats that it has left.
    indices: BTreeMap<usize, (i64, i64)>,
}

impl Code {
    /// Runs code that has not been selected yet.
    pub fn run(&self, console: &mut Console) -> Outcome {
        let mut statistics = Statistics::default();
        let mut code = self.clone();
        // Here every number has a cell of its own, and the sequences have all the memory.
        for sequence in &mut code.data.storage.sequences {
            if sequence.size == Size::Short {
                sequence.size = Size::Fixed;
            }
        }
        let result = link_routines(&mut code, &mut Remarks::default())
            .map_err(Failure::from)
            .and_then(|()| execute(&code, console, &mut statistics.steps));
        Outcome { statistics, result }
    }
}

fn execute(code: &Code, console: &mut Console, steps: &mut u64) -> Result<(), Failure> {
    let (machine, places) = (code.architecture, places(&code.instructions));
    let is_entry =
        |label: &&_| matches!(code.instructions[places[*label]].action, Action::Entry(_));
    let mut entries: Vec<_> = places.keys().filter(is_entry).copied().collect();
    entries.sort();
    let room =
        (machine.words / machine.words_per_cell).max(code.data.storage.cells() + code.data.margin);
    let mut layout = Layout::of(code, room, 0..room, entries.iter().copied().zip(0..).collect());
    layout.legend.prints_decimal = false;
    let memory = vec![Number::Whole(0); room + code.work_cells()];
    let mut state = Machine { code, layout: &layout, memory, indices: BTreeMap::new() };
    for &(location, number) in &layout.contents {
        state.memory[location] = state.rounded(number);
    }

    let (mut tape, mut next, mut blamed) = (layout.legend.tape(), 0, Span::NONE);
    loop {
        let instruction = &code.instructions[next];
        next += 1;
        if instruction.span != Span::NONE {
            blamed = instruction.span;
        }
        if console.limit.is_some_and(|limit| *steps >= limit) {
            return Err(limits::too_many_steps(blamed, *steps).into());
        } else if steps.is_multiple_of(SLICE) && !console.output.wants_more(*steps) {
            return Err(Interrupted::at(blamed, *steps).into());
        }
        *steps += u64::from(!instruction.action.is_label());
        if let Some(trace) = console.trace.as_mut().filter(|_| !instruction.action.is_label()) {
            writeln!(trace, "{}", code.show_action(&instruction.action))?;
        }
        let error = |message: String| Diagnostic::error(blamed, message);
        let stop = |reason: Reason| error(reason.to_string());
        match instruction.action {
            Action::Print { representation, from, code: way } => {
                let mut words = vec![state.read(from, representation).map_err(stop)?];
                // Any other machine has printed the code of the way by an instruction of its own.
                if machine.prints_decimal && code.data.prints.len() > 1 {
                    words.insert(0, way as f64);
                }
                for word in words {
                    let text = tape.print(word.to_bits(), &state).map_err(error)?;
                    console.output.write_all(text.as_bytes())?;
                }
            }
            Action::Halt => {
                let text = tape.results(&state).map_err(error)?;
                console.output.start_results();
                return Ok(console.output.write_all(text.as_bytes())?);
            }
            Action::JumpVia { address, ref targets } => {
                let location = state.location_at(address, None).map_err(stop)?;
                let entry = entries.get(location).filter(|entry| targets.contains(entry));
                next = places[entry.ok_or_else(|| stop(Reason::NoSuchLabel))?];
            }
            ref action => {
                if state.step(action).map_err(stop)? {
                    next = places[&action.targets()[0]];
                }
            }
        }
    }
}

impl Machine<'_> {
    /// Tells whether the action jumps.
    fn step(&mut self, action: &Action) -> Step<bool> {
        let (word, to) = match *action {
            Action::Move { from, to } => (self.word(from)?, self.location(to)),
            Action::Compute { primitive, left, right, to } => {
                (self.compute(primitive, left, right)?, self.location(to))
            }
            Action::Float { from, to } => {
                (self.result(self.read(from, Whole)?, Real)?, self.location(to))
            }
            Action::Floor { from, to } => {
                (self.result(self.read(from, Real)?.floor(), Whole)?, self.location(to))
            }
            Action::Load { address, origin, to } => {
                (self.fetch(self.location_at(address, origin)?)?, self.location(to))
            }
            Action::Store { from, address, origin } => {
                (self.word(from)?, self.location_at(address, origin)?)
            }
            Action::Branch { representation, left, relation, right, .. } => {
                let difference =
                    self.read(left, representation)? - self.read(right, representation)?;
                return Ok(relation.holds((difference + 0.0).total_cmp(&0.0)));
            }
            Action::Jump(_) => return Ok(true),
            Action::Fail(ref reason) => return Err(reason.clone()),
            _ => return self.step_indices(action),
        };
        *self.memory.get_mut(to).ok_or(Reason::NoSuchCell)? = word;
        Ok(false)
    }

    fn step_indices(&mut self, action: &Action) -> Step<bool> {
        match *action {
            Action::Point { index, address } => {
                self.index(&index).0 = self.read(address, Whole)? as i64;
            }
            Action::Loop { ref indices, repeats } => {
                let repeats = self.read(repeats, Whole)? as i64;
                let ahead = if self.code.architecture.indexing.counts_down { repeats } else { 0 };
                for index in indices {
                    let start = if index.is_pointed { self.index(index).0 } else { 0 };
                    *self.index(index) = (start.wrapping_sub(ahead * index.stride), repeats);
                }
            }
            Action::Repeat { ref indices, .. } if self.index(&indices[0]).1 > 0 => {
                for index in indices {
                    let (distance, repeats) = self.index(index);
                    (*distance, *repeats) = (distance.wrapping_add(index.stride), *repeats - 1);
                }
                return Ok(true);
            }
            _ => {}
        }
        Ok(false)
    }

    fn index(&mut self, index: &Index) -> &mut (i64, i64) {
        self.indices.entry(index.number).or_default()
    }

    fn compute(&self, primitive: Primitive, left: Operand, right: Operand) -> Step<Number> {
        let mut own = primitive.representation();
        let is_whole = |operand| self.read(operand, Whole).is_ok();
        // With fixed reals, one whole number divides by another too.
        if self.code.reals == Reals::Fixed
            && primitive == Primitive::Divide
            && is_whole(left)
            && is_whole(right)
        {
            own = Whole;
        }
        let (x, y) = (self.read(left, own)?, self.read(right, own)?);
        // A double holds every whole number of these machines exactly.
        let (bits, other) = (x as i64, y as i64);
        let value = match primitive {
            Primitive::Add(_) => x + y,
            Primitive::Subtract(_) => x - y,
            Primitive::Multiply(_) => x * y,
            Primitive::Divide | Primitive::Quotient if y == 0.0 => {
                return Err(Reason::DivisionByZero);
            }
            Primitive::Divide => x / y,
            _ if bits < 0 || other < 0 => return Err(Reason::Undefined),
            Primitive::Quotient => (bits / other) as f64,
            Primitive::And => (bits & other) as f64,
            Primitive::Or => (bits | other) as f64,
            Primitive::Xor => (bits ^ other) as f64,
        };
        self.result(value, primitive.representation())
    }

    fn result(&self, value: f64, representation: Representation) -> Step<Number> {
        let machine = self.code.architecture;
        let (word, bits) = match (representation, self.code.reals) {
            (Whole, _) => (Number::Whole(value as i64), machine.whole_bits as i32),
            (Real, Reals::Float) => (self.rounded(Number::Real(value)), machine.largest_exponent),
            (Real, Reals::Fixed) => (self.rounded(Number::Real(value)), 0),
        };
        if value.abs() < 2f64.powi(bits) { Ok(word) } else { Err(Reason::Overflow) }
    }

    fn rounded(&self, number: Number) -> Number {
        let (Number::Real(real), machine) = (number, self.code.architecture) else { return number };
        Number::Real(match self.code.reals {
            Reals::Float if real.abs() < machine.smallest_real() => 0.0,
            Reals::Float => decimal::round(real, machine.mantissa_bits),
            Reals::Fixed => {
                let largest = 1.0 - 0.5f64.powi(machine.fraction_bits as i32);
                decimal::round_fraction(real, machine.fraction_bits).clamp(-largest, largest)
            }
        })
    }

    /// The word of all zeros has both representations.
    fn read(&self, operand: Operand, representation: Representation) -> Step<f64> {
        let word = self.word(operand)?;
        if word.as_f64() != 0.0 && matches!(word, Number::Real(_)) != (representation == Real) {
            let words = "a whole number is read as a real, or a real as a whole number";
            return Err(Reason::Stated(words.to_owned()));
        }
        Ok(word.as_f64())
    }

    fn word(&self, operand: Operand) -> Step<Number> {
        match operand {
            Operand::Cell(cell) => self.fetch(self.location(cell)),
            Operand::Literal(literal) => Ok(self.rounded(self.layout.value(literal))),
        }
    }

    fn fetch(&self, location: usize) -> Step<Number> {
        self.memory.get(location).copied().ok_or(Reason::NoSuchCell)
    }

    fn location(&self, cell: Cell) -> usize {
        let Cell::Indexed { index, origin } = cell else { return self.layout.location(cell) };
        self.displaced(self.indices.get(&index.number).map_or(0, |own| own.0), origin)
    }

    fn location_at(&self, address: Operand, origin: Option<Origin>) -> Step<usize> {
        Ok(self.displaced(self.read(address, Whole)? as i64, origin))
    }

    /// The bits of a name's tag mean nothing to a stroke.
    fn displaced(&self, distance: i64, origin: Option<Origin>) -> usize {
        let start =
            origin.map_or(0, |own| self.layout.location(own.first_cell()) as i64 + own.offset);
        start.wrapping_add(distance).rem_euclid(self.code.data.storage.stride) as usize
    }
}

/// A word is the bits of its value as a double.
impl Words for Machine<'_> {
    fn whole(&self, word: u64) -> i64 {
        self.real(word) as i64
    }

    fn real(&self, word: u64) -> f64 {
        f64::from_bits(word) + 0.0
    }

    fn fraction(&self, word: u64) -> f64 {
        self.real(word)
    }

    fn cell(&self, location: usize) -> Option<u64> {
        Some(self.memory.get(location)?.as_f64().to_bits())
    }
}
