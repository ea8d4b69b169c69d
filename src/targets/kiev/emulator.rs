//! The Kiev, an instruction at a time (Glushkov and Yushchenko, 1962).
//!
//! The manual's page on the Kiev lists what the sources leave open, and what we chose there.

use std::ops::ControlFlow::{self, Break, Continue};
use std::time::Duration;

use super::devices::{Drum, Tape};
use super::instruction::{FLAG, Instruction, LAST, LAST_IN_RAM, Operation};
use super::word::{self, MAGNITUDE, SIGN, Sum, WORD_BITS, is_negative, rank};
use crate::targets::emulator::{Address, Emulator, Event, Fault, Word};
use crate::targets::octal;

const CELLS: usize = LAST as usize + 1;

/// One figure for every operation.
const INSTRUCTION_MICROSECONDS: u64 = 100;

const READ_ONLY: Fault = Fault::Transfer("only the cells up to 1777 can be written");

#[derive(Clone, Debug)]
pub struct Kiev {
    memory: [Word; CELLS],
    /// C.
    counter: Address,
    /// K.
    instruction: Instruction,
    /// P.
    way_back: Address,
    /// A.
    modifier: Address,
    /// Ц.
    loop_limit: Address,
    /// The switch that makes an overflow skip an instruction, instead of stopping.
    pub skips_on_overflow: bool,
    pub prints_decimal: bool,
    pub tape: Tape,
    drum: Drum,
    executed: u64,
}

impl Default for Kiev {
    fn default() -> Self {
        Self {
            memory: [0; CELLS],
            counter: 0,
            instruction: Instruction::default(),
            way_back: 0,
            modifier: 0,
            loop_limit: 0,
            skips_on_overflow: false,
            prints_decimal: false,
            tape: Tape::default(),
            drum: Drum::default(),
            executed: 0,
        }
    }
}

impl Kiev {
    #[inline]
    pub fn effective(&self, field: Address) -> Address {
        (field + if field & FLAG == 0 { 0 } else { self.modifier }) & LAST
    }

    #[inline]
    fn write(&mut self, address: Address, word: Word) -> ControlFlow<Event> {
        match address {
            0 => {}
            1..=LAST_IN_RAM => self.memory[usize::from(address)] = word,
            _ => return Break(Event::Fault(READ_ONLY)),
        }
        Continue(())
    }

    /// No carry reaches the counter's top bit.
    #[inline]
    fn advance(&mut self) {
        self.counter = self.counter & !LAST_IN_RAM | (self.counter + 1) & LAST_IN_RAM;
    }

    #[inline]
    fn jump_if(&mut self, condition: bool, address: Address) -> ControlFlow<Event> {
        if condition {
            self.counter = address;
        }
        Continue(())
    }

    /// All three addresses are modified before the operation can change the modifier.
    #[inline(always)]
    fn execute(&mut self, operation: Operation) -> ControlFlow<Event> {
        let fields = self.instruction.fields();
        let (first, second) = (self.effective(fields[0]), self.effective(fields[1]));
        let (x, y, third) = (self.examine(first), self.examine(second), self.effective(fields[2]));
        match operation {
            Operation::Nothing => Continue(()),
            Operation::Add => self.settle(third, word::add(x, y)),
            Operation::Subtract => self.settle(third, word::subtract(x, y)),
            Operation::AddToMagnitude => self.settle(third, word::add_to_magnitude(x, y)),
            Operation::SubtractMagnitudes => {
                self.write(third, word::subtract(x & MAGNITUDE, y & MAGNITUDE).word)
            }
            Operation::AddCyclic => self.write(third, word::add(x, y).word),
            Operation::Multiply => self.write(third, word::multiply(x, y, false)),
            Operation::MultiplyRounded => self.write(third, word::multiply(x, y, true)),
            Operation::Divide => match word::divide(x, y) {
                Some(quotient) => self.write(third, quotient),
                None if y & MAGNITUDE == 0 => self.overflow(Fault::DivisionByZero),
                None => self.overflow(Fault::Overflow),
            },
            Operation::Shift => self.write(third, word::shift(x, y)),
            Operation::Or => self.write(third, x | y),
            Operation::And => self.write(third, x & y),
            Operation::Equivalence => self.write(third, x ^ y ^ (SIGN | MAGNITUDE)),
            Operation::Normalize => {
                let (places, mantissa) = word::normalize(x);
                self.write(second, places)?;
                self.write(third, mantissa)
            }
            Operation::Fetch => {
                self.modifier = Instruction(x).fields()[1] & LAST_IN_RAM;
                self.write(third, self.examine(self.modifier))
            }
            Operation::JumpIfAtMost => self.jump_if(rank(x) <= rank(y), third),
            Operation::JumpIfMagnitudeAtMost => self.jump_if(x & MAGNITUDE <= y & MAGNITUDE, third),
            Operation::JumpIfSame => self.jump_if(x == y, third),
            Operation::JumpOnSign => {
                self.jump_if(true, if is_negative(x) { third } else { second })
            }
            Operation::Loop => {
                self.loop_limit = fields[0] & LAST_IN_RAM;
                self.modifier = fields[1] & LAST_IN_RAM;
                self.jump_if(self.modifier == self.loop_limit, third)
            }
            Operation::Repeat => {
                self.modifier = (self.modifier + fields[0]) & LAST_IN_RAM;
                self.jump_if(true, if self.modifier == self.loop_limit { third } else { second })
            }
            Operation::CallIfNegative => {
                if is_negative(x) {
                    (self.way_back, self.counter) = (second, third);
                }
                Continue(())
            }
            Operation::Return => {
                self.counter = std::mem::take(&mut self.way_back);
                Continue(())
            }
            Operation::Stop => Break(Event::Halt),
            Operation::ReadNumbers
            | Operation::ReadWords
            | Operation::Print
            | Operation::WriteDrum
            | Operation::ReadDrum
            | Operation::PrepareDrum => match self.transfer(operation, [first, second, third]) {
                Ok(flow) => flow,
                Err(fault) => Break(Event::Fault(fault)),
            },
        }
    }

    /// Ends an addition. One that stops the machine stores nothing.
    #[inline]
    fn settle(&mut self, address: Address, sum: Sum) -> ControlFlow<Event> {
        if sum.overflows {
            self.overflow(Fault::Overflow)?;
        }
        self.write(address, sum.word)
    }

    #[cold]
    fn overflow(&mut self, fault: Fault) -> ControlFlow<Event> {
        if !self.skips_on_overflow {
            return Break(Event::Fault(fault));
        }
        self.advance();
        Continue(())
    }

    #[cold]
    fn transfer(
        &mut self,
        operation: Operation,
        addresses: [Address; 3],
    ) -> Result<ControlFlow<Event>, Fault> {
        let [first, last, third] = addresses;
        let cells = usize::from(first)..usize::from(last) + 1;
        let incoming = match operation {
            Operation::PrepareDrum => return self.drum.prepare(addresses).map(Continue),
            _ if first > last => return Err(Fault::Transfer("the last cell is before the first")),
            Operation::Print => {
                self.counter = third;
                return Ok(Break(Event::PrintCells { first, last }));
            }
            Operation::WriteDrum => {
                self.counter = third;
                return self.drum.write(&self.memory[cells]).map(Continue);
            }
            Operation::ReadDrum => {
                self.counter = third;
                self.drum.read(cells.len())?
            }
            Operation::ReadNumbers => self.tape.numbers(third, cells.len())?,
            _ => self.tape.words(third, cells.len())?,
        };
        Ok((first..).zip(incoming).try_for_each(|(address, word)| self.write(address, word)))
    }

    fn try_set(&mut self, setting: &[&str]) -> Option<()> {
        match setting {
            ["overflow", "stop"] => self.skips_on_overflow = false,
            ["overflow", "skip"] => self.skips_on_overflow = true,
            ["printer", "octal"] => self.prints_decimal = false,
            ["printer", "decimal"] => self.prints_decimal = true,
            ["punched", zone, words @ ..] => {
                let word = |text: &&str| octal(text).filter(|word: &Word| word >> WORD_BITS == 0);
                let words = words.iter().map(word).collect::<Option<_>>()?;
                self.tape.punch(octal(zone).filter(|&zone| zone <= LAST)?, words);
            }
            _ => return None,
        }
        Some(())
    }
}

impl Emulator for Kiev {
    const CELLS: usize = CELLS;

    #[inline(always)]
    fn step(&mut self) -> ControlFlow<Event> {
        self.instruction = Instruction(self.examine(self.counter));
        self.advance();
        self.executed += 1;
        match self.instruction.operation() {
            Some(operation) => self.execute(operation),
            None => Break(Event::Fault(Fault::UndefinedOperation)),
        }
    }

    #[inline]
    fn counter(&self) -> Address {
        self.counter
    }

    fn jump(&mut self, address: Address) {
        self.counter = address & LAST;
    }

    fn width(address: Address) -> Option<u32> {
        (address <= LAST).then_some(WORD_BITS)
    }

    #[inline]
    fn examine(&self, address: Address) -> Word {
        self.memory[usize::from(address & LAST)]
    }

    fn deposit(&mut self, address: Address, word: Word) {
        if address & LAST != 0 {
            self.memory[usize::from(address & LAST)] = word;
        }
    }

    fn set(&mut self, setting: &str) -> Result<(), String> {
        self.try_set(&setting.split_whitespace().collect::<Vec<_>>()).ok_or_else(|| {
            "the Kiev has `overflow stop|skip`, `printer octal|decimal` and `punched ZONE WORDS`"
                .to_owned()
        })
    }

    fn elapsed(&self) -> Duration {
        Duration::from_micros(self.executed.saturating_mul(INSTRUCTION_MICROSECONDS))
    }

    fn instruction(&self) -> String {
        format!("{} ({})", self.instruction, self.instruction.disassemble())
    }

    fn registers(&self) -> String {
        format!("A={:04o} Ц={:04o} P={:04o}", self.modifier, self.loop_limit, self.way_back)
    }

    /// In decimal, the 40 bits are ten digits.
    fn paper(&self, word: Word) -> String {
        if self.prints_decimal {
            format!("{}{:010X}", if is_negative(word) { '-' } else { '+' }, word & MAGNITUDE)
        } else {
            format!("{word:014o}")
        }
    }
}
