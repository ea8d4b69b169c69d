//! Reals as the machine's own fractions, for `--reals fixed`.
//!
//! No fraction equals a whole number other than 0, so where the two meet neither is converted.

use super::Typer;
use super::values::Typed;
use crate::address::program::{Function, Operator, Relation};
use crate::passes::code::Primitive::{Add, Divide, Multiply, Subtract};
use crate::passes::code::Representation::{self, Real, Whole};
use crate::passes::code::routines::Routine;
use crate::passes::code::typed::builder::Test;
use crate::passes::code::{Action, Label, Literal, Operand, Reals, Reason};

const RESCALE: &str = "scale the problem so that every real lies between -1 and 1";

impl Typed {
    fn is_whole(&self) -> bool {
        !self.kinds.may_have_fraction() || self.known_whole().is_some()
    }
}

impl Typer<'_> {
    pub fn is_fixed(&self) -> bool {
        self.reals == Reals::Fixed
    }

    /// A value as a fraction. A whole number that is not 0 is refused, or stops the machine.
    pub fn fraction(&mut self, value: &Typed) -> Operand {
        match value.operand {
            Operand::Literal(Literal::Number(number)) if number.as_f64().abs() < 1.0 => {
                return Operand::real(number.as_f64() + 0.0);
            }
            Operand::Literal(Literal::Number(number)) => {
                let message = format!("{number} is kept among reals, but is not a fraction");
                self.reject(Reason::NotAFraction, message, RESCALE);
            }
            Operand::Literal(Literal::Linked { .. }) => {
                let message = "an address is kept among reals, but is not a fraction".to_owned();
                self.builder.refuse(message, "keep it apart from reals, and halve it with `div`");
            }
            cell if value.representation == Real => return cell,
            cell => {
                let is_zero = Test::whole(cell, Relation::Equal, Operand::whole(0));
                self.builder.require(&[is_zero], Reason::NotAFraction);
            }
        }
        Operand::real(0.0)
    }

    /// The operations that differ from those of floating point.
    pub fn fixed_binary(&mut self, x: &Typed, operator: Operator, y: &Typed) -> Option<Operand> {
        let has_fraction = x.kinds.may_have_fraction() || y.kinds.may_have_fraction();
        if (has_fraction || operator == Operator::Divide)
            && (x.kinds.may_be_symbol() || y.kinds.may_be_symbol())
        {
            let message = "with `--reals fixed` an address cannot have a fraction".to_owned();
            self.builder.refuse(message, "divide with `div`");
        }
        Some(match (x.is_whole(), operator, y.is_whole()) {
            (true, Operator::Divide, true) => {
                let (left, right) = (self.whole(x), self.whole(y));
                self.builder.compute(left, Divide, right)
            }
            (true, Operator::Add, false) => self.shifted(y, Operator::Add, x),
            (false, Operator::Add | Operator::Subtract, true) => self.shifted(x, operator, y),
            (true, Operator::Subtract, false) if x.known_whole() != Some(0) => {
                let (half, y) = (self.half(x), self.fraction(y));
                let difference = self.builder.compute(half, Subtract(Real), y);
                self.builder.compute(difference, Add(Real), half)
            }
            (true, Operator::Multiply, false) => self.multiple(y, x),
            (false, Operator::Multiply, true) => self.multiple(x, y),
            (false, Operator::Divide, true) => self.share(x, y),
            (_, Operator::Quotient | Operator::Remainder, _) if has_fraction => {
                self.not_for_fractions("`div` and `mod` take only whole numbers")
            }
            (_, Operator::Power, _) if has_fraction || y.kinds.may_be_negative() => {
                let count = y.known_whole().filter(|&count| count > 0 && count <= 64);
                match count {
                    Some(count) => {
                        let base = self.fraction(x);
                        let multiply = |power, _| self.builder.compute(power, Multiply(Real), base);
                        (1..count).fold(base, multiply)
                    }
                    None => self.not_for_fractions("this exponent must be a number from 1 to 64"),
                }
            }
            _ => return None,
        })
    }

    fn not_for_fractions(&mut self, what: &str) -> Operand {
        self.builder.refuse(format!("with `--reals fixed` {what}"), "use `--reals float`");
        Operand::real(0.0)
    }

    /// Half of a whole number. Only -1, 0 and 1 can leave a fraction a fraction.
    fn half(&mut self, whole: &Typed) -> Operand {
        match whole.known_whole() {
            Some(whole @ -1..=1) => Operand::real(whole as f64 / 2.0),
            Some(whole) => {
                self.reject(
                    Reason::Overflow,
                    format!("no sum with {whole} is a fraction"),
                    RESCALE,
                );
                Operand::real(0.0)
            }
            None => {
                let whole = self.whole(whole);
                self.builder.compute(whole, Divide, Operand::whole(2))
            }
        }
    }

    /// A fraction plus or minus a whole number.
    fn shifted(&mut self, fraction: &Typed, operator: Operator, whole: &Typed) -> Operand {
        let (fraction, half) = (self.fraction(fraction), self.half(whole));
        let primitive = if operator == Operator::Add { Add(Real) } else { Subtract(Real) };
        let halfway = self.builder.compute(fraction, primitive, half);
        self.builder.compute(halfway, primitive, half)
    }

    fn multiple(&mut self, fraction: &Typed, whole: &Typed) -> Operand {
        let (fraction, factor) = (self.fraction(fraction), self.whole(whole));
        match whole.known_whole() {
            Some(factor) if factor.abs() > 1 && factor.unsigned_abs().is_power_of_two() => {
                self.builder.compute(fraction, Divide, Operand::real(1.0 / factor as f64))
            }
            _ => self.call(Routine::FixedMultiple, &[fraction, factor]),
        }
    }

    fn share(&mut self, fraction: &Typed, whole: &Typed) -> Operand {
        let (fraction, divisor) = (self.fraction(fraction), self.whole(whole));
        match whole.known_whole() {
            Some(divisor) if divisor.unsigned_abs() > 1 => {
                self.builder.compute(fraction, Multiply(Real), Operand::real(1.0 / divisor as f64))
            }
            _ => self.call(Routine::FixedShare, &[fraction, divisor]),
        }
    }

    /// `entier`, `frac` or a standard function.
    pub fn fixed_function(&mut self, function: Function, x: Operand) -> (Operand, Representation) {
        let fraction = match function {
            Function::Sqrt => self.call(Routine::FixedSquareRoot, &[x]),
            Function::Sin => self.call(Routine::FixedSine, &[x]),
            Function::Cos => {
                let half = self.call(Routine::FixedHalfCosine, &[x]);
                self.builder.compute(half, Add(Real), half)
            }
            Function::Tan => {
                let sine = self.call(Routine::FixedSine, &[x]);
                let half_sine = self.builder.compute(sine, Multiply(Real), Operand::real(0.5));
                let half_cosine = self.call(Routine::FixedHalfCosine, &[x]);
                self.builder.compute(half_sine, Divide, half_cosine)
            }
            Function::Arctan => self.call(Routine::FixedArctangent, &[x]),
            Function::Ln => self.call(Routine::FixedLogarithm, &[x]),
            Function::Exp => self.call(Routine::FixedExponential, &[x]),
            _ => return self.part_of_fraction(function == Function::Entier, x),
        };
        (fraction, Real)
    }

    fn part_of_fraction(&mut self, is_entier: bool, x: Operand) -> (Operand, Representation) {
        let to = self.builder.cell();
        self.builder.copy(if is_entier { Operand::whole(0) } else { x }, to);
        let is_natural = Test(Real, x, Relation::GreaterOrEqual, Operand::real(0.0));
        self.builder.unless(&[is_natural], |builder| {
            let add_half = |sum, _| builder.compute(sum, Add(Real), Operand::real(0.5));
            let part = if is_entier { Operand::whole(-1) } else { (0..2).fold(x, add_half) };
            builder.copy(part, to);
        });
        (to.into(), if is_entier { Whole } else { Real })
    }

    /// Compares a fraction with a whole number, if that is what the operands are.
    pub fn fixed_branch(&mut self, x: &Typed, relation: Relation, y: &Typed, to: Label) -> bool {
        let (fraction, relation, whole) = match (x.is_whole(), y.is_whole()) {
            (false, true) => (x, relation, y),
            (true, false) => (y, relation.mirrored(), x),
            _ => return false,
        };
        let with_zero = Test(Real, self.fraction(fraction), relation, Operand::real(0.0));
        let (zero, operand) = (Operand::whole(0), self.whole(whole));
        match whole.known_whole() {
            Some(0) => self.builder.branch(with_zero, to),
            Some(whole) if relation.holds(0.cmp(&whole)) => self.builder.push(Action::Jump(to)),
            Some(_) => {}
            None => {
                let done = self.builder.label();
                self.builder.unless(&[Test::whole(operand, Relation::Equal, zero)], |builder| {
                    builder.branch(Test::whole(zero, relation, operand), to);
                    builder.push(Action::Jump(done));
                });
                self.builder.branch(with_zero, to);
                self.builder.mark(done);
            }
        }
        true
    }
}
