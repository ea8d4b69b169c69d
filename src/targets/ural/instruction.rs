//! The instruction word: a modification flag, five bits of operation and twelve of address.

use std::fmt;

use crate::targets::emulator::{Address, Word};
use crate::targets::operations::operations;

/// Added to an address, this names the long cell that starts there.
pub const LONG: Address = 0o4000;

/// The highest address, and the mask of the 11 address bits.
pub const LAST: Address = 0o3777;

operations! {
    /// The 27 operations (Yushchenko, chapter VI §4). The mnemonics are ours.
    u32;
    0o01 Add "add",
    0o02 Load "load",
    0o03 Subtract "sub",
    0o04 SubtractMagnitudes "subabs",
    0o05 AddProduct "addmul",
    0o06 Multiply "mul",
    0o07 Divide "div",
    0o10 CopySign "sign",
    0o11 Shift "shift",
    0o12 And "and",
    0o13 Or "or",
    0o14 Xor "xor",
    0o15 Normalize "norm",
    0o16 Store "store",
    0o17 LoadRegister "loadr",
    0o20 LoadNumber "number",
    0o21 JumpIf "jumpif",
    0o22 Jump "jump",
    0o23 SkipIfKey "key",
    0o24 Repeat "repeat",
    0o25 Loop "loop",
    0o26 AddCyclic "addcyc",
    0o30 Modify "modify",
    0o31 Transfer "transfer",
    0o32 Print "print",
    0o34 Feed "feed",
    0o37 Stop "stop",
}

/// A short word read as an instruction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Instruction(pub u32);

impl Instruction {
    const FLAG: u32 = 1 << 17;
    const FIELD_BITS: u32 = 12;

    pub fn new(flagged: bool, code: u32, field: Address) -> Self {
        Self(if flagged { Self::FLAG } else { 0 } | code << Self::FIELD_BITS | u32::from(field))
    }

    /// Whether the loop register is subtracted from the address.
    #[inline]
    pub fn is_flagged(self) -> bool {
        self.0 & Self::FLAG != 0
    }

    #[inline]
    pub fn code(self) -> u32 {
        (self.0 >> Self::FIELD_BITS) & 0o37
    }

    #[inline]
    pub fn operation(self) -> Option<Operation> {
        Operation::with_code(self.code())
    }

    /// The address with its long flag.
    #[inline]
    pub fn field(self) -> Address {
        self.0 as Address & (LONG | LAST)
    }

    pub fn word(self) -> Word {
        self.0.into()
    }

    /// The instruction as the assembler reads it.
    pub fn disassemble(self) -> String {
        let Some(operation) = self.operation() else {
            return format!("short {:06o}", self.0);
        };
        let flag = if self.is_flagged() { "-" } else { "" };
        format!("{flag}{} {:04o}", operation.mnemonic(), self.field())
    }
}

/// As the book lists it: `02 4100`, or `-01 4200` with the modification flag.
impl fmt::Display for Instruction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let flag = if self.is_flagged() { "-" } else { "" };
        write!(formatter, "{flag}{:02o} {:04o}", self.code(), self.field())
    }
}
