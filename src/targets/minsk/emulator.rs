//! The Minsk-2 and Minsk-22, an instruction at a time.
//!
//! The manual's page on the Minsk lists what is documented, and what we chose.

use std::ops::ControlFlow::{self, Break, Continue};
use std::time::Duration;

use super::instruction::{BANK, COUNT_SHIFT, FIELD_BITS, Form, Instruction, LAST, Operation};
use super::printer::Printer;
use super::real::{self, EXPONENT_FIELD, exponent, with_exponent};
use super::word::{self, Computed, MAGNITUDE, MAGNITUDE_BITS, SIGN, is_negative};
use crate::targets::emulator::{Address, Emulator, Event, Fault, Word};
use crate::targets::encode::Mnemonics;

const MEMORY: usize = 2 * BANK as usize;

/// The machine did five to six thousand operations a second. We take the lower figure for all.
const INSTRUCTION_MICROSECONDS: u64 = 200;

#[derive(Clone, Debug)]
pub struct Minsk {
    memory: [Word; MEMORY],
    accumulator: Word,
    counter: Address,
    instruction: Instruction,
    /// The bit that an address may not have: [`BANK`] on the Minsk-2, and none on the Minsk-22.
    pub missing_bank: Address,
    pub key: bool,
    printer: Printer,
    executed: u64,
}

impl Default for Minsk {
    fn default() -> Self {
        Self {
            memory: [0; MEMORY],
            accumulator: 0,
            counter: 0,
            instruction: Instruction::default(),
            missing_bank: 0,
            key: false,
            printer: Printer::default(),
            executed: 0,
        }
    }
}

impl Minsk {
    #[inline(always)]
    fn execute(&mut self, operation: Operation, x: Address, y: Address) -> ControlFlow<Event> {
        let instruction = self.instruction;
        let (right, at_y) = (self.examine(x), self.examine(y));
        let Form { chained, stored } = instruction.form();
        let left = if chained { self.accumulator } else { at_y };
        let (result, stored): (Computed, _) = match operation {
            Operation::Xor => (Ok(left ^ right), stored),
            Operation::And => (Ok(left & right), stored),
            Operation::Or => (Ok(left | right), stored),
            Operation::Add => (word::add(left, right), stored),
            Operation::Subtract => (word::add(left, right ^ SIGN), stored),
            Operation::SubtractMagnitudes => (word::add(left & MAGNITUDE, right | SIGN), stored),
            Operation::Multiply => (Ok(word::multiply(left, right)), stored),
            Operation::Divide => (word::divide(left, right), stored),
            Operation::AddReals => (real::add(left, right), stored),
            Operation::SubtractReals => (real::add(left, right ^ SIGN), stored),
            Operation::SubtractRealMagnitudes => {
                (real::add(left & MAGNITUDE, right | SIGN), stored)
            }
            Operation::MultiplyReals => (real::multiply(left, right), stored),
            Operation::DivideReals => (real::divide(left, right), stored),
            Operation::Shift => (Ok(word::shift(left, exponent(right), MAGNITUDE)), stored),
            Operation::ShiftWord => {
                (Ok(word::shift(left, exponent(right), SIGN | MAGNITUDE)), stored)
            }
            Operation::Move => (Ok(right), true),
            Operation::MoveNegated => (Ok(right ^ SIGN), true),
            Operation::MoveMagnitude => (Ok(right & MAGNITUDE), true),
            Operation::MultiplySign => (Ok(at_y ^ (right & SIGN)), true),
            Operation::CopyExponent => {
                (Ok((at_y & !EXPONENT_FIELD) | (right & EXPONENT_FIELD)), true)
            }
            Operation::AddExponents => {
                (with_exponent(at_y, exponent(at_y) + exponent(right)), true)
            }
            Operation::SubtractExponents => {
                (with_exponent(at_y, exponent(at_y) - exponent(right)), true)
            }
            Operation::MultiplyLow => (Ok(word::multiply_low(at_y, right)), false),
            Operation::Remainder => (word::remainder(at_y, right), false),
            Operation::AddCyclic => (Ok(word::add_cyclic(at_y, right)), true),
            Operation::CountOnes => (Ok((right & MAGNITUDE).count_ones().into()), true),
            Operation::Normalize => {
                let (normal, shifts) = word::normalize(right);
                self.deposit((y & BANK) | ((y + 1) & LAST), shifts);
                (Ok(normal), true)
            }
            Operation::Nothing => return Continue(()),
            Operation::Jump => return self.leave(self.accumulator),
            Operation::Call => {
                let back = Instruction::new(Operation::Jump, Form::default(), [self.counter, 0, 0]);
                return self.leave(back.0);
            }
            Operation::JumpBySign => return self.choose(!is_negative(self.accumulator)),
            Operation::JumpByZero => return self.choose(self.accumulator & MAGNITUDE != 0),
            Operation::JumpByOverflow => return self.choose(true),
            Operation::JumpByKey => return self.choose(self.key),
            Operation::Loop => return self.repeat(),
            Operation::Print => return self.print(),
            Operation::Stop => {
                self.accumulator = self.examine(instruction.y());
                return Break(Event::Halt);
            }
        };
        match result {
            Ok(word) => self.accumulator = word,
            Err(fault) => return Break(Event::Fault(fault)),
        }
        if stored {
            self.deposit(y, self.accumulator);
        }
        Continue(())
    }

    /// Leaves a word in the accumulator and at y, and goes to x.
    #[inline]
    fn leave(&mut self, word: Word) -> ControlFlow<Event> {
        self.accumulator = word;
        self.deposit(self.instruction.y(), word);
        self.choose(true)
    }

    /// Goes to x if a condition holds, and else to y.
    #[inline]
    fn choose(&mut self, holds: bool) -> ControlFlow<Event> {
        self.jump(if holds { self.instruction.x() } else { self.instruction.y() });
        Continue(())
    }

    #[inline]
    fn repeat(&mut self) -> ControlFlow<Event> {
        let index = self.instruction.index();
        if index == 0 {
            return Break(Event::Fault(Fault::UndefinedOperation));
        }
        let (state, steps) = (self.examine(index), self.examine(self.instruction.y()));
        let Some(count) = (state >> COUNT_SHIFT).checked_sub(1) else { return Continue(()) };
        let (p, q) = Instruction(state).moved_by(steps);
        self.accumulator =
            count << COUNT_SHIFT | Word::from(p & LAST) << FIELD_BITS | Word::from(q & LAST);
        self.deposit(index, self.accumulator);
        self.choose(true)
    }

    #[cold]
    fn print(&mut self) -> ControlFlow<Event> {
        let (x, y) = (self.instruction.x() & LAST, self.instruction.y());
        self.printer.obey(x, y, self.examine(y)).map_or(Continue(()), Break)
    }

    #[cold]
    fn refusal(&self) -> Event {
        Event::Fault(if self.instruction.is_unsupported() {
            Fault::Transfer("the emulator lacks this device or mode of the machine")
        } else {
            Fault::UndefinedOperation
        })
    }
}

impl Emulator for Minsk {
    /// Instructions come from the first bank alone.
    const CELLS: usize = BANK as usize;

    #[inline(always)]
    fn step(&mut self) -> ControlFlow<Event> {
        let instruction = Instruction(self.examine(self.counter));
        self.instruction = instruction;
        self.jump(self.counter + 1);
        self.executed += 1;
        let (x, y) = if instruction.modifiers() == 0 {
            (instruction.x() & LAST, instruction.y() & LAST)
        } else if instruction.names_second_bank() && self.missing_bank != 0 {
            return Break(self.refusal());
        } else {
            // Cell 0 holds zero, so a bank without an index cell needs no case of its own.
            instruction.moved_by(self.examine(instruction.index()))
        };
        match instruction.operation() {
            Some(operation) => self.execute(operation, x, y),
            None => Break(self.refusal()),
        }
    }

    #[inline]
    fn counter(&self) -> Address {
        self.counter
    }

    #[inline]
    fn jump(&mut self, address: Address) {
        self.counter = address & LAST;
    }

    fn width(address: Address) -> Option<u32> {
        (usize::from(address) < MEMORY).then_some(MAGNITUDE_BITS + 1)
    }

    #[inline]
    fn examine(&self, address: Address) -> Word {
        self.memory[usize::from(address) % MEMORY]
    }

    #[inline]
    fn deposit(&mut self, address: Address, word: Word) {
        if address & LAST != 0 {
            self.memory[usize::from(address) % MEMORY] = word;
        }
    }

    fn set(&mut self, setting: &str) -> Result<(), String> {
        match setting.split_whitespace().collect::<Vec<_>>()[..] {
            ["model", "2"] => self.missing_bank = BANK,
            ["model", "22"] => self.missing_bank = 0,
            ["key"] => self.key = true,
            _ => return Err("the Minsk has `model 2`, `model 22` and `key`".to_owned()),
        }
        Ok(())
    }

    fn elapsed(&self) -> Duration {
        Duration::from_micros(self.executed.saturating_mul(INSTRUCTION_MICROSECONDS))
    }

    fn instruction(&self) -> String {
        format!("{} ({})", self.instruction, Self::mnemonic(self.instruction.0))
    }

    fn registers(&self) -> String {
        let sign = if is_negative(self.accumulator) { '-' } else { '+' };
        format!("S={sign}{:012o}", self.accumulator & MAGNITUDE)
    }

    /// The printer takes whole lines, and the word of the event does not appear in them.
    fn paper(&self, _: Word) -> String {
        self.printer.line().to_owned()
    }
}
