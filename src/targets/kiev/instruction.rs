//! The instruction word: five bits of operation, and three fields of a flag and an address each.

use std::fmt;

use crate::targets::emulator::{Address, Word};
use crate::targets::operations::operations;

/// In a field, this has the modifier added to the address.
pub const FLAG: Address = 0o4000;

/// The highest address, and the mask of the 11 address bits.
pub const LAST: Address = 0o3777;

/// The last cell of RAM, and the mask of the modifier's 10 bits.
pub const LAST_IN_RAM: Address = 0o1777;

pub const FIELD_BITS: u32 = 12;

/// How far each field lies from the low end.
pub const FIELD_SHIFTS: [u32; 3] = [2 * FIELD_BITS, FIELD_BITS, 0];

const CODE_SHIFT: u32 = 3 * FIELD_BITS;

operations! {
    /// The 30 operations (Glushkov and Yushchenko, 1962). The mnemonics are ours.
    Word;
    0o00 Nothing "nop",
    0o01 Add "add",
    0o02 Subtract "sub",
    0o03 AddToMagnitude "addmag",
    0o04 JumpIfAtMost "jumple",
    0o05 JumpIfMagnitudeAtMost "jumpabs",
    0o06 SubtractMagnitudes "subabs",
    0o07 AddCyclic "addcyc",
    0o10 Multiply "mul",
    0o11 MultiplyRounded "mulr",
    0o12 Divide "div",
    0o13 Shift "shift",
    0o14 Or "or",
    0o15 And "and",
    0o16 JumpIfSame "jumpeq",
    0o17 Equivalence "equiv",
    0o20 ReadNumbers "readdec",
    0o21 ReadWords "read",
    0o22 Print "print",
    0o23 WriteDrum "todrum",
    0o24 ReadDrum "fromdrum",
    0o25 PrepareDrum "seek",
    0o26 Loop "loop",
    0o27 Repeat "repeat",
    0o30 CallIfNegative "call",
    0o31 JumpOnSign "jumpsign",
    0o32 Return "return",
    0o33 Stop "stop",
    0o34 Fetch "fetch",
    0o35 Normalize "norm",
}

/// A word read as an instruction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Instruction(pub Word);

impl Instruction {
    pub fn new(operation: Operation, fields: [Address; 3]) -> Self {
        let fields = fields.iter().zip(FIELD_SHIFTS).map(|(&field, at)| Word::from(field) << at);
        Self((operation as Word) << CODE_SHIFT | fields.sum::<Word>())
    }

    #[inline]
    pub fn code(self) -> Word {
        self.0 >> CODE_SHIFT
    }

    #[inline]
    pub fn operation(self) -> Option<Operation> {
        Operation::with_code(self.code())
    }

    /// The addresses with their flags.
    #[inline]
    pub fn fields(self) -> [Address; 3] {
        let field = |index: usize| (self.0 >> FIELD_SHIFTS[index]) as Address & (FLAG | LAST);
        [field(0), field(1), field(2)]
    }

    /// The instruction as the assembler reads it.
    pub fn disassemble(self) -> String {
        match (self.operation(), self.fields()) {
            (None, _) => format!("word {:014o}", self.0),
            (Some(operation), [0, 0, 0]) => operation.mnemonic().to_owned(),
            (Some(Operation::Add), [from, 0, to]) => format!("move {from:04o} {to:04o}"),
            (Some(Operation::JumpIfMagnitudeAtMost), [0, 0, to]) => format!("jump {to:04o}"),
            (Some(operation), [first, second, third]) => {
                format!("{} {first:04o} {second:04o} {third:04o}", operation.mnemonic())
            }
        }
    }
}

/// As the machine's listings have it: `01 0002 0003 0004`.
impl fmt::Display for Instruction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [first, second, third] = self.fields();
        write!(formatter, "{:02o} {first:04o} {second:04o} {third:04o}", self.code())
    }
}
