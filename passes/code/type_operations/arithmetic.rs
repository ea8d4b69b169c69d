//! The operations of the language, in terms of a machine's few primitives.

use super::Typer;
use super::values::Typed;
use crate::address::program::{Function, Operator, Relation};
use crate::passes::code::Primitive::{self, Add, Multiply, Subtract};
use crate::passes::code::Representation::{self, Real, Whole};
use crate::passes::code::analysis::kinds::Kinds;
use crate::passes::code::routines::Routine;
use crate::passes::code::typed::builder::{Test, number};
use crate::passes::code::{Action, Operand, Reason};

/// Powers up to this one are written out as products.
const LONGEST_PRODUCT: i64 = 4;

impl Typer<'_> {
    pub fn unary(&mut self, function: Function, x: &Typed) -> Typed {
        let kinds = x.kinds.unary(function);
        let own = x.kinds.representation();
        let (operand, representation) = match function {
            Function::Negate => {
                let x = self.convert(x, own);
                (self.builder.compute(number(0, own), Subtract(own), x), own)
            }
            Function::Abs => (self.magnitude(x), own),
            Function::Sign => (self.sign(x), Whole),
            Function::Not => {
                let (ones, x) = (Operand::whole((1 << Function::NOT_WIDTH) - 1), self.whole(x));
                (self.builder.compute(ones, Subtract(Whole), x), Whole)
            }
            Function::Entier if own == Whole => (self.whole(x), Whole),
            Function::Frac if own == Whole => (Operand::whole(0), Whole),
            _ if self.is_fixed() => {
                let x = self.real(x);
                self.fixed_function(function, x)
            }
            Function::Entier => {
                let x = self.real(x);
                (self.entier(x), Whole)
            }
            _ => {
                let x = self.real(x);
                (self.real_function(function, x), Real)
            }
        };
        Typed { operand, representation, kinds }
    }

    fn real_function(&mut self, function: Function, x: Operand) -> Operand {
        match function {
            Function::Sqrt => self.call(Routine::SquareRoot, &[x]),
            Function::Sin => self.call(Routine::Sine, &[x, Operand::whole(0)]),
            Function::Cos => self.call(Routine::Sine, &[x, Operand::whole(1)]),
            Function::Tan => {
                let [sine, cosine] =
                    [Function::Sin, Function::Cos].map(|f| self.real_function(f, x));
                self.builder.compute(sine, Primitive::Divide, cosine)
            }
            Function::Arctan => self.call(Routine::Arctangent, &[x]),
            Function::Ln => self.call(Routine::Logarithm, &[x]),
            Function::Exp => self.call(Routine::Exponential, &[x]),
            _ => {
                let entier = self.real_floor(x);
                self.builder.compute(x, Subtract(Real), entier)
            }
        }
    }

    /// Stops at a real too large to keep a fraction, whose last digits may have been rounded.
    fn entier(&mut self, x: Operand) -> Operand {
        let entier = self.builder.floor(x);
        self.require_fraction_kept(entier);
        entier
    }

    fn real_floor(&mut self, x: Operand) -> Operand {
        let entier = self.entier(x);
        self.builder.float(entier)
    }

    fn magnitude(&mut self, x: &Typed) -> Operand {
        let own = x.kinds.representation();
        let (from, zero, to) = (self.convert(x, own), number(0, own), self.builder.cell());
        self.builder.copy(from, to);
        if x.kinds.may_be_negative() {
            self.builder.unless(
                &[Test(own, to.into(), Relation::GreaterOrEqual, zero)],
                |builder| {
                    let negated = builder.compute(zero, Subtract(own), to.into());
                    builder.copy(negated, to);
                },
            );
        }
        to.into()
    }

    fn sign(&mut self, x: &Typed) -> Operand {
        let (own, to) = (x.representation, self.builder.cell());
        let x = self.convert(x, own);
        self.builder.copy(Operand::whole(0), to);
        for (otherwise, sign) in [(Relation::LessOrEqual, 1), (Relation::GreaterOrEqual, -1)] {
            let test = Test(own, x, otherwise, number(0, own));
            self.builder.unless(&[test], |builder| builder.copy(Operand::whole(sign), to));
        }
        to.into()
    }

    /// Any operator but `∘`. `kinds` are those of the result.
    pub fn binary(&mut self, x: &Typed, operator: Operator, y: &Typed, kinds: Kinds) -> Typed {
        if self.is_fixed()
            && let Some(operand) = self.fixed_binary(x, operator, y)
        {
            return Typed { operand, representation: Real, kinds };
        }
        let common = x.kinds.representation().max(y.kinds.representation());
        let (operand, representation) = match operator {
            Operator::Add => (self.primitive(x, Add(common), y, common), common),
            Operator::Subtract => (self.primitive(x, Subtract(common), y, common), common),
            Operator::Multiply => (self.primitive(x, Multiply(common), y, common), common),
            Operator::Divide => (self.primitive(x, Primitive::Divide, y, Real), Real),
            Operator::Quotient if common == Real => (self.real_division(x, y, 0), Whole),
            Operator::Remainder if common == Real => (self.real_division(x, y, 1), Real),
            Operator::Quotient => (self.division(x, y).0, Whole),
            Operator::Remainder => (self.remainder(x, y), Whole),
            Operator::Power => self.power(x, y),
            Operator::Shift => (self.shift(x, y), Whole),
            _ => (self.bitwise(x, operator, y), Whole),
        };
        Typed { operand, representation, kinds }
    }

    fn primitive(
        &mut self,
        x: &Typed,
        primitive: Primitive,
        y: &Typed,
        representation: Representation,
    ) -> Operand {
        let (left, right) = (self.convert(x, representation), self.convert(y, representation));
        self.builder.compute(left, primitive, right)
    }

    /// The result 0 is the quotient, and 1 the remainder.
    fn real_division(&mut self, x: &Typed, y: &Typed, result: usize) -> Operand {
        let operands = [self.convert_exactly(x, Real), self.convert_exactly(y, Real)];
        self.call_for(Routine::RealDivision, &operands, result)
    }

    /// The quotient of whole numbers, rounded down, and the operands as they were divided.
    fn division(&mut self, x: &Typed, y: &Typed) -> (Operand, [Operand; 2]) {
        let (left, right) = (self.whole(x), self.whole(y));
        let quotient = if x.kinds.may_be_negative() || y.kinds.may_be_negative() {
            self.call(Routine::Quotient, &[left, right])
        } else if right == Operand::whole(0) {
            self.builder.push(Action::Fail(Reason::DivisionByZero));
            right
        } else {
            if y.known_whole().is_none() {
                let test = Test::whole(right, Relation::NotEqual, Operand::whole(0));
                self.builder.require(&[test], Reason::DivisionByZero);
            }
            self.builder.compute(left, Primitive::Quotient, right)
        };
        (quotient, [left, right])
    }

    fn remainder(&mut self, x: &Typed, y: &Typed) -> Operand {
        if let Some(divisor @ 1..) = y.known_whole()
            && divisor.count_ones() == 1
            && !x.kinds.may_be_negative()
        {
            let (bits, mask) = (self.whole(x), self.whole_literal(divisor - 1));
            return self.builder.compute(bits, Primitive::And, mask);
        }
        let (quotient, [left, right]) = self.division(x, y);
        let multiple = self.builder.compute(quotient, Multiply(Whole), right);
        self.builder.compute(left, Subtract(Whole), multiple)
    }

    fn bitwise(&mut self, x: &Typed, operator: Operator, y: &Typed) -> Operand {
        let (left, right) = (self.whole(x), self.whole(y));
        let primitive = match operator {
            Operator::Or => Primitive::Or,
            Operator::Xor => Primitive::Xor,
            _ => Primitive::And,
        };
        self.builder.compute(left, primitive, right)
    }

    fn shift(&mut self, x: &Typed, count: &Typed) -> Operand {
        let bits = self.whole(x);
        let widest = u64::from(self.machine.whole_bits);
        let Some(count) = count.known_whole().filter(|count| count.unsigned_abs() < widest) else {
            let count = self.whole(count);
            return self.call(Routine::Shift, &[bits, count]);
        };
        let primitive = if count < 0 { Primitive::Quotient } else { Multiply(Whole) };
        self.builder.compute(bits, primitive, Operand::whole(1 << count.abs()))
    }

    fn power(&mut self, x: &Typed, y: &Typed) -> (Operand, Representation) {
        let own = x.kinds.representation();
        if let Some(count @ 1..=LONGEST_PRODUCT) = y.known_whole() {
            let common = own.max(y.kinds.representation());
            let base = self.convert(x, common);
            let multiply = |product, _| self.builder.compute(product, Multiply(common), base);
            return ((1..count).fold(base, multiply), common);
        }
        if y.kinds.may_have_fraction() && y.known_whole().is_none() {
            return (self.fractional_power(x, y), Real);
        }
        let count = self.whole(y);
        if own == Whole && !y.kinds.may_be_negative() {
            let base = self.whole(x);
            return (self.call(Routine::WholePower, &[base, count]), Whole);
        }
        let base = self.real(x);
        let power = self.call(Routine::RealPower, &[base, count]);
        if own == Whole && y.known().is_none() {
            // Only the sign of the exponent made this a real: the program sees a whole number.
            let largest = 1 << self.machine.mantissa_bits;
            for (relation, bound) in [(Relation::Less, largest), (Relation::Greater, -largest)] {
                let test = Test(Real, power, relation, number(bound, Real));
                self.builder.require(&[test], Reason::DigitsLost);
            }
        }
        (power, Real)
    }

    /// A whole exponent, which a negative base needs, multiplies; any other takes logarithms.
    fn fractional_power(&mut self, x: &Typed, y: &Typed) -> Operand {
        let (base, exponent) = (self.real(x), self.real(y));
        let (to, done, by_logarithms) =
            (self.builder.cell(), self.builder.label(), self.builder.label());
        if y.known().is_none() {
            let count = self.builder.floor(exponent);
            let entier = self.builder.float(count);
            self.builder.branch(Test(Real, entier, Relation::NotEqual, exponent), by_logarithms);
            let power = self.call(Routine::RealPower, &[base, count]);
            self.builder.copy(power, to);
            self.builder.push(Action::Jump(done));
        }
        self.builder.mark(by_logarithms);
        let zero = number(0, Real);
        self.builder.unless(&[Test(Real, base, Relation::NotEqual, zero)], |builder| {
            builder
                .require(&[Test(Real, exponent, Relation::Greater, zero)], Reason::DivisionByZero);
            builder.copy(zero, to);
            builder.push(Action::Jump(done));
        });
        let logarithm = self.call(Routine::Logarithm, &[base]);
        let scaled = self.builder.compute(logarithm, Multiply(Real), exponent);
        let power = self.call(Routine::Exponential, &[scaled]);
        self.builder.copy(power, to);
        self.builder.mark(done);
        to.into()
    }
}
