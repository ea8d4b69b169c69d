//! The interpreter of INPOLIZ: it fetches a syllable, advances, and executes it.

mod arithmetic;
mod devices;
mod fault;
mod memory;
mod print;
mod stack;
mod tape;

use std::io::Write;

pub use self::print::WIDEST;

use self::devices::Devices;
use self::fault::Fault;
use self::memory::Memory;
use super::object::Object;
use super::operation::Operation;
use super::profile::Profile;
use super::word::{Address, Word};
use crate::base::console::{Console, Failure, Statistics};

/// Steps between two looks at the console.
const SLICE: u64 = 1 << 16;

/// How a run ends well.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The next run goes on after it.
    Stop,
    End,
}

pub struct Machine<'a> {
    object: &'a Object,
    profile: Profile,
    memory: Memory<'a>,
    stack: Vec<Word>,
    /// The syllable to fetch.
    next: usize,
    steps: u64,
    devices: Devices<'a>,
}

/// What the syllable just executed asks for.
enum Sequel {
    Next,
    Jump(usize),
    /// It needs the console, which the inner loop does without.
    Outside(Operation),
}

impl<'a> Machine<'a> {
    /// `presets` are the variables that do not start at zero.
    pub fn new(
        object: &'a Object,
        presets: &[(Address, Word)],
        first_tape: Option<&'a str>,
    ) -> Self {
        let (mut memory, mut devices) = (Memory::load(object), Devices::default());
        for &(address, word) in presets {
            memory.store(address, word).expect("a variable lies in the memory");
        }
        devices.first_tape = first_tape.map(str::as_bytes);
        let profile = object.profile;
        Self { object, profile, memory, stack: Vec::new(), next: 0, steps: 0, devices }
    }

    /// Without this, what is punched goes among what is typed.
    pub fn set_punch(&mut self, punch: &'a mut dyn Write) {
        self.devices.punch = Some(punch);
    }

    pub fn cell(&self, name: &str, element: usize) -> Option<Word> {
        let name = self.object.find(name).filter(|name| element < name.cells())?;
        self.memory.load_word(Address::of(name.address.index() + element)).ok()
    }

    /// The contents of a name, as `--set` takes them.
    pub fn describe(&self, name: &str) -> Option<String> {
        let name = self.object.find(name)?;
        let words = self.memory.words[name.address.index()..][..name.cells()].iter();
        let values: Vec<_> = words.map(|&word| self.object.show(word)).collect();
        Some(format!("{} = {}", name.spelling, values.join(", ")))
    }

    /// Whether something has been typed since the last carriage return.
    pub fn is_inside_line(&self) -> bool {
        self.devices.is_inside_line
    }

    pub fn statistics(&self) -> Statistics {
        Statistics { steps: self.steps, ..Statistics::default() }
    }

    pub fn run(&mut self, console: &mut Console) -> Result<Halt, Failure> {
        let limit = console.limit.unwrap_or(u64::MAX);
        while self.next < self.object.syllables.len() {
            let (first, span) = (self.next, self.object.spans[self.next]);
            console.allow_step(self.steps, span)?;
            let syllable = self.memory.words[first];
            let most = if console.trace.is_some() { 1 } else { SLICE.min(limit - self.steps) };
            let outside = self.take(most).map_err(|fault| self.explain(fault))?;
            if let Some(operation) = outside.filter(|&operation| operation != Operation::Stop) {
                self.transfer(operation, console).map_err(|fault| self.explain(fault))?;
            }
            if let Some(trace) = &mut console.trace {
                writeln!(trace, "{}", self.trace_line(first, syllable))?;
            }
            if outside == Some(Operation::Stop) {
                return Ok(Halt::Stop);
            }
        }
        Ok(Halt::End)
    }

    /// Executes up to `most` syllables. Returns at an operation that is left to the caller.
    fn take(&mut self, most: u64) -> Result<Option<Operation>, Fault> {
        let (mut next, mut left, end) = (self.next, most, self.object.syllables.len());
        let mut result = Ok(None);
        while left > 0 && next < end {
            let syllable = self.memory.words[next];
            (next, left) = (next + 1, left - 1);
            match self.execute(syllable) {
                Ok(Sequel::Next) => continue,
                Ok(Sequel::Jump(target)) => {
                    next = target;
                    continue;
                }
                Ok(Sequel::Outside(operation)) => result = Ok(Some(operation)),
                Err(fault) => result = Err(fault),
            }
            break;
        }
        self.next = next;
        self.steps += most - left;
        result
    }

    #[inline(always)]
    fn execute(&mut self, mut word: Word) -> Result<Sequel, Fault> {
        if let Word::Reference(address) = word {
            word = self.memory.follow(address)?;
        }
        match word {
            Word::Operation(operation) => self.operate(operation),
            value => self.push(value).map(|()| Sequel::Next),
        }
    }

    #[inline(always)]
    fn operate(&mut self, operation: Operation) -> Result<Sequel, Fault> {
        use Operation::*;
        let depth = self.stack.len();
        if depth < operation.effect().0 {
            return Err(Fault::underflow(operation, depth));
        }
        match operation {
            GoTo => {
                let target = self.pop_address(operation)?;
                return self.jump(target);
            }
            Else => {
                let target = self.pop_address(operation)?;
                if !self.pop_boolean(operation)? {
                    return self.jump(target);
                }
            }
            Assign => {
                let value = self.pop();
                let address = self.pop_address(operation)?;
                self.memory.store(address, value)?;
            }
            Component | Index => {
                let cells = self.pop_integer(operation)?;
                let address = self.pop_address(operation)?;
                let address = self.memory.offset(address, cells)?;
                let is_address = operation == Index;
                let word = if is_address {
                    Word::Address(address)
                } else {
                    self.memory.load_word(address)?
                };
                self.stack.push(word);
            }
            Dupl => self.push(self.stack[depth - 1])?,
            Transfer => self.stack.swap(depth - 1, depth - 2),
            Stop | In1 | In2 | Punch | Type | RRead | IRead | SRead | RPrint | IPrint | SPrint => {
                return Ok(Sequel::Outside(operation));
            }
            _ => self.compute(operation)?,
        }
        Ok(Sequel::Next)
    }

    #[inline(always)]
    fn jump(&self, target: Address) -> Result<Sequel, Fault> {
        match target.index() <= self.object.syllables.len() {
            true => Ok(Sequel::Jump(target.index())),
            false => Err(Fault::jump(self.object, target)),
        }
    }

    /// Blames the syllable that was fetched last.
    fn explain(&self, fault: Fault) -> Failure {
        fault.at(self.object.spans[self.next - 1], self.steps)
    }

    /// The step, the syllable, and then the depth and the contents of the stack after it.
    fn trace_line(&self, index: usize, syllable: Word) -> String {
        const SHOWN: usize = 12;
        let label = self.object.names_at(Address::of(index)).last();
        let label = label.map(|label| format!("{}...", label.spelling)).unwrap_or_default();
        let (steps, syllable, depth) = (self.steps, self.object.show(syllable), self.stack.len());
        let hidden = if depth > SHOWN { " …" } else { "" };
        let top = self.stack[depth.saturating_sub(SHOWN)..].iter();
        let top: String = top.map(|&word| format!(" {}", self.object.show(word))).collect();
        format!("{steps:>6}  {label:<9} {syllable:<10} depth {depth}:{hidden}{top}")
    }
}
