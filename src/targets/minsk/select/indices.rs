//! Index cells, and the loop instruction that counts in one.
//!
//! Such a cell has a count, and a field to add to each address. We use one field at a time: that
//! of y, the only address that can be written, for cells that are, and else that of x.

use super::arithmetic::Method;
use super::{CHAINED_AND_STORED, PLAIN, STORED, Selector, shift_by};
use crate::passes::code::typed::assembly::{Symbol, Term};
use crate::passes::code::{Action, Cell, Index, Operand, Primitive, Reals};
use crate::targets::emulator::{Address, Word};
use crate::targets::minsk::instruction::{COUNT_SHIFT, FIELD_BITS, LAST, LAST_INDEX, Operation};
use crate::targets::minsk::text::statement;
use crate::targets::minsk::word::signed;
use crate::targets::terms::{constant, number};

/// Those below it belong to the routines, and to code that is not tuned.
const FIRST: Address = 6;

pub const INDEX_CELLS: usize = (LAST_INDEX + 1 - FIRST) as usize;

/// The address of an instruction in which an indexed cell can stand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    X,
    Y,
}

fn indexed(term: Term) -> Option<Index> {
    if let Some(Symbol::Cell(Cell::Indexed { index, .. })) = term.symbol {
        Some(index)
    } else {
        None
    }
}

pub fn side_of(term: Term) -> Option<Side> {
    indexed(term).map(|index| if index.is_written { Side::Y } else { Side::X })
}

/// 0 for none.
pub fn index_of(term: Term) -> Address {
    indexed(term).map_or(0, cell)
}

fn cell(index: Index) -> Address {
    FIRST + index.number as Address
}

fn in_field(index: Index, value: Word) -> Word {
    if index.is_written { value } else { value << FIELD_BITS }
}

/// A field has no sign, so one that walks down from an origin starts at −1, and its addresses
/// lie so much further on.
pub fn lead(index: Index) -> Word {
    (index.stride < 0 && !index.is_pointed).into()
}

/// The other methods name an operand more than once, in either address.
pub fn takes_indexed(action: &Action, reals: Reals) -> bool {
    let selector = Selector { reals, ..Selector::default() };
    match *action {
        Action::Compute { primitive: Primitive::Quotient, .. } => false,
        Action::Compute { primitive, left, right, .. } => {
            matches!(selector.method(primitive, left, right), Method::Native(_))
        }
        Action::Branch { left, right, .. } => {
            [left, right].map(|own| selector.known(own)).contains(&Some(0))
        }
        _ => true,
    }
}

impl Selector {
    pub(super) fn point(&mut self, index: Index, address: Operand) {
        let (operation, x) = match index.is_written {
            true => (Operation::And, constant(LAST.into())),
            false => (Operation::Shift, shift_by(FIELD_BITS as i32)),
        };
        self.load_through(operation, address, x, Some(number(cell(index).into())));
    }

    pub(super) fn start_loop(&mut self, indices: &[Index], repeats: Operand) {
        let first = |index: Index| in_field(index, lead(index) * Word::from(LAST));
        let (counter, home) = (indices[0], number(cell(indices[0]).into()));
        if counter.is_pointed && !counter.is_written {
            // The rest of the name has been shifted into the count.
            self.emit(Operation::And, STORED, constant(in_field(counter, LAST.into())), home);
        }
        let rest = if counter.is_pointed { home } else { constant(first(counter)) };
        match self.known(repeats).map(|repeats| repeats << COUNT_SHIFT) {
            Some(count) if counter.is_pointed => {
                self.emit(Operation::Or, STORED, constant(count), home)
            }
            Some(count) => self.transfer(constant(count | first(counter)), home),
            None if rest == constant(0) => {
                self.load_through(
                    Operation::Shift,
                    repeats,
                    shift_by(COUNT_SHIFT as i32),
                    Some(home),
                );
            }
            None => {
                self.load_through(Operation::Shift, repeats, shift_by(COUNT_SHIFT as i32), None);
                self.emit(Operation::Or, CHAINED_AND_STORED, rest, home);
            }
        }
        for &index in indices[1..].iter().filter(|index| !index.is_pointed) {
            self.transfer(constant(first(index)), number(cell(index).into()));
        }
    }

    /// The loop instruction steps the cell that it counts in. The others take a sum each.
    pub(super) fn repeat(&mut self, indices: &[Index], target: Term) {
        for &index in &indices[1..] {
            let step = signed(index.stride < 0, in_field(index, index.stride.unsigned_abs()));
            self.emit(Operation::Add, STORED, constant(step), number(cell(index).into()));
        }
        let counter = indices[0];
        let step = constant(in_field(counter, counter.stride as Word & Word::from(LAST)));
        self.push(statement(Operation::Loop, PLAIN, [target, step], cell(counter)));
        self.held.clear();
    }
}
