//! What operators compute: functions, their operands, and the circuits and memories behind them.

use super::{Slice, VariableId};
use crate::address::program::Label;
use crate::base::diagnostics::Span;
use crate::base::limits;
use crate::languages::phi::bits::Bits;

/// A function of operands. Renamings are expanded.
#[derive(Clone, Debug)]
pub struct Source {
    pub function: Function,
    pub operands: Vec<Operand>,
    pub width: u32,
    /// For a named function, an index into [`super::Model::circuits`].
    pub circuit: Option<usize>,
    /// The `ЧАСТЬ` of that circuit.
    pub part: Option<u32>,
    /// The name that the text calls it by, if that is a renaming.
    pub renaming: Option<String>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Operand {
    Slice(Slice),
    /// It has the width that its context needs.
    Constant(Bits),
}

/// Below, A and B have one width n. A result has it too, unless another is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    /// `A`.
    Copy,
    Not,
    Or,
    And,
    Xor,
    /// `A = B`: `10` if so, and else `01`.
    Equal,
    /// `[A, B]` modulo 2ⁿ; or `[A, B, F]`, which is `A ⊕ B` where the bit F is 1.
    Add,
    /// `[A, B]`, modulo 2ⁿ.
    Subtract,
    /// `[A, B]`: one bit, the carry out of their sum.
    Carry,
    /// `[A, N]`: towards bit 0, filling with zeros. N has at most 32 bits; `[A]` is given an N of 1.
    ShiftLeft,
    ShiftRight,
    /// `[A]`: 2ⁿ bits, of which only bit number A is 1.
    Decode,
    /// `[A]`: `10` for zero, and else `01`.
    IsZero,
    /// `[A, B]` without sign: `100` for less, `010` for equal, `001` for greater.
    Compare,
    /// `[X, Y, …]` of any widths, side by side.
    Join,
    /// `[address]`, of that one of [`super::Model::memories`].
    Read(usize),
    /// `[address, word]`, which also yields the word.
    Write(usize),
    /// That one of [`super::Model::user_functions`].
    User(usize),
}

/// A named function with its number. All the calls that spell it alike share it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Circuit {
    /// The library's main name for it, or the user's.
    pub name: String,
    /// The 2 of `ДЕШИФРАЦИЯ-2`.
    pub number: Option<u32>,
}

#[derive(Clone, Debug)]
pub struct Memory {
    /// `ПАМЯТЬ` or `ПАМЯТЬ-2`.
    pub name: String,
    /// It has a word for every address, and every call gives an address of this width.
    pub address_width: u32,
    pub width: u32,
    /// Addresses and words before the first tick, a later one winning. The rest are zero.
    pub initial: Vec<(u32, Bits)>,
}

/// Called as `П label {argument, …, out}`: whole numbers, then the address for the answer.
/// For an input of several [`cell_widths`], the argument is the address of those cells.
#[derive(Clone, Debug)]
pub struct UserFunction {
    pub name: String,
    /// In [`super::Model::subprograms`].
    pub label: Label,
    pub operand_widths: Vec<u32>,
    pub width: u32,
    /// Its declaration.
    pub span: Span,
}

/// The bits that a cell of an Address program holds, so that a sum with its carry fits the Ural's word.
pub const CELL: u32 = 32;

/// How a code goes to or from a user's function: the bits in each cell, the lowest first.
pub fn cell_widths(width: u32) -> impl ExactSizeIterator<Item = u32> {
    let each = if width <= limits::PHI_CELL_BITS { width } else { CELL };
    (0..width).step_by(each as usize).map(move |shift| each.min(width - shift))
}

impl Source {
    /// The variables that its operands lie in.
    pub fn variables(&self) -> impl Iterator<Item = VariableId> {
        self.operands.iter().filter_map(|operand| match operand {
            Operand::Slice(slice) => Some(slice.variable),
            Operand::Constant(_) => None,
        })
    }
}

impl Operand {
    pub fn width(&self) -> u32 {
        match self {
            Self::Slice(slice) => slice.width,
            Self::Constant(bits) => bits.width(),
        }
    }
}
