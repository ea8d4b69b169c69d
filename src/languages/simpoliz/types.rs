//! The types of words, and those that each operation needs and gives.

use super::operation::Operation;
use super::word::Word;

/// The interpreter in `runtime/simpoliz` has a constant for each, with the same number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Integer,
    Real,
    Boolean,
    Address,
    Text,
}

/// The types that a word may have. A zero is in none of them, since it serves for any number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Types(u8);

impl Type {
    pub const NUMBERS: [Self; 3] = [Self::Integer, Self::Real, Self::Boolean];

    /// Of a value that is not zero.
    pub fn of(word: Word) -> Option<Self> {
        match word {
            _ if word.is_zero() => None,
            Word::Integer(_) => Some(Self::Integer),
            Word::Real(_) => Some(Self::Real),
            Word::Boolean(_) => Some(Self::Boolean),
            Word::Address(_) => Some(Self::Address),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        ["integer", "real", "boolean", "address", "string"][self as usize]
    }
}

impl From<Type> for Types {
    fn from(only: Type) -> Self {
        Self(1 << only as u8)
    }
}

impl Types {
    pub fn has(self, one: Type) -> bool {
        self.0 & Self::from(one).0 != 0
    }

    pub fn count(self) -> u32 {
        self.0.count_ones()
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn without(self, one: Type) -> Self {
        Self(self.0 & !Self::from(one).0)
    }
}

impl Operation {
    /// The type of each operand, the deepest first, unless any will do.
    pub fn needs(self) -> &'static [Option<Type>] {
        use Operation::*;
        const I: Option<self::Type> = Some(self::Type::Integer);
        const R: Option<self::Type> = Some(self::Type::Real);
        const B: Option<self::Type> = Some(self::Type::Boolean);
        const A: Option<self::Type> = Some(self::Type::Address);
        match self {
            Add | Subtract | Multiply | Divide => &[R, R],
            RMore | RLess | REqual | RNLess | RNMore | RNEqual => &[R, R],
            RNeg | RAbs | Inverse | RSign | Entier | Sqrt | Sin | Cos | Ln | Exp => &[R],
            IPlus | IMin | IMul | IDiv => &[I, I],
            IMore | ILess | IEqual | INLess | INMore | INEqual => &[I, I],
            INeg | IAbs | ISign | Float1 => &[I],
            Float2 => &[I, None],
            Power => &[R, I],
            Not => &[B],
            Or | And | Ident => &[B, B],
            GoTo | SRead | SPrint => &[A],
            Else => &[B, A],
            Assign => &[A, None],
            Component | Index | RRead | IRead => &[A, I],
            RPrint => &[A, R, I, I],
            IPrint => &[A, I, I],
            Dupl => &[None],
            Transfer => &[None, None],
            Stop | In1 | In2 | Punch | Type => &[],
        }
    }

    /// Of one that computes a value.
    pub fn gives(self) -> Type {
        match self.number() {
            8..=15 => Type::Integer,
            20..=35 => Type::Boolean,
            _ => Type::Real,
        }
    }
}
