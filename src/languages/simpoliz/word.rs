//! What a cell or a place on the stack holds, and where the cells lie.

use super::operation::Operation;

/// A word, taken apart once so that no step has to divide by 3.
///
/// The Setun kept no types. We do, so that a mismatch is an error and not a wrong answer.
#[derive(Clone, Copy, Debug, PartialEq)]
// A full-width tag leaves no padding, which would be copied a few bytes at a time.
#[repr(u64)]
pub enum Word {
    Integer(i64),
    Real(f64),
    Boolean(bool),
    Address(Address),
    Operation(Operation),
    Reference(Address),
    /// Six codes of the string that starts there.
    Text(Address),
    /// The place of `END`, which holds no syllable.
    End,
}

impl Word {
    pub const ZERO: Self = Self::Integer(0);

    /// A word of zero trits is of every type but that of an address.
    pub fn is_zero(self) -> bool {
        matches!(self, Self::Integer(0) | Self::Boolean(false) | Self::Real(0.0))
    }

    #[inline]
    pub fn integer(self) -> Option<i64> {
        match self {
            Self::Integer(integer) => Some(integer),
            other => other.is_zero().then_some(0),
        }
    }

    #[inline]
    pub fn real(self) -> Option<f64> {
        match self {
            Self::Real(real) => Some(real),
            other => other.is_zero().then_some(0.0),
        }
    }

    #[inline]
    pub fn boolean(self) -> Option<bool> {
        match self {
            Self::Boolean(boolean) => Some(boolean),
            other => other.is_zero().then_some(false),
        }
    }

    #[inline]
    pub fn address(self) -> Option<Address> {
        if let Self::Address(address) = self { Some(address) } else { None }
    }
}

/// The number of a word: the syllables come first, from 0, and then the variables.
///
/// `INDEX` may form one that lies outside the memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(pub i64);

impl Address {
    pub fn of(index: usize) -> Self {
        Self(index as i64)
    }

    /// A negative address gives an index past any memory.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// How words fill long cells: syllables two to a cell, and all else one.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub syllables: usize,
    /// With those of the syllables.
    pub words: usize,
}

impl Layout {
    pub fn new(syllables: usize) -> Self {
        Self { syllables, words: (syllables + 1).next_multiple_of(2) }
    }

    /// The first variable, which starts the cell after that of `END`.
    pub fn data(self) -> Address {
        Address::of(Self::new(self.syllables).words)
    }

    pub fn cells(self) -> usize {
        self.words - self.data().index() / 2
    }

    /// The cell of a word, from 0, and whether it is the second half.
    pub fn place(self, Address(word): Address) -> (i64, bool) {
        let Address(data) = self.data();
        if word < data { (word.div_euclid(2), word % 2 != 0) } else { (word - data / 2, false) }
    }

    pub fn at(self, cell: i64, is_second: bool) -> Option<Address> {
        let Address(data) = self.data();
        match cell < data / 2 {
            true => Some(Address(cell.checked_mul(2)? + i64::from(is_second))),
            false => cell.checked_add(data / 2).filter(|_| !is_second).map(Address),
        }
    }

    /// The address so many long cells on.
    #[inline]
    pub fn offset(self, address: Address, cells: i64) -> Option<Address> {
        let (cell, is_second) = self.place(address);
        self.at(cell.checked_add(cells)?, is_second)
    }
}
