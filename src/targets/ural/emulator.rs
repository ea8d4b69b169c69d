//! The Ural-1, an instruction at a time (Yushchenko, chapter VI §§1–5).
//!
//! The manual's page on the Ural lists what the book leaves open, and what we chose there.

use std::ops::ControlFlow::{self, Break, Continue};
use std::time::Duration;

use super::instruction::{Instruction, LAST, LONG, Operation};
use super::tapes::Tapes;
use super::word::{HALF, HALF_BITS, MAGNITUDE, SIGN, Sum, is_negative, signed};
use crate::targets::emulator::{Address, Emulator, Event, Fault, Word};
use crate::targets::octal;

const CELLS: usize = LAST as usize + 1;

/// Most operations take one beat, normalising takes two and division four.
const BEAT_MILLISECONDS: u64 = 10;

/// What the switches T₁ and T₂ make of an overflow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnOverflow {
    /// T₁ on.
    Ignore,
    /// T₂ on.
    Stop,
    /// Both off.
    Skip,
}

#[derive(Clone, Debug)]
pub struct Ural {
    drum: [u32; CELLS],
    /// S.
    sum: Sum,
    /// r.
    register: Word,
    /// C.
    counter: Address,
    /// K.
    instruction: Instruction,
    /// What operation 30 adds to the next instruction.
    pub addend: u32,
    /// u, and what operation 24 takes from it.
    pub loop_register: Address,
    loop_step: Address,
    /// ω.
    condition: bool,
    /// φ.
    overflow: bool,
    pub on_overflow: OnOverflow,
    pub keys: [bool; 8],
    pub prints_decimal: bool,
    pub tapes: Tapes,
    beats: u64,
}

impl Default for Ural {
    fn default() -> Self {
        Self {
            drum: [0; CELLS],
            sum: Sum::default(),
            register: 0,
            counter: 0,
            instruction: Instruction::default(),
            addend: 0,
            loop_register: 0,
            loop_step: 1,
            condition: false,
            overflow: false,
            on_overflow: OnOverflow::Stop,
            keys: [false; 8],
            prints_decimal: false,
            tapes: Tapes::default(),
            beats: 0,
        }
    }
}

impl Ural {
    #[inline]
    fn short(&self, address: Address) -> Word {
        self.drum[usize::from(address & LAST)].into()
    }

    /// A short cell fills the high half. An odd cell under the long flag fills the low half.
    #[inline]
    fn read(&self, address: Address) -> Word {
        match (address & LONG != 0, address & 1) {
            (false, _) => self.short(address) << HALF_BITS,
            (true, 0) => self.short(address) << HALF_BITS | self.short(address | 1),
            (true, _) => self.short(address),
        }
    }

    #[inline]
    fn write(&mut self, address: Address, word: Word) {
        let (high, low) = ((word >> HALF_BITS) as u32, (word & HALF) as u32);
        let cell = usize::from(address & LAST);
        match (address & LONG != 0, address & 1) {
            (false, _) => self.drum[cell] = high,
            (true, 0) => (self.drum[cell], self.drum[cell | 1]) = (high, low),
            (true, _) => self.drum[cell] = low,
        }
    }

    /// The word at the counter, which moves on.
    #[inline]
    fn next_word(&mut self) -> u32 {
        let word = self.short(self.counter) as u32;
        self.jump(self.counter + 1);
        word
    }

    /// The address field, less the loop register if the instruction is flagged.
    #[inline]
    fn address(&self) -> Address {
        let offset = if self.instruction.is_flagged() { self.loop_register } else { 0 };
        self.instruction.field().wrapping_sub(offset) & (LONG | LAST)
    }

    #[inline(always)]
    fn execute(&mut self, operation: Operation, address: Address) -> ControlFlow<Event> {
        match operation {
            Operation::Add => self.add(self.sum, self.read(address))?,
            Operation::Subtract => self.add(self.sum, self.read(address) ^ SIGN)?,
            Operation::SubtractMagnitudes => {
                self.add(self.sum.with_sign(false), self.read(address) | SIGN)?;
            }
            Operation::AddProduct => {
                let product = Sum::load(self.register).times(self.read(address));
                self.settle(self.sum.plus(product), 0, Fault::Overflow)?;
            }
            Operation::Multiply => {
                self.settle(self.sum.times(self.read(address)), 0, Fault::Overflow)?;
            }
            Operation::Divide => self.divide(self.read(address))?,
            Operation::AddCyclic => {
                self.register = self.read(address);
                self.sum = self.sum.plus(Sum::load(self.register));
                self.condition = self.sum.is_negative();
            }
            Operation::Load => self.load(Sum::load(self.read(address))),
            Operation::LoadNumber => {
                self.load(Sum::short(address & LONG != 0, (address & LAST).into()));
            }
            Operation::CopySign => self.load(self.sum.with_sign(is_negative(self.read(address)))),
            Operation::Shift => {
                let word = self.sum.shift(self.register);
                (self.sum, self.register, self.condition) = (Sum::load(word), 0, word == 0);
            }
            Operation::And => self.condition = self.combine(address, |s, m| s & m) == 0,
            Operation::Or => self.condition = self.combine(address, |s, m| s | m) == 0,
            Operation::Xor => self.condition = self.combine(address, |s, m| s ^ m) != 0,
            Operation::Normalize => self.normalize(address),
            Operation::Store => {
                self.write(address, self.sum.store());
                self.condition = self.sum.is_negative();
            }
            Operation::LoadRegister => {
                self.register = self.read(address);
                self.condition = self.register & MAGNITUDE == 0;
            }
            Operation::JumpIf if self.condition => self.jump(address),
            Operation::Jump => self.jump(address),
            Operation::SkipIfKey if self.keys.get(usize::from(address)) == Some(&true) => {
                self.jump(self.counter + 1);
            }
            Operation::Repeat if self.loop_register != 0 => {
                self.loop_register = self.loop_register.wrapping_sub(self.loop_step) & LAST;
                self.jump(address);
            }
            Operation::JumpIf | Operation::SkipIfKey | Operation::Repeat => {}
            Operation::Loop => {
                self.loop_register = address & LAST;
                self.loop_step = if address & LONG != 0 { 2 } else { 1 };
            }
            Operation::Modify => self.addend = self.short(address) as u32,
            Operation::Transfer => self.transfer(address)?,
            Operation::Print => return Break(Event::Print(self.sum.store())),
            Operation::Feed => return Break(Event::Feed),
            Operation::Stop => {
                self.sum = Sum::load(self.read(address));
                return Break(Event::Halt);
            }
        }
        Continue(())
    }

    #[inline]
    fn load(&mut self, sum: Sum) {
        (self.sum, self.register, self.condition) = (sum, sum.store(), sum.is_negative());
    }

    /// The register keeps the second term, with the sign of the result.
    #[inline]
    fn add(&mut self, first: Sum, second: Word) -> ControlFlow<Event> {
        let sum = first.plus(Sum::load(second));
        self.settle(sum, signed(sum.is_negative(), second & MAGNITUDE), Fault::Overflow)
    }

    fn divide(&mut self, divisor: Word) -> ControlFlow<Event> {
        self.beats += 3;
        let fault = if divisor & MAGNITUDE == 0 { Fault::DivisionByZero } else { Fault::Overflow };
        self.settle(self.sum.over(divisor), 0, fault)
    }

    /// Ends an arithmetic operation. `fault` is what an overflow means here.
    #[inline]
    fn settle(&mut self, sum: Sum, register: Word, fault: Fault) -> ControlFlow<Event> {
        (self.sum, self.register) = (sum, register);
        (self.condition, self.overflow) = (sum.is_negative(), sum.has_overflowed());
        match (self.overflow, self.on_overflow) {
            (true, OnOverflow::Stop) => return Break(Event::Fault(fault)),
            (true, OnOverflow::Skip) => self.jump(self.counter + 1),
            _ => {}
        }
        Continue(())
    }

    /// A logical operation, for which an odd cell is a low half with or without the long flag.
    #[inline]
    fn combine(&mut self, address: Address, operation: impl Fn(Word, Word) -> Word) -> Word {
        let operand = self.read(if address & 1 == 1 { address | LONG } else { address });
        self.register = operation(self.sum.store(), operand);
        self.sum = Sum::load(self.register);
        self.register
    }

    fn normalize(&mut self, address: Address) {
        self.beats += 1;
        let (mantissa, exponent) = self.sum.normalize();
        self.write(address, mantissa);
        (self.sum, self.condition) = (exponent, mantissa & MAGNITUDE == 0);
    }

    #[cold]
    fn transfer(&mut self, first: Address) -> ControlFlow<Event> {
        let (order, last) = (Instruction(self.next_word()), Instruction(self.next_word()));
        match self.tapes.transfer(&mut self.drum, first, order, last) {
            Ok(()) => Continue(()),
            Err(fault) => Break(Event::Fault(fault)),
        }
    }

    fn try_set(&mut self, setting: &[&str]) -> Option<()> {
        let shorts = |words: &[&str]| -> Option<Vec<u32>> {
            words.iter().map(|word| octal(word).filter(|&bits| bits <= HALF as u32)).collect()
        };
        match setting {
            ["overflow", "ignore"] => self.on_overflow = OnOverflow::Ignore,
            ["overflow", "stop"] => self.on_overflow = OnOverflow::Stop,
            ["overflow", "skip"] => self.on_overflow = OnOverflow::Skip,
            ["printer", "octal"] => self.prints_decimal = false,
            ["printer", "decimal"] => self.prints_decimal = true,
            ["key", key] => *self.keys.get_mut(octal::<usize>(key).filter(|&key| key > 0)?)? = true,
            ["punched", zone, words @ ..] => {
                self.tapes.punched.write(octal(zone)?, shorts(words)?).ok()?;
            }
            ["magnetic", zone, words @ ..] => {
                self.tapes.magnetic.write(octal(zone)?, shorts(words)?).ok()?;
            }
            _ => return None,
        }
        Some(())
    }
}

impl Emulator for Ural {
    const CELLS: usize = CELLS;

    #[inline(always)]
    fn step(&mut self) -> ControlFlow<Event> {
        let word = self.next_word() + std::mem::take(&mut self.addend);
        self.instruction = Instruction(word & HALF as u32);
        self.beats += 1;
        match self.instruction.operation() {
            Some(operation) => self.execute(operation, self.address()),
            None => Break(Event::Fault(Fault::UndefinedOperation)),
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
        let is_long = address & !LAST == LONG && address.is_multiple_of(2);
        (address <= LAST).then_some(HALF_BITS).or(is_long.then_some(2 * HALF_BITS))
    }

    fn examine(&self, address: Address) -> Word {
        if address <= LAST { self.short(address) } else { self.read(address) }
    }

    fn deposit(&mut self, address: Address, word: Word) {
        self.write(address, if address <= LAST { word << HALF_BITS } else { word });
    }

    fn set(&mut self, setting: &str) -> Result<(), String> {
        self.try_set(&setting.split_whitespace().collect::<Vec<_>>()).ok_or_else(|| {
            "the Ural has `overflow stop|skip|ignore`, `printer octal|decimal`, `key 1` to `key 7`, \
             `punched ZONE WORDS` and `magnetic ZONE WORDS`"
                .to_owned()
        })
    }

    fn elapsed(&self) -> Duration {
        Duration::from_millis(self.beats.saturating_mul(BEAT_MILLISECONDS))
    }

    fn instruction(&self) -> String {
        format!("{} ({})", self.instruction, self.instruction.disassemble())
    }

    fn registers(&self) -> String {
        let (sum, register, count) = (self.sum.bits(), self.register, self.loop_register);
        let (condition, overflow) = (u8::from(self.condition), u8::from(self.overflow));
        format!("S={sum:013o} r={register:012o} u={count:04o} ω={condition} φ={overflow}")
    }

    /// In decimal, the 35 bits are eight digits and the top three bits of a ninth.
    fn paper(&self, word: Word) -> String {
        if self.prints_decimal {
            format!("{}{:09X}", if is_negative(word) { '-' } else { '+' }, (word & MAGNITUDE) << 1)
        } else {
            format!("{word:012o}")
        }
    }
}
