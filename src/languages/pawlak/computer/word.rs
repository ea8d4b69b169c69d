//! An instruction as a number: a digit for the prime, two for the operation, six for the address.

use std::fmt;

use crate::languages::pawlak::Value;

/// The cells that an address can reach.
pub const CELLS: usize = 1_000_000;
const PRIME: usize = 100 * CELLS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Execute,
    Load,
    Store,
    Add,
    Subtract,
    Multiply,
    LoadQ,
    Divide,
    Input,
    Jump,
    JumpUnlessPositive,
    Increment,
    Decrement,
    Clear,
    /// This and the next are ours: the book's computer can neither print nor stop.
    Print,
    Halt,
}

/// In the order of their codes.
const MNEMONICS: [(Operation, &str); 16] = [
    (Operation::Execute, "R"),
    (Operation::Load, "C"),
    (Operation::Store, "P"),
    (Operation::Add, "D"),
    (Operation::Subtract, "E"),
    (Operation::Multiply, "M"),
    (Operation::LoadQ, "U"),
    (Operation::Divide, "Q"),
    (Operation::Input, "V"),
    (Operation::Jump, "S"),
    (Operation::JumpUnlessPositive, "S?"),
    (Operation::Increment, "N"),
    (Operation::Decrement, "I"),
    (Operation::Clear, "O"),
    (Operation::Print, "W"),
    (Operation::Halt, "H"),
];

impl Operation {
    pub fn named(mnemonic: &str) -> Option<Self> {
        MNEMONICS.iter().find(|(_, name)| *name == mnemonic).map(|&(operation, _)| operation)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction {
    pub operation: Operation,
    pub address: usize,
    /// Whether the cell at `address` holds the true address.
    pub is_primed: bool,
}

impl Instruction {
    pub fn decode(word: &Value) -> Option<Self> {
        let word = usize::try_from(word.as_whole()?).ok().filter(|&word| word < 2 * PRIME)?;
        let (operation, _) = *MNEMONICS.get(word % PRIME / CELLS)?;
        Some(Self { operation, address: word % CELLS, is_primed: word >= PRIME })
    }

    pub fn encode(self) -> Value {
        let word =
            usize::from(self.is_primed) * PRIME + self.operation as usize * CELLS + self.address;
        Value::from(word as i64)
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (letter, condition) = MNEMONICS[self.operation as usize].1.split_at(1);
        let prime = if self.is_primed { "'" } else { "" };
        write!(formatter, "{letter}({}){prime}{condition}", self.address)
    }
}
