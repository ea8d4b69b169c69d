//! The operations of the Address language, in terms of those of SIMPOLIZ.

use super::Operation::{self, Divide, Dupl, Entier, Float1, IDiv, IMin, IMul, IPlus, Multiply};
use super::values::Typed;
use super::{Id, Routine, Selector, Tree};
use crate::address::program::{Function, Operator};
use crate::passes::code::Reason;
use crate::passes::code::Representation::{self, Real, Whole};
use crate::passes::code::analysis::kinds::Kinds;

fn either(
    representation: Representation,
    on_integers: Operation,
    on_reals: Operation,
) -> Operation {
    if representation == Whole { on_integers } else { on_reals }
}

impl Selector<'_> {
    pub fn unary(&mut self, function: Function, x: &Typed) -> Typed {
        let own = x.kinds.representation();
        let operand = match function {
            Function::Negate
            | Function::Abs
            | Function::Sign
            | Function::Entier
            | Function::Frac => self.convert(x, own),
            Function::Not => self.whole(x),
            _ => self.real(x),
        };
        let (tree, representation) = match function {
            Function::Negate => (operand.then(either(own, Operation::INeg, Operation::RNeg)), own),
            Function::Abs => (operand.then(either(own, Operation::IAbs, Operation::RAbs)), own),
            Function::Sign => {
                (operand.then(either(own, Operation::ISign, Operation::RSign)), Whole)
            }
            Function::Not => {
                (Tree::Whole((1 << Function::NOT_WIDTH) - 1).with(IMin, operand), Whole)
            }
            Function::Entier if own == Whole => (operand, Whole),
            Function::Frac if own == Whole => (Tree::Whole(0), Whole),
            Function::Entier => (self.exact(operand, Reason::UnitsLost).then(Entier), Whole),
            Function::Frac => {
                let x = self.exact(operand, Reason::UnitsLost);
                (x.clone().with(Operation::Subtract, x.then(Entier).then(Float1)), Real)
            }
            Function::Sqrt => (operand.then(Operation::Sqrt), Real),
            Function::Sin => (operand.then(Operation::Sin), Real),
            Function::Cos => (operand.then(Operation::Cos), Real),
            Function::Ln => (operand.then(Operation::Ln), Real),
            Function::Exp => (operand.then(Operation::Exp), Real),
            Function::Tan => {
                let sine = operand.clone().then(Operation::Sin);
                (sine.with(Divide, operand.then(Operation::Cos)), Real)
            }
            Function::Arctan => (self.call(Routine::ARCTANGENT, [operand]), Real),
        };
        Typed::new(tree, representation, x.kinds.unary(function))
    }

    /// Any operator but `∘`. `kinds` are those of the result.
    pub fn binary(&mut self, x: &Typed, operator: Operator, y: &Typed, kinds: Kinds) -> Typed {
        let common = x.kinds.representation().max(y.kinds.representation());
        let mut plain = |on_integers, on_reals| {
            let (left, right) = (self.convert(x, common), self.convert(y, common));
            left.with(either(common, on_integers, on_reals), right)
        };
        let (tree, representation) = match operator {
            Operator::Add => (plain(IPlus, Operation::Add), common),
            Operator::Subtract => (plain(IMin, Operation::Subtract), common),
            Operator::Multiply => (plain(IMul, Multiply), common),
            Operator::Divide => (plain(IDiv, Divide), Real),
            Operator::Quotient => (self.division(x, y, common).0, Whole),
            Operator::Remainder => (self.division(x, y, common).1, common),
            Operator::Power => self.power(x, y),
            Operator::Shift => (self.shift(x, y), Whole),
            _ => (self.bitwise(x, operator, y), Whole),
        };
        Typed::new(tree, representation, kinds)
    }

    /// The quotient and the remainder, of which a caller uses one.
    fn division(&mut self, x: &Typed, y: &Typed, common: Representation) -> (Tree, Tree) {
        let (left, right) = (self.keep(x.clone(), common), self.keep(y.clone(), common));
        if common == Whole {
            return self.whole_division(left, right);
        }
        let left = self.exact(left, Reason::UnitsLost);
        let quotient = left.clone().with(Divide, right.clone()).then(Entier);
        let multiple = quotient.clone().then(Float1).with(Multiply, right);
        (quotient, left.with(Operation::Subtract, multiple))
    }

    /// `I DIV` gives a real, which is long enough for historical integers only.
    fn whole_division(&mut self, left: Tree, right: Tree) -> (Tree, Tree) {
        if self.is_wide {
            let quotient = self.call(Routine::QUOTIENT, [left, right]);
            return (quotient, Tree::Value(Id::Linked(Routine::REMAINDER)));
        }
        let quotient = left.clone().with(IDiv, right.clone()).then(Entier);
        (quotient.clone(), left.with(IMin, quotient.with(IMul, right)))
    }

    fn bitwise(&mut self, x: &Typed, operator: Operator, y: &Typed) -> Tree {
        let (left, right) = (self.whole(x), self.whole(y));
        let modulus = y.known_whole().and_then(|mask| mask.checked_add(1));
        let shared = match modulus.filter(|&modulus| modulus > 0 && modulus.count_ones() == 1) {
            Some(modulus) => self.whole_division(left.clone(), Tree::Whole(modulus)).1,
            None => self.call(Routine::BITWISE_AND, [left.clone(), right.clone()]),
        };
        match operator {
            Operator::Or => left.with(IMin, shared).with(IPlus, right),
            Operator::Xor => left.with(IMin, shared.clone()).with(IPlus, right.with(IMin, shared)),
            _ => shared,
        }
    }

    fn shift(&mut self, x: &Typed, count: &Typed) -> Tree {
        let bits = self.whole(x);
        match count.known_whole() {
            Some(count @ 0..63) => bits.with(IMul, Tree::Whole(1 << count)),
            Some(count @ -62..0) => self.whole_division(bits, Tree::Whole(1 << -count)).0,
            _ => {
                let count = self.whole(count);
                self.call(Routine::SHIFT, [bits, count])
            }
        }
    }

    fn power(&mut self, x: &Typed, y: &Typed) -> (Tree, Representation) {
        let own = x.kinds.representation();
        if y.kinds.may_have_fraction() && y.known_whole().is_none() {
            let arguments = [self.real(x), self.real(y)];
            return (self.call(Routine::REAL_POWER, arguments), Real);
        }
        let count = self.whole(y);
        if own == Real || y.kinds.may_be_negative() {
            let power = self.real(x).with(Operation::Power, count);
            // Only the sign of the exponent made this a real: the program sees a whole number.
            let seems_whole = own == Whole && y.known.is_none();
            return (if seems_whole { self.exact(power, Reason::DigitsLost) } else { power }, Real);
        }
        let base = self.whole(x);
        let square = |tree: Tree| tree.then(Dupl).then(IMul);
        let power = match y.known_whole() {
            Some(1) => base,
            Some(2) => square(base),
            Some(3) => square(base.clone()).with(IMul, base),
            Some(4) => square(square(base)),
            _ => self.call(Routine::WHOLE_POWER, [base, count]),
        };
        (power, Whole)
    }
}
