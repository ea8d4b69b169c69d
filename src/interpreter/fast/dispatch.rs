//! The inner loop. It calls nothing, so that its state stays in the registers of the processor.

use std::hint::{black_box, cold_path};
use std::slice::Iter;

use super::arithmetic::{
    abs, add, add_product, divide, equal, extract, insert, less, multiply, quotient, remainder,
    subtract, subtract_product, within,
};
use super::instruction::{Counter, Instruction, Jump, Register};
use super::{Bytecode, Milestone};
use crate::interpreter::calls::Calls;
use crate::interpreter::cell::Cell;
use crate::interpreter::code::{Action, Code};
use crate::interpreter::execute::Interpreter;
use crate::interpreter::layout::{REGISTERS, Window};
use crate::interpreter::memory::{Beyond, Memory};

/// A method that returns `None` gives up, and has changed nothing that a program can see.
struct Processor<'a> {
    rest: Iter<'a, Instruction>,
    fuel: i64,
    slab: &'a mut [Cell],
    instructions: &'a [Instruction],
    calls: &'a mut Calls,
    far: &'a mut Far<'a>,
}

/// What few instructions need.
struct Far<'a> {
    landings: &'a [Milestone],
    windows: &'a [Window],
    beyond: &'a mut Beyond,
    code: &'a Code<'a>,
}

/// Returns the instruction that gave up, and the fuel that was left.
#[inline(never)]
pub fn run(
    bytecode: &Bytecode,
    first: usize,
    fuel: i64,
    interpreter: &mut Interpreter,
) -> (usize, i64) {
    let Bytecode { instructions, landings, .. } = bytecode;
    let Interpreter { memory: Memory { layout, slab, beyond }, calls, code, .. } = interpreter;
    let mut far = Far { landings, windows: &layout.windows, beyond, code };
    // Left to itself, the compiler gives these the registers that the slab needs more.
    let (far, calls) = black_box((&mut far, calls));
    let rest = instructions[first..].iter();
    let mut processor = Processor { rest, fuel, slab, instructions, calls, far };
    // This spares every register a check of its own.
    assert!(processor.slab.len() >= REGISTERS);
    while let Some(instruction) = processor.rest.next() {
        if processor.execute(instruction).is_none() {
            cold_path();
            break;
        }
    }
    (instructions.len() - processor.rest.len() - 1, processor.fuel)
}

impl Processor<'_> {
    #[inline(always)]
    fn execute(&mut self, instruction: &Instruction) -> Option<()> {
        use Instruction as I;
        match *instruction {
            I::Plain | I::Binary(..) | I::Unary(..) | I::Offset { .. } => None,
            I::Copy(to, from) => self.set(to, self.get(from).if_set()?),
            I::Add(to, [a, b]) => self.set(to, add(self.get(a), self.get(b))?),
            I::Subtract(to, [a, b]) => self.set(to, subtract(self.get(a), self.get(b))?),
            I::Multiply(to, [a, b]) => self.set(to, multiply(self.get(a), self.get(b))?),
            I::Divide(to, [a, b]) => self.set(to, divide(self.get(a), self.get(b))?),
            I::Quotient(to, [a, b]) => self.set(to, quotient(self.get(a), self.get(b))?),
            I::Remainder(to, [a, b]) => self.set(to, remainder(self.get(a), self.get(b))?),
            I::AddProduct(to, [a, b, c]) => {
                self.set(to, add_product(self.get(a), self.get(b), self.get(c))?)
            }
            I::SubtractProduct(to, [a, b, c]) => {
                self.set(to, subtract_product(self.get(a), self.get(b), self.get(c))?)
            }
            I::Abs(to, a) => self.set(to, abs(self.get(a))?),
            I::Extract(to, word, bits) => self.set(to, extract(self.get(word), bits)?),
            I::Insert(to, [word, part], bits) => {
                self.set(to, insert(self.get(word), self.get(part), bits)?)
            }
            I::Parameter(to, [slot, plain]) => {
                let is_foreign = self.calls.is_foreign(slot as usize);
                self.set(to, self.get(if is_foreign { plain } else { slot }))
            }

            I::Load(to, address) => self.load(to, self.get(address)),
            I::LoadSum(to, [a, b]) => self.load(to, add(self.get(a), self.get(b))?),
            I::LoadRow(to, ref row) => {
                self.set(to, self.slab.get(row.position(self.slab)?)?.if_set()?)
            }
            I::LoadGrid(to, ref grid) => self.set(to, *self.slab.get(grid.position(self.slab)?)?),
            I::Store(value, address) => self.store(value, self.get(address)),
            I::StoreSum(value, [a, b]) => self.store(value, add(self.get(a), self.get(b))?),
            I::StoreRow(value, ref row) => self.put(value, row.position(self.slab)?),
            I::StoreGrid(value, ref grid) => self.put(value, grid.position(self.slab)?),
            I::Exchange([a, b]) => {
                let (a, b) = (self.get(a), self.get(b));
                let (at_a, at_b) = (self.cell(a)?.if_set()?, self.cell(b)?.if_set()?);
                *self.cell(a)? = at_b;
                self.cell(b).map(|cell| *cell = at_a)
            }
            I::Bind(slot, value) => {
                let value = self.get(value).if_set()?;
                self.calls.bind(slot as usize, value, self.slab)
            }
            I::Increase(element, step) => self.increase(element, step),

            I::Go(jump) => self.jump(jump),
            I::IfEqual([a, b], jump) => self.jump_if(equal(self.get(a), self.get(b))?, jump),
            I::IfUnequal([a, b], jump) => self.jump_if(!equal(self.get(a), self.get(b))?, jump),
            I::IfLess([a, b], jump) => self.jump_if(less(self.get(a), self.get(b))?, jump),
            I::IfAtMost([a, b], jump) => self.jump_if(!less(self.get(b), self.get(a))?, jump),
            I::IfWithin(counter, jump) => self.jump_if(self.is_within(counter)?, jump),
            I::IfPast(counter, jump) => self.jump_if(!self.is_within(counter)?, jump),

            I::RepeatIfLess(ref counter, ref jump) => self.repeat(counter, jump, |a, _, b| a < b),
            I::RepeatIfAtMost(ref counter, ref jump) => {
                self.repeat(counter, jump, |a, _, b| a <= b)
            }
            I::RepeatIfGreater(ref counter, ref jump) => {
                self.repeat(counter, jump, |a, _, b| a > b)
            }
            I::RepeatIfAtLeast(ref counter, ref jump) => {
                self.repeat(counter, jump, |a, _, b| a >= b)
            }
            I::RepeatIfUnequal(ref counter, ref jump) => {
                self.repeat(counter, jump, |a, _, b| a != b)
            }
            I::RepeatIfWithin(ref counter, ref jump) => {
                self.repeat(counter, jump, |a, step, b| if step < 0 { a >= b } else { a <= b })
            }

            I::Call { back, jump } => self.call(back, jump),
            I::CallWith { argument, to, back, jump } => {
                self.call_with(self.get(argument).if_set()?, to, back, jump)
            }
            I::CallWithSum { terms: [a, b], to, back, jump } => {
                self.call_with(add(self.get(a), self.get(b))?, to, back, jump)
            }
            I::Return { mileage } => {
                let back = self.calls.way_back()?;
                self.jump(self.towards(back, mileage))?;
                self.calls.leave(self.slab);
                Some(())
            }
            I::GoTo { label, from, mileage } => {
                let code = self.far.code;
                let spot = code.jump(from as usize, code.label(self.get(label).value()?)?);
                self.jump(self.towards(code.spots[spot], mileage))
            }
            I::CallTo { label, arguments, back, mileage } => {
                let code = self.far.code;
                let (entry, arity) = code.entries[code.label(self.get(label).value()?)?];
                let jump = self.towards(code.spots[entry], mileage);
                self.call(back, (arity == arguments as usize).then_some(jump)?)
            }
            I::Switch { step, mileage } => {
                let code = self.far.code;
                let Action::Switch(slot, spots) = &code.steps[step as usize].action else {
                    return None;
                };
                let spot = spots[self.slab[*slot].if_whole()? as usize];
                self.jump(self.towards(code.spots[spot], mileage))
            }
        }
    }

    #[inline(always)]
    fn get(&self, register: Register) -> Cell {
        self.slab[usize::from(register)]
    }

    #[inline(always)]
    fn set(&mut self, register: Register, contents: Cell) -> Option<()> {
        self.slab[usize::from(register)] = contents;
        Some(())
    }

    #[inline(always)]
    fn put(&mut self, value: Register, position: usize) -> Option<()> {
        *self.slab.get_mut(position)? = self.get(value).if_set()?;
        Some(())
    }

    /// The room for the cell at an address, if it is found at once. A negative offset is never near.
    #[inline(always)]
    fn cell(&mut self, address: Cell) -> Option<&mut Cell> {
        let (sequence, offset) = (address.tag as usize, address.bits as u64);
        match self.far.windows.get(sequence)?.position(offset) {
            Some(position) => self.slab.get_mut(position),
            None => self.far.beyond.near(sequence, offset),
        }
    }

    #[inline(always)]
    fn load(&mut self, to: Register, address: Cell) -> Option<()> {
        let contents = self.cell(address)?.if_set()?;
        self.set(to, contents)
    }

    #[inline(always)]
    fn store(&mut self, value: Register, address: Cell) -> Option<()> {
        *self.cell(address)? = self.get(value).if_set()?;
        Some(())
    }

    #[inline(always)]
    fn increase(&mut self, element: Register, step: Register) -> Option<()> {
        if self.calls.is_foreign(element.into()) {
            return None;
        }
        self.set(element, add(self.get(element), self.get(step))?)
    }

    #[inline(always)]
    fn is_within(&self, counter: Counter) -> Option<bool> {
        within(self.get(counter.element), self.get(counter.step), self.get(counter.last))
    }

    /// `goes_on` takes the new element, the step and the last.
    #[inline(always)]
    fn repeat(
        &mut self,
        counter: &Counter,
        jump: &Jump,
        goes_on: impl Fn(i64, i64, i64) -> bool,
    ) -> Option<()> {
        let (element, step) = (self.get(counter.element), self.get(counter.step));
        if step.tag != Cell::WHOLE || !element.is_offset() {
            cold_path();
            return self.increase(counter.element, counter.step);
        }
        self.increase(counter.element, counter.step)?;
        let (element, last) = (self.get(counter.element), self.get(counter.last));
        if element.tag == last.tag && goes_on(element.bits, step.bits, last.bits) {
            // If the fuel is short, it is for the next instruction to give up.
            self.jump(*jump);
        }
        Some(())
    }

    #[inline(always)]
    fn call(&mut self, back: u32, jump: Jump) -> Option<()> {
        if self.fuel < jump.toll.into() {
            return None;
        }
        self.calls.enter(back as usize)?;
        self.jump(jump)
    }

    #[inline(always)]
    fn call_with(&mut self, argument: Cell, to: Register, back: u32, jump: Jump) -> Option<()> {
        if self.fuel < jump.toll.into() {
            return None;
        }
        self.calls.enter_with(back as usize, to, argument, self.slab)?;
        self.jump(jump)
    }

    #[inline(always)]
    fn towards(&self, step: usize, mileage: i32) -> Jump {
        let landing = self.far.landings[step];
        Jump { to: landing.at, toll: mileage - landing.mileage }
    }

    #[inline(always)]
    fn jump_if(&mut self, is_taken: bool, jump: Jump) -> Option<()> {
        if is_taken { self.jump(jump) } else { Some(()) }
    }

    #[inline(always)]
    fn jump(&mut self, jump: Jump) -> Option<()> {
        if self.fuel < jump.toll.into() {
            cold_path();
            return None;
        }
        self.fuel -= i64::from(jump.toll);
        self.rest = self.instructions[jump.to as usize..].iter();
        Some(())
    }
}
