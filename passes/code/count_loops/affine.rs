//! Whole values that change by the same amount at every pass of a loop.

use std::collections::BTreeMap;

use crate::address::program::Number;
use crate::base::interval::Interval;
use crate::passes::code::analysis::ranges::Bounds;
use crate::passes::code::typed::Arrival;
use crate::passes::code::{Anchor, Cell, Literal, Operand, Representation, Tag};

/// No factor or constant gets so large that a sum of two could overflow.
const LARGEST: u64 = 1 << 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Atom {
    /// What the cell holds when the loop is entered.
    Cell(Cell),
    /// The value of a name, by its tag.
    Symbol(Tag),
}

/// The sum of the multiples, the constant, and the stride times the passes made so far.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Affine {
    /// None has the factor 0.
    pub multiples: BTreeMap<Atom, i64>,
    pub constant: i64,
    pub stride: i64,
}

impl Affine {
    pub fn number(constant: i64) -> Self {
        Self { constant, ..Self::default() }
    }

    /// The value of an operand when the loop is entered.
    pub fn of(operand: Operand, arrival: &Arrival) -> Option<Self> {
        let known = operand.cell().and_then(Cell::work).and_then(|work| arrival.get(&work));
        let (atom, constant) = match (operand, known.and_then(|own| own.range.value())) {
            (_, Some(offset)) => (known?.base.map(Atom::Symbol), offset),
            (Operand::Cell(cell), _) => (Some(Atom::Cell(cell)), 0),
            (Operand::Literal(Literal::Number(Number::Whole(whole))), _) => (None, whole),
            (
                Operand::Literal(Literal::Linked {
                    anchor: Anchor::Symbol(tag),
                    offset,
                    representation: Representation::Whole,
                }),
                _,
            ) => (Some(Atom::Symbol(tag)), offset),
            _ => return None,
        };
        let multiples = atom.map(|atom| (atom, 1)).into_iter().collect();
        Self::default().plus(&Self { multiples, constant, stride: 0 }, 1)
    }

    pub fn as_number(&self) -> Option<i64> {
        (self.multiples.is_empty() && self.stride == 0).then_some(self.constant)
    }

    /// Whether it is known before the run, apart from the stride.
    pub fn is_literal(&self) -> bool {
        self.multiples.keys().all(|atom| matches!(atom, Atom::Symbol(_)))
    }

    /// `self + factor × other`, unless that is too large.
    pub fn plus(&self, other: &Self, factor: i64) -> Option<Self> {
        let add = |own: i64, other: i64| {
            own.checked_add(other.checked_mul(factor)?).filter(|sum| sum.unsigned_abs() <= LARGEST)
        };
        let mut multiples = self.multiples.clone();
        for (&atom, &multiple) in &other.multiples {
            let own = multiples.entry(atom).or_default();
            *own = add(*own, multiple)?;
        }
        multiples.retain(|_, multiple| *multiple != 0);
        let (constant, stride) =
            (add(self.constant, other.constant)?, add(self.stride, other.stride)?);
        Some(Self { multiples, constant, stride })
    }

    /// At the first pass, if it is a number or an address in one sequence.
    pub fn bounds(&self, arrival: &Arrival) -> Option<Bounds<Option<Tag>>> {
        let (mut range, mut names) = (Interval::exactly(self.constant), BTreeMap::new());
        for (atom, &multiple) in &self.multiples {
            let own = atom.bounds(arrival)?;
            range = range + own.range * Interval::exactly(multiple);
            if let Some(tag) = own.base {
                *names.entry(tag).or_insert(0) += multiple;
            }
        }
        names.retain(|_, multiple| *multiple != 0);
        let base = match Vec::from_iter(names)[..] {
            [] => None,
            [(tag, 1)] => Some(tag),
            _ => return None,
        };
        Some(Bounds { base, range })
    }
}

impl Atom {
    pub fn bounds(self, arrival: &Arrival) -> Option<Bounds<Option<Tag>>> {
        match self {
            Self::Cell(cell) => arrival.get(&cell.work()?).copied(),
            Self::Symbol(tag) => Some(Bounds { base: Some(tag), range: Interval::exactly(0) }),
        }
    }
}
