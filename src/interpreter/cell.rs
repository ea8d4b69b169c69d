//! How a value is kept in memory.

use crate::address::program::{Base, Operation, Operator, Place, Relation, Value};

/// A [`Value`], or the lack of one, in twelve bytes.
///
/// The tag of an address is the number of its sequence. That of a whole number is 0, the number of
/// the concrete addresses, so the two are added, compared and followed by the same code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(C, packed(4))]
pub struct Cell {
    pub bits: i64,
    pub tag: u32,
}

impl Cell {
    pub const WHOLE: u32 = 0;
    pub const REAL: u32 = u32::MAX;
    pub const EMPTY: u32 = u32::MAX - 1;
    const OPERATOR: u32 = u32::MAX - 2;
    const RELATION: u32 = u32::MAX - 3;

    pub const UNSET: Self = Self { bits: 0, tag: u32::MAX - 4 };

    #[inline]
    pub const fn whole(whole: i64) -> Self {
        Self { bits: whole, tag: Self::WHOLE }
    }

    #[inline]
    pub const fn real(real: f64) -> Self {
        Self { bits: real.to_bits() as i64, tag: Self::REAL }
    }

    #[inline]
    pub fn if_set(self) -> Option<Self> {
        (self.tag != Self::UNSET.tag).then_some(self)
    }

    #[inline]
    pub fn if_whole(self) -> Option<i64> {
        (self.tag == Self::WHOLE).then_some(self.bits)
    }

    /// Whether it is a whole number, or a name and a whole offset.
    #[inline]
    pub fn is_offset(self) -> bool {
        self.tag < Base::COMBINED
    }

    #[inline]
    pub fn value(self) -> Option<Value> {
        let Self { bits, tag } = self.if_set()?;
        Some(match tag {
            Self::WHOLE => Value::Whole(bits),
            Self::REAL => Value::Real(f64::from_bits(bits as u64)),
            Self::EMPTY => Value::Empty,
            Self::OPERATOR => {
                Value::Operation(Operation::Operator(Operator::SPELLINGS[bits as usize].0))
            }
            Self::RELATION => {
                Value::Operation(Operation::Relation(Relation::SPELLINGS[bits as usize].0))
            }
            _ => Value::Address { base: Base(tag - 1), offset: bits },
        })
    }
}

impl From<Value> for Cell {
    #[inline]
    fn from(value: Value) -> Self {
        let (tag, bits) = match value {
            Value::Whole(whole) => return Self::whole(whole),
            Value::Real(real) => return Self::real(real),
            Value::Address { base, offset } => (base.0 + 1, offset),
            Value::Empty => (Self::EMPTY, 0),
            Value::Operation(Operation::Operator(operator)) => (Self::OPERATOR, operator as i64),
            Value::Operation(Operation::Relation(relation)) => (Self::RELATION, relation as i64),
        };
        Self { bits, tag }
    }
}

/// The number of the sequence that a cell lies in, which is also the tag of its address.
#[inline]
pub fn sequence_of(place: Place) -> usize {
    place.sequence.map_or(0, |name| name.index() + 1)
}
