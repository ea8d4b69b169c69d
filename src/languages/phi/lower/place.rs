//! Where codes are kept, and the formulas that move them.
//!
//! A code that is wider than a [`CELL`] lies in an array, the least significant cell first. Unknown
//! bits are ones in a second code of the same shape, and zeros in the first.

use super::Lowering;
use super::term::{Term, ones};
use crate::address::build::{send, values};
use crate::address::program::{Expr, Formula, Name, Names};
pub use crate::languages::phi::model::CELL;

/// Adjacent bits of the cells at an address.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub cells: Term,
    /// How many bits those cells hold. Any above are 0.
    pub room: u32,
    /// How many of them lie to the right.
    pub shift: u32,
    pub width: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Code {
    Narrow(Term),
    Wide(Place),
}

#[derive(Clone, Debug)]
pub struct Value {
    pub bits: Code,
    pub unknown: Option<Code>,
}

/// The places of a value.
#[derive(Clone, Debug)]
pub struct Store {
    pub bits: Place,
    pub unknown: Option<Place>,
}

/// The bits of a place that lie in one cell.
struct Piece {
    address: Term,
    /// How many bits the cell holds.
    room: u32,
    /// How many bits lie to the right in the cell, and how many in the place.
    shift: u32,
    offset: u32,
    width: u32,
}

impl Place {
    pub fn whole(cells: Term, width: u32) -> Self {
        Self { cells, room: width, shift: 0, width }
    }

    /// Its `width` bits that have `shift` of its bits to their right.
    pub fn part(&self, shift: u32, width: u32) -> Self {
        Self { shift: self.shift + shift, width, ..self.clone() }
    }

    pub fn code(&self) -> Code {
        if self.width <= CELL { Code::Narrow(self.number()) } else { Code::Wide(self.clone()) }
    }

    /// As a routine takes it.
    pub fn arguments(&self) -> Vec<Expr> {
        values![&self.cells, self.shift, self.width]
    }

    /// Whether one send fills it.
    pub fn is_in_one_cell(&self) -> bool {
        self.shift % CELL + self.width <= CELL
    }

    /// For at most 63 bits.
    fn number(&self) -> Term {
        self.pieces().fold(Term::Number(0), |lower, piece| {
            let cell = match &piece.address {
                Term::Name(name) if self.room <= CELL => Term::Cell(*name),
                address => address.contents(),
            };
            let bits = cell.right(piece.shift);
            let is_leftmost = piece.shift + piece.width == piece.room;
            if is_leftmost { bits } else { bits.low(piece.width) }.left(piece.offset).or(&lower)
        })
    }

    fn taking_number(&self, number: &Term) -> Vec<Formula> {
        let sending = |Piece { address, room, shift, offset, width }| {
            let bits = number.right(offset);
            let bits = if offset + width == self.width { bits } else { bits.low(width) };
            let others = Term::Number(ones(room) ^ ones(width) << shift);
            send(&address.contents().and(&others).or(&bits.left(shift)), &address)
        };
        self.pieces().map(sending).collect()
    }

    fn pieces(&self) -> impl Iterator<Item = Piece> {
        let end = self.shift + self.width;
        (self.shift / CELL..end.div_ceil(CELL)).map(move |cell| {
            let start = self.shift.max(cell * CELL);
            Piece {
                address: self.cells.plus(&Term::Number(cell.into())),
                room: CELL.min(self.room - cell * CELL),
                shift: start % CELL,
                offset: start - self.shift,
                width: end.min((cell + 1) * CELL) - start,
            }
        })
    }
}

impl Code {
    /// For at most 63 bits.
    pub fn number(&self) -> Term {
        match self {
            Self::Narrow(number) => number.clone(),
            Self::Wide(place) => place.number(),
        }
    }
}

impl Value {
    pub fn known(bits: Code) -> Self {
        Self { bits, unknown: None }
    }

    /// Its bits and its unknown bits, if it has at most 63.
    pub fn numbers(&self) -> (Term, Term) {
        (self.bits.number(), self.unknown.as_ref().map_or(Term::Number(0), Code::number))
    }
}

impl Store {
    /// `name`, and `name_x` for unknown bits.
    pub fn named(name: Name, width: u32, has_unknown: bool, names: &mut Names) -> Self {
        let place = |name| Place::whole(Term::Name(name), width);
        let unknown = has_unknown.then(|| names.intern(&format!("{}_x", &names[name])));
        Self { bits: place(name), unknown: unknown.map(place) }
    }

    pub fn map(&self, change: impl Fn(&Place) -> Place) -> Self {
        Self { bits: change(&self.bits), unknown: self.unknown.as_ref().map(change) }
    }

    pub fn part(&self, shift: u32, width: u32) -> Self {
        self.map(|place| place.part(shift, width))
    }

    pub fn places(&self) -> impl Iterator<Item = &Place> {
        std::iter::once(&self.bits).chain(&self.unknown)
    }

    pub fn value(&self) -> Value {
        Value { bits: self.bits.code(), unknown: self.unknown.as_ref().map(Place::code) }
    }
}

impl Lowering<'_> {
    /// The formulas that put a value in a store of its width. A wide one must not overlap it.
    pub(super) fn putting(&self, value: &Value, store: &Store) -> Vec<Formula> {
        let put = |code: Option<&Code>, place: &Place| match code {
            Some(Code::Narrow(number)) => place.taking_number(number),
            Some(Code::Wide(from)) => {
                let arguments = [values![&from.cells, from.shift], place.arguments()].concat();
                vec![self.routine("move", arguments)]
            }
            None => self.filling(false, place),
        };
        let codes = [Some(&value.bits), value.unknown.as_ref()];
        codes.into_iter().zip(store.places()).flat_map(|(code, place)| put(code, place)).collect()
    }

    pub(super) fn filling(&self, bit: bool, place: &Place) -> Vec<Formula> {
        match place.width {
            ..=CELL => place.taking_number(&Term::Number(ones(place.width) * u64::from(bit))),
            _ => vec![self.routine("fill", [values![bit], place.arguments()].concat())],
        }
    }

    /// The formulas that make every bit 0, or else unknown.
    pub(super) fn clearing(&self, store: &Store, is_unknown: bool) -> Vec<Formula> {
        let bits = [false, is_unknown].into_iter().zip(store.places());
        bits.flat_map(|(bit, place)| self.filling(bit, place)).collect()
    }
}
