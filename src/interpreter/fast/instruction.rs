//! The instructions of the bytecode.

use crate::address::program::{Function, Operator};
use crate::interpreter::cell::Cell;
use crate::interpreter::code::Bits;

/// A position at the start of the slab: a cell, a slot, an argument, a constant or a work register.
pub type Register = u16;

/// The register that takes the result comes first.
#[derive(Clone, Copy)]
pub enum Instruction {
    /// Gives up: the step has no bytecode.
    Plain,

    Copy(Register, Register),
    Add(Register, [Register; 2]),
    Subtract(Register, [Register; 2]),
    Multiply(Register, [Register; 2]),
    Divide(Register, [Register; 2]),
    Quotient(Register, [Register; 2]),
    Remainder(Register, [Register; 2]),
    /// `a + b × c`.
    AddProduct(Register, [Register; 3]),
    /// `a - b × c`.
    SubtractProduct(Register, [Register; 3]),
    Abs(Register, Register),
    Binary(Register, Operator, [Register; 2]),
    Unary(Register, Function, Register),
    /// A part of a word.
    Extract(Register, Register, Bits),
    /// A word with a new part.
    Insert(Register, [Register; 2], Bits),
    /// The first if the call in hand has bound that slot, or else the second.
    Parameter(Register, [Register; 2]),
    /// How far an element lies from the name of its array. The indices are neighbouring registers.
    Offset {
        to: Register,
        shape: u32,
        indices: Register,
    },

    Load(Register, Register),
    /// From the address that is the sum of the two.
    LoadSum(Register, [Register; 2]),
    LoadRow(Register, Row),
    LoadGrid(Register, Grid),
    /// The value comes first.
    Store(Register, Register),
    StoreSum(Register, [Register; 2]),
    StoreRow(Register, Row),
    StoreGrid(Register, Grid),
    /// Of the cells at two addresses.
    Exchange([Register; 2]),
    Bind(Register, Register),
    /// Adds the second to the first, which may be a slot.
    Increase(Register, Register),

    Go(Jump),
    IfEqual([Register; 2], Jump),
    IfUnequal([Register; 2], Jump),
    IfLess([Register; 2], Jump),
    IfAtMost([Register; 2], Jump),
    IfWithin(Counter, Jump),
    IfPast(Counter, Jump),

    // `Increase`, and at once the jump of the next instruction if it is plain that it will be taken.
    RepeatIfLess(Counter, Jump),
    RepeatIfAtMost(Counter, Jump),
    RepeatIfGreater(Counter, Jump),
    RepeatIfAtLeast(Counter, Jump),
    RepeatIfUnequal(Counter, Jump),
    RepeatIfWithin(Counter, Jump),

    /// Also does the first step of the subprogram, which sends an argument to a cell or a slot.
    CallWith {
        argument: Register,
        to: Register,
        back: u32,
        jump: Jump,
    },
    /// Likewise, with the sum of the two for that argument.
    CallWithSum {
        terms: [Register; 2],
        to: Register,
        back: u32,
        jump: Jump,
    },
    Call {
        back: u32,
        jump: Jump,
    },
    // These find their target as they run, and so carry their own mileage instead of a toll.
    Return {
        mileage: i32,
    },
    GoTo {
        label: Register,
        from: u32,
        mileage: i32,
    },
    CallTo {
        label: Register,
        arguments: u32,
        back: u32,
        mileage: i32,
    },
    Switch {
        step: u32,
        mileage: i32,
    },
}

/// Until the code is linked, it holds the number of a landing and the mileage at the jump.
#[derive(Clone, Copy)]
pub struct Jump {
    pub to: u32,
    /// The fuel that it takes, which is negative for most jumps forward.
    pub toll: i32,
}

#[derive(Clone, Copy)]
pub struct Counter {
    pub element: Register,
    pub step: Register,
    pub last: Register,
}

/// An element of an array that lies in the slab, by one index.
#[derive(Clone, Copy)]
pub struct Row {
    pub index: Register,
    pub start: u32,
    pub length: u32,
    /// The index of the cell at `start`.
    pub first: i32,
}

/// As [`Row`], by two indices, of which the second runs through neighbouring cells.
#[derive(Clone, Copy)]
pub struct Grid {
    pub indices: [Register; 2],
    pub start: u32,
    pub lengths: [u32; 2],
    pub firsts: [i16; 2],
}

impl Row {
    #[inline(always)]
    pub fn position(&self, slab: &[Cell]) -> Option<usize> {
        Some(self.start as usize + from_zero(slab, self.index, self.first.into(), self.length)?)
    }
}

impl Grid {
    #[inline(always)]
    pub fn position(&self, slab: &[Cell]) -> Option<usize> {
        let outer = from_zero(slab, self.indices[0], self.firsts[0].into(), self.lengths[0])?;
        let inner = from_zero(slab, self.indices[1], self.firsts[1].into(), self.lengths[1])?;
        Some(self.start as usize + outer * self.lengths[1] as usize + inner)
    }
}

#[inline(always)]
fn from_zero(slab: &[Cell], index: Register, first: i64, length: u32) -> Option<usize> {
    let Cell { bits, tag } = slab[usize::from(index)];
    // Any tag but that of a whole number makes the index too large.
    let index = bits.wrapping_sub(first) as u64 | u64::from(tag) << u32::BITS;
    (index < length.into()).then_some(index as usize)
}

impl Instruction {
    /// The jump of an instruction that is not yet linked.
    pub fn jump_mut(&mut self) -> Option<&mut Jump> {
        match self {
            Self::Go(jump)
            | Self::IfEqual(_, jump)
            | Self::IfUnequal(_, jump)
            | Self::IfLess(_, jump)
            | Self::IfAtMost(_, jump)
            | Self::IfWithin(_, jump)
            | Self::IfPast(_, jump)
            | Self::Call { jump, .. }
            | Self::CallWith { jump, .. }
            | Self::CallWithSum { jump, .. } => Some(jump),
            _ => None,
        }
    }
}
