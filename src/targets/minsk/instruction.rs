//! The instruction word, `±oo mm xxxx yyyy`: a signed operation code, the banks of the two
//! addresses, an index cell, and the addresses x and y.

use std::fmt;

use super::word::is_negative;
use crate::targets::emulator::{Address, Word};
use crate::targets::operations::operations;

pub const FIELD_BITS: u32 = 12;

/// The highest address in a bank, and the mask of an address field.
pub const LAST: Address = 0o7777;

/// Added to an address, this names the second bank of the Minsk-22.
pub const BANK: Address = 0o10000;

/// The highest index cell.
pub const LAST_INDEX: Address = 0o17;

/// An index cell holds the count of a loop from this bit up, above what it adds to x and y.
pub const COUNT_SHIFT: u32 = 2 * FIELD_BITS;

const CODE_SHIFT: u32 = 30;
const X_BANK_SHIFT: u32 = 29;
const Y_BANK_SHIFT: u32 = 28;

operations! {
    /// Each has the value of its first code, where 100 stands for the minus. The mnemonics
    /// are ours.
    u8;
    0o000 Nothing "nothing",
    0o004..=0o007 Xor "xor",
    0o010..=0o013 Add "add",
    0o014..=0o017 AddReals "fadd",
    0o020..=0o023 Subtract "sub",
    0o024..=0o027 SubtractReals "fsub",
    0o030..=0o033 Multiply "mul",
    0o034..=0o037 MultiplyReals "fmul",
    0o040..=0o043 Divide "div",
    0o044..=0o047 DivideReals "fdiv",
    0o050..=0o053 SubtractMagnitudes "subabs",
    0o054..=0o057 SubtractRealMagnitudes "fsubabs",
    0o060..=0o063 ShiftWord "shiftall",
    0o064..=0o067 Shift "shift",
    0o070..=0o073 And "and",
    0o074..=0o077 Or "or",
    0o100 Stop "stop",
    0o110 Move "move",
    0o111 MoveNegated "neg",
    0o112 MoveMagnitude "abs",
    0o114 MultiplySign "sign",
    0o116 CopyExponent "exp",
    0o120 Loop "loop",
    0o130 Jump "jump",
    0o131 Call "call",
    0o132 JumpBySign "ifplus",
    0o133 JumpByOverflow "ifnoover",
    0o134 JumpByZero "ifnonzero",
    0o135 JumpByKey "ifkey",
    0o162 Print "print",
    0o170 MultiplyLow "mullow",
    0o171 Remainder "mod",
    0o172 AddExponents "addexp",
    0o173 SubtractExponents "subexp",
    0o174 AddCyclic "addcyc",
    0o175 Normalize "norm",
    0o176 CountOnes "ones",
}

impl Operation {
    /// Whether it has four codes, one for each [`Form`].
    pub fn has_forms(self) -> bool {
        (Self::Xor as u8..=Self::Or as u8).contains(&(self as u8))
    }
}

/// Where an arithmetic or logical operation finds its left operand and leaves its result. The
/// right operand is at x, and the accumulator always gets the result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Form {
    /// The left operand is the accumulator, and not the word at y.
    pub chained: bool,
    /// The result goes to y too.
    pub stored: bool,
}

/// A word read as an instruction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Instruction(pub Word);

impl Instruction {
    /// An operation without forms takes the default one. The addresses may be in either bank.
    pub fn new(operation: Operation, form: Form, [x, y, index]: [Address; 3]) -> Self {
        let code = operation as Word | Word::from(form.chained) << 1 | Word::from(form.stored);
        let banks = Word::from(x / BANK) << X_BANK_SHIFT | Word::from(y / BANK) << Y_BANK_SHIFT;
        let fields = Word::from(x & LAST) << FIELD_BITS | Word::from(y & LAST);
        Self(code << CODE_SHIFT | banks | Word::from(index) << COUNT_SHIFT | fields)
    }

    /// Seven bits, of which the top one is the sign.
    #[inline]
    pub fn code(self) -> u8 {
        (self.0 >> CODE_SHIFT) as u8 & 0o177
    }

    #[inline]
    pub fn operation(self) -> Option<Operation> {
        Operation::with_code(self.code())
    }

    /// Whether the code is that of a device or a mode which the machine has and we do not.
    pub fn is_unsupported(self) -> bool {
        matches!(
            self.code(),
            0o103..=0o107 | 0o113 | 0o115 | 0o117 | 0o136..=0o147 | 0o150..=0o154 | 0o160 | 0o161 | 0o163
        )
    }

    /// It means something only where the operation [has forms](Operation::has_forms).
    #[inline]
    pub fn form(self) -> Form {
        Form { chained: self.code() & 2 != 0, stored: self.code() & 1 != 0 }
    }

    /// The two digits that hold the banks and the index cell. Most instructions have 0 here.
    #[inline]
    pub fn modifiers(self) -> Word {
        (self.0 >> COUNT_SHIFT) & 0o77
    }

    #[inline]
    pub fn names_second_bank(self) -> bool {
        self.0 & (1 << X_BANK_SHIFT | 1 << Y_BANK_SHIFT) != 0
    }

    /// The index cell, or 0 for none.
    #[inline]
    pub fn index(self) -> Address {
        (self.0 >> COUNT_SHIFT) as Address & LAST_INDEX
    }

    /// With its bank.
    #[inline]
    pub fn x(self) -> Address {
        self.address(X_BANK_SHIFT, FIELD_BITS)
    }

    /// With its bank.
    #[inline]
    pub fn y(self) -> Address {
        self.address(Y_BANK_SHIFT, 0)
    }

    #[inline]
    fn address(self, bank_shift: u32, shift: u32) -> Address {
        (((self.0 >> bank_shift) as Address & 1) * BANK) | ((self.0 >> shift) as Address & LAST)
    }

    /// x and y, each moved within its bank by the same field of `offsets`.
    #[inline]
    pub fn moved_by(self, offsets: Word) -> (Address, Address) {
        let moved = |address: Address, by: Word| {
            (address & BANK) | (address.wrapping_add(by as Address) & LAST)
        };
        (moved(self.x(), offsets >> FIELD_BITS), moved(self.y(), offsets))
    }
}

/// As programs are listed: `+11 00 1000 1002`.
impl fmt::Display for Instruction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if is_negative(self.0) { '-' } else { '+' };
        let (code, modifiers) = (self.code() & 0o77, self.modifiers());
        let (x, y) = (self.x() & LAST, self.y() & LAST);
        write!(formatter, "{sign}{code:02o} {modifiers:02o} {x:04o} {y:04o}")
    }
}
