//! Loops that operations 26 and 27 count in the modifier, which flagged addresses add.
//!
//! It has no sign, so it goes up from 0, or down from its highest value.

use super::{LEFT, POINTER, Selector, Value};
use crate::passes::code::typed::assembly::{Statement, Symbol, Term};
use crate::passes::code::{Index, Operand};
use crate::targets::emulator::Word;
use crate::targets::kiev::Kiev;
use crate::targets::kiev::instruction::{FIELD_SHIFTS, FLAG, LAST, LAST_IN_RAM, Operation};
use crate::targets::kiev::text::statement;
use crate::targets::kiev::word::signed;
use crate::targets::numbers::Numbers;
use crate::targets::planting::Plant;
use crate::targets::terms::{ZERO, ahead, at, constant, number};

/// The flag of an address that moves, and what makes up for the modifier's first value.
pub fn flag(stride: i64) -> Word {
    Word::from(FLAG) + (-first(stride)).rem_euclid(i64::from(LAST) + 1) as Word
}

fn first(stride: i64) -> i64 {
    if stride < 0 { LAST_IN_RAM.into() } else { 0 }
}

/// As the modifier keeps it.
fn field(value: i64) -> Term {
    number(value.rem_euclid(i64::from(LAST_IN_RAM) + 1) as Word)
}

impl Selector {
    /// Operation 26 has its limit in field I, so a count that is not known has to be put there.
    pub(super) fn start_loop(&mut self, stride: i64, repeats: Operand) {
        let limit = |passes: i64| field(first(stride) + passes * stride);
        // The loop is never empty, so it needs no address to skip to.
        let start =
            |passes| statement(Operation::Loop, [limit(passes), field(first(stride)), ZERO]);
        if let Some(repeats) = self.known(repeats) {
            return self.push(start(Kiev::whole(repeats) + 1));
        }
        let factor = signed(stride < 0, stride.unsigned_abs() << FIELD_SHIFTS[0]);
        let way = self.multiply_by(self.term(repeats), factor);
        self.put(way, LEFT);

        let pattern = Symbol::Local("limit", self.code.statements.len());
        self.aside.mark(pattern);
        self.aside.statements.push(Statement { span: self.span, ..start(1) });
        self.emit(Operation::AddToMagnitude, [LEFT, at(pattern), ahead(1)]);
        self.push(start(1));
    }

    pub(super) fn repeat(&mut self, stride: i64, target: Term) {
        self.emit(Operation::Repeat, [field(stride), target, ahead(1)]);
    }

    pub(super) fn plant(&mut self, index: Index, address: Operand) {
        self.put(Value(Operation::And, self.term(address), constant(LAST_IN_RAM.into())), POINTER);
        for Plant { from, site, factor } in self.planting.plants(index) {
            let mut location = POINTER;
            if factor > 1 {
                self.put(Value(Operation::Shift, constant(factor.ilog2().into()), POINTER), LEFT);
                location = LEFT;
            }
            self.put(Value(Operation::AddToMagnitude, location, at(from)), at(site));
        }
    }
}
