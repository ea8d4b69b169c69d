//! The kinds of value that [points-to](super::PointsTo) follows from cell to cell.

use arrayvec::ArrayVec;

use crate::address::program::{Name, Operator};

/// A value that may lie in more sequences than this may lie in any.
pub(super) const MOST_BASES: usize = 8;

/// What a value may be.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Kinds {
    pub(super) number: bool,
    /// Whether the number, or the offset of the address, may be a real.
    pub(super) fraction: bool,
    /// Whether it may be a real with other data, though it is none with the header's.
    pub(super) doubted: bool,
    /// `∅` or `op(…)`.
    pub(super) token: bool,
    /// In order.
    pub(super) bases: ArrayVec<Name, MOST_BASES>,
    pub(super) any_base: bool,
}

impl Kinds {
    pub(super) fn whole() -> Self {
        Self { number: true, ..Self::default() }
    }

    pub(super) fn anything() -> Self {
        Self { fraction: true, token: true, any_base: true, ..Self::whole() }
    }

    pub fn may_be_address(&self) -> bool {
        self.any_base || !self.bases.is_empty()
    }

    pub fn may_have_fraction(&self) -> bool {
        self.fraction
    }

    /// Whether it is a whole number or an address, whose sums are the same in any order.
    pub fn is_exact(&self) -> bool {
        !self.fraction && !self.doubted && !self.token && (self.number || self.may_be_address())
    }

    pub fn is_whole(&self) -> bool {
        self.is_exact() && !self.may_be_address()
    }

    /// Adds kinds, and tells whether any was new.
    pub(super) fn absorb(&mut self, other: &Self) -> bool {
        let state =
            |k: &Self| (k.number, k.fraction, k.doubted, k.token, k.any_base, k.bases.len());
        let before = state(self);
        self.number |= other.number;
        self.fraction |= other.fraction;
        self.doubted |= other.doubted;
        self.token |= other.token;
        self.any_base |= other.any_base;
        for &base in &other.bases {
            if let Err(place) = self.bases.binary_search(&base) {
                self.any_base |= self.bases.try_insert(place, base).is_err();
            }
        }
        if self.any_base {
            self.bases.clear();
        }
        state(self) != before
    }
}

pub(super) fn binary(
    left: Kinds,
    operator: Operator,
    right: &Kinds,
    right_is_natural: bool,
) -> Kinds {
    use Operator::{Add, And, Compose, Divide, Or, Power, Shift, Subtract, Xor};
    let cancels = left.may_be_address() && right.may_be_address();
    let number = !matches!(operator, Add | Subtract) || (left.number && right.number) || cancels;
    let divides = operator == Divide || (operator == Power && !right_is_natural);
    let mut result = left;
    result.absorb(right);
    match operator {
        Shift | And | Or | Xor => Kinds::whole(),
        Compose => Kinds { any_base: true, ..Kinds::default() },
        _ => Kinds { number, fraction: result.fraction || divides, token: false, ..result },
    }
}
