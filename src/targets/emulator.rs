//! What every emulator offers to the stepping loop.

use std::ops::ControlFlow;
use std::time::Duration;

/// The number of a cell.
pub type Address = u16;

/// The bits of a cell, at the low end.
pub type Word = u64;

/// Something that an instruction does besides changing registers and memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// A word goes to the printer, and the machine goes on. To a line printer it is the order to
    /// print a line.
    Print(Word),
    /// Likewise, the words of these cells.
    PrintCells {
        first: Address,
        last: Address,
    },
    /// The printer feeds a blank line, and the machine goes on.
    Feed,
    /// A stop instruction.
    Halt,
    Fault(Fault),
}

/// Why a machine cannot go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Overflow,
    DivisionByZero,
    UndefinedOperation,
    /// A tape or a drum cannot do what is asked, for this reason.
    Transfer(&'static str),
}

/// A machine that executes instructions, and knows nothing of the program that they came from.
///
/// The default is the machine as it is switched on, with clear memory.
pub trait Emulator: Default {
    /// The cells are numbered from 0 up to this.
    const CELLS: usize;

    /// Executes one instruction. It is always inlined, since a call costs the inner loop dearly.
    fn step(&mut self) -> ControlFlow<Event>;

    /// The address of the next instruction.
    fn counter(&self) -> Address;

    fn jump(&mut self, address: Address);

    /// The bits that an address holds, if it names a cell.
    fn width(address: Address) -> Option<u32>;

    fn examine(&self, address: Address) -> Word;

    fn deposit(&mut self, address: Address, word: Word);

    /// Sets a switch or mounts a tape. The error says what the machine has.
    fn set(&mut self, setting: &str) -> Result<(), String>;

    /// The time that the real machine would have taken so far.
    fn elapsed(&self) -> Duration;

    /// The instruction last executed, in digits and as a mnemonic.
    fn instruction(&self) -> String;

    /// The registers, for a trace.
    fn registers(&self) -> String;

    /// What the paper shows for the word that has just gone to the printer.
    fn paper(&self, word: Word) -> String;
}
