//! Comparisons of the accumulator with an operand.
//!
//! The machine jumps on the sign, and −0 is negative. So an order is tested by adding half a
//! unit, after which no result is zero, and with operation 26, which does not stop on overflow.

use std::cmp::Ordering::{Equal, Less};

use super::Selector;
use crate::address::program::Relation;
use crate::passes::code::typed::assembly::Symbol;
use crate::passes::code::{Label, Operand, Reals, Representation};
use crate::targets::emulator::Word;
use crate::targets::numbers::Numbers;
use crate::targets::ural::Ural;
use crate::targets::ural::instruction::Operation;
use crate::targets::ural::word::{SIGN, signed};

impl Selector {
    pub(super) fn branch(
        &mut self,
        representation: Representation,
        relation: Relation,
        other: Operand,
        target: Label,
    ) {
        if relation == Relation::Less
            && self.known(other) == Some(0)
            && self.leave_if_negative(target)
        {
            return;
        }
        let tested = match (self.known(other), representation) {
            _ if relation.is_equality() => self.test_equality(other),
            (Some(0), _)
                if self.in_loop.is_some() && relation.holds(Less) == relation.holds(Equal) =>
            {
                self.test_at_most_zero()
            }
            (_, Representation::Real) if self.reals == Reals::Fixed => {
                self.test_fractions(relation, other)
            }
            (Some(0), _) => self.test_against(0, relation),
            (Some(word), Representation::Whole) => self.test_against(Ural::whole(word), relation),
            (None, Representation::Whole) => {
                self.subtract_from(other);
                self.test_against(0, relation.mirrored()).mirrored()
            }
            (_, Representation::Real) => {
                self.call_with("compare_reals", other);
                self.test_against(0, relation)
            }
        };
        if tested == relation {
            self.jump(Operation::JumpIf, target);
        } else {
            self.emit(Operation::JumpIf, Some(Symbol::Here), 2);
            self.jump(Operation::Jump, target);
        }
    }

    /// Returns the relation that ω now stands for. Every number but zero has just one word.
    fn test_equality(&mut self, other: Operand) -> Relation {
        match self.known(other) {
            Some(0) => self.apply_constant(Operation::SubtractMagnitudes, 0),
            Some(_) => {
                self.apply(Operation::Xor, other);
                return Relation::NotEqual;
            }
            None => {
                self.subtract_from(other);
                self.emit(Operation::Normalize, Some(Symbol::Scratch("mantissa")), 0);
            }
        }
        Relation::Equal
    }

    /// Returns the relation that ω now stands for: the one asked for, or its opposite.
    fn test_against(&mut self, bound: i64, relation: Relation) -> Relation {
        let (tested, halves) = match relation {
            Relation::Less | Relation::GreaterOrEqual => (Relation::Less, 1 - 2 * bound),
            _ => (Relation::LessOrEqual, -1 - 2 * bound),
        };
        let addend: Word = signed(halves < 0, halves.unsigned_abs());
        self.apply_constant(Operation::AddCyclic, addend);
        tested
    }

    /// Subtracting +0 makes a zero −0, and leaves the same number for the rest of a pass.
    fn test_at_most_zero(&mut self) -> Relation {
        let held = std::mem::take(&mut self.held);
        self.apply_constant(Operation::Subtract, 0);
        self.held = held;
        Relation::LessOrEqual
    }

    /// As [`Self::test_against`]. A fraction has no spare bit, but every sum that is zero and has −0 in it is −0.
    fn test_fractions(&mut self, relation: Relation, other: Operand) -> Relation {
        let (tested, addend) = match relation {
            Relation::Less | Relation::GreaterOrEqual => (Relation::GreaterOrEqual, SIGN),
            _ => (Relation::Greater, 1),
        };
        self.subtract_from(other);
        self.apply_constant(Operation::AddCyclic, addend);
        tested
    }

    fn subtract_from(&mut self, other: Operand) {
        self.negate();
        self.apply(Operation::AddCyclic, other);
    }
}
