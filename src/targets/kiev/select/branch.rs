//! Comparisons.
//!
//! The machine jumps on ≤ and on =, but takes −0 to be less than +0. A known operand is chosen so
//! that this does not matter. From two unknown ones, subtracting +0 makes every zero −0.

use super::{LEFT, RIGHT, Selector, Value};
use crate::address::program::Relation;
use crate::passes::code::typed::assembly::Term;
use crate::passes::code::{Operand, Reals, Representation};
use crate::targets::emulator::Word;
use crate::targets::kiev::instruction::Operation;
use crate::targets::kiev::word::{self, MAGNITUDE, signed};
use crate::targets::terms::{ZERO, ahead, constant};

impl Selector {
    /// Whether the order of two words is not that of the numbers in them.
    pub(super) fn needs_exponents(
        &self,
        representation: Representation,
        left: Operand,
        relation: Relation,
        right: Operand,
    ) -> bool {
        (representation, self.reals) == (Representation::Real, Reals::Float)
            && !relation.is_equality()
            && ![left, right].iter().any(|&operand| self.known(operand) == Some(0))
    }

    pub(super) fn branch(
        &mut self,
        representation: Representation,
        left: Operand,
        relation: Relation,
        right: Operand,
        target: Term,
    ) {
        let (x, y) = (self.term(left), self.term(right));
        if self.needs_exponents(representation, left, relation, right) {
            self.call("compare_reals", &[x, y]);
            return self.branch_on_bound(LEFT, relation, 0, target);
        }
        match (self.known(left), self.known(right)) {
            (Some(0), _) => self.branch_on_bound(y, relation.mirrored(), 0, target),
            (_, Some(bound)) => self.branch_on_bound(x, relation, bound, target),
            (Some(bound), _) => self.branch_on_bound(y, relation.mirrored(), bound, target),
            (None, None) => self.branch_on_cells(x, relation, y, target),
        }
    }

    fn branch_on_bound(&mut self, x: Term, relation: Relation, bound: Word, target: Term) {
        let value = word::value(bound);
        let (operation, first, second) = match relation {
            Relation::Equal if value == 0 => (Operation::JumpIfMagnitudeAtMost, x, ZERO),
            Relation::NotEqual if value == 0 => (Operation::JumpIfMagnitudeAtMost, constant(1), x),
            Relation::Equal | Relation::NotEqual => {
                let test = Value(Operation::JumpIfSame, x, constant(bound));
                return self.jump_on(test, relation == Relation::Equal, target);
            }
            Relation::Less | Relation::LessOrEqual => {
                let most = value - i64::from(relation == Relation::Less);
                let Some(most) = limit(most < 0, most) else { return };
                (Operation::JumpIfAtMost, x, most)
            }
            Relation::Greater | Relation::GreaterOrEqual => {
                let least = value + i64::from(relation == Relation::Greater);
                let Some(least) = limit(least <= 0, least) else { return };
                (Operation::JumpIfAtMost, least, x)
            }
        };
        self.emit(operation, [first, second, target]);
    }

    fn branch_on_cells(&mut self, x: Term, relation: Relation, y: Term, target: Term) {
        let test = match relation {
            Relation::Equal | Relation::NotEqual => {
                Value(Operation::JumpIfSame, self.lowered(x, LEFT), self.lowered(y, RIGHT))
            }
            Relation::LessOrEqual | Relation::Greater => {
                Value(Operation::JumpIfAtMost, self.lowered(x, LEFT), y)
            }
            Relation::GreaterOrEqual | Relation::Less => {
                Value(Operation::JumpIfAtMost, self.lowered(y, LEFT), x)
            }
        };
        self.jump_on(test, relation.holds(std::cmp::Ordering::Equal), target);
    }

    /// A cell with the same number, in which a zero is −0.
    fn lowered(&mut self, term: Term, spare: Term) -> Term {
        if self.is_never_plus_zero(term) {
            return term;
        }
        self.put(Value(Operation::Subtract, term, ZERO), spare);
        spare
    }

    /// Jumps if a test has this outcome.
    fn jump_on(&mut self, Value(operation, first, second): Value, outcome: bool, target: Term) {
        if outcome {
            self.emit(operation, [first, second, target]);
        } else {
            self.emit(operation, [first, second, ahead(2)]);
            self.jump(target);
        }
    }
}

/// The constant for a bound, unless that is beyond every word.
fn limit(negative: bool, value: i64) -> Option<Term> {
    let magnitude = value.unsigned_abs();
    (magnitude <= MAGNITUDE).then(|| constant(signed(negative, magnitude)))
}
