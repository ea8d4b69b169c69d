//! Comparisons. The machine tests the accumulator for its sign or for zero, and jumps either way.

use super::{PLAIN, Selector};
use crate::address::program::Relation::{
    self, Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual,
};
use crate::passes::code::typed::assembly::Term;
use crate::passes::code::{Operand, Representation};
use crate::targets::minsk::instruction::Operation;
use crate::targets::minsk::text::NEXT;
use crate::targets::minsk::word::is_negative;
use crate::targets::terms::{ZERO, ahead};

impl Selector {
    pub(super) fn branch(
        &mut self,
        representation: Representation,
        left: Operand,
        relation: Relation,
        right: Operand,
        target: Term,
    ) {
        if self.known(right) == Some(0) {
            self.load(left);
            self.test(relation, target);
        } else if self.known(left) == Some(0) {
            self.load(right);
            self.test(relation.mirrored(), target);
        } else if relation.is_equality() {
            self.test_words(left, relation, right, target);
        } else if matches!(relation, Less | GreaterOrEqual) {
            self.test_order(representation, [left, right], relation, target);
        } else {
            self.test_order(representation, [right, left], relation.mirrored(), target);
        }
    }

    /// Compares the accumulator with zero.
    fn test(&mut self, relation: Relation, target: Term) {
        match relation {
            Equal => self.emit(Operation::JumpByZero, PLAIN, NEXT, target),
            NotEqual => self.emit(Operation::JumpByZero, PLAIN, target, NEXT),
            Less => self.emit(Operation::JumpBySign, PLAIN, NEXT, target),
            GreaterOrEqual => self.emit(Operation::JumpBySign, PLAIN, target, NEXT),
            LessOrEqual => {
                self.test(Less, target);
                self.test(Equal, target);
            }
            Greater => {
                self.test(Less, ahead(2));
                self.test(NotEqual, target);
            }
        }
    }

    /// Equal numbers have equal words. The test for zero overlooks the sign.
    fn test_words(&mut self, left: Operand, relation: Relation, right: Operand, target: Term) {
        self.native(Operation::Xor, left, right, None);
        let (unequal, signs) =
            if relation == Equal { (ahead(2), GreaterOrEqual) } else { (target, Less) };
        self.test(NotEqual, unequal);
        self.test(signs, target);
    }

    /// Tests the sign of a difference. Where the signs differ that could overflow, and the sign of
    /// the first operand stands for it.
    fn test_order(
        &mut self,
        representation: Representation,
        [left, right]: [Operand; 2],
        relation: Relation,
        target: Term,
    ) {
        let subtract = self.either(representation, Operation::Subtract, Operation::SubtractReals);
        let (plus, minus) = if relation == Less { (ahead(3), target) } else { (target, ahead(3)) };
        let signs = [left, right].map(|operand| self.known(operand).map(is_negative));
        let mut unless_sign = |operand, negative, otherwise| {
            self.load(operand);
            self.test(if negative { GreaterOrEqual } else { Less }, otherwise);
        };
        match signs {
            [_, Some(negative)] => unless_sign(left, negative, if negative { plus } else { minus }),
            [Some(negative), _] => {
                unless_sign(right, negative, if negative { minus } else { plus })
            }
            [None, None] => {
                self.native(Operation::Xor, left, right, None);
                self.test(GreaterOrEqual, ahead(3));
                self.emit(Operation::Move, PLAIN, self.term(left), ZERO);
                self.emit(Operation::JumpBySign, PLAIN, plus, minus);
            }
        }
        self.emit(subtract, PLAIN, self.term(right), self.term(left));
        self.test(relation, target);
    }
}
