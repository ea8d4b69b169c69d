//! Loads and stores at computed addresses, by operation 30 (Yushchenko, chapter VI §6).

use super::Selector;
use super::arithmetic::inverse_power;
use crate::passes::code::typed::assembly::{Symbol, Term};
use crate::passes::code::{Operand, Origin};
use crate::targets::ural::instruction::{LONG, Operation};
use crate::targets::ural::text::statement;
use crate::targets::ural::word::HALF_BITS;

const LEFT: Option<Symbol> = Some(Symbol::Scratch("left"));
const RIGHT: Option<Symbol> = Some(Symbol::Scratch("right"));

impl Selector {
    /// `operation` loads the accumulator or stores it.
    pub(super) fn stroke(
        &mut self,
        address: Operand,
        origin: Option<Origin>,
        operation: Operation,
    ) {
        let first = origin.map(|origin| Symbol::Cell(origin.first_cell()));
        let field = Term { symbol: first, number: if first.is_some() { 0 } else { LONG.into() } };
        match origin {
            Some(Origin { is_short: true, .. }) => self.short_stroke(address, field, operation),
            _ => self.through(address, operation, field),
        }
    }

    /// Operation 30 adds the low half of a whole number to the next instruction.
    pub(super) fn through(&mut self, number: Operand, operation: Operation, field: Term) {
        self.emit(Operation::Modify, Some(self.symbol(number)), 1);
        self.emit(operation, field.symbol, field.number);
    }

    /// A short cell meets the high half of the accumulator, and lies half as far on.
    fn short_stroke(&mut self, offset: Operand, first: Term, operation: Operation) {
        let (scale, stores) = (inverse_power(HALF_BITS - 1), operation == Operation::Store);
        if stores {
            self.apply_constant(Operation::Divide, scale);
            self.emit(Operation::Store, RIGHT, 0);
        }
        self.load(offset);
        self.apply_constant(Operation::Multiply, inverse_power(1));
        self.emit(Operation::Store, LEFT, 0);
        if stores {
            self.emit(Operation::Load, RIGHT, 0);
        }
        self.emit(Operation::Modify, LEFT, 1);
        let mut short = statement(false, operation, first);
        short.bits -= u64::from(LONG);
        self.push(short);
        if !stores {
            self.apply_constant(Operation::Multiply, scale);
        }
    }
}
