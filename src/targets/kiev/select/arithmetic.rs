//! Operations on two operands, and the conversions.

use super::{LEFT, RIGHT, Selector, Value};
use crate::passes::code::Representation::{Real, Whole};
use crate::passes::code::typed::assembly::{Symbol, Term};
use crate::passes::code::{Operand, Primitive, Reals};
use crate::targets::kiev::instruction::Operation;
use crate::targets::kiev::word::{self, FRACTION_BITS, MAGNITUDE, SIGN};
use crate::targets::terms::{ZERO, at, constant};

/// Joins the two parts of a real, which a routine leaves apart.
const JOINED: Value = Value(Operation::Or, LEFT, at(Symbol::Scratch("exponent")));

impl Selector {
    /// The routine for an operation that is not done inline.
    pub(super) fn routine(
        &self,
        primitive: Primitive,
        left: Operand,
        right: Operand,
    ) -> Option<&'static str> {
        let (left, right) = (self.known(left), self.known(right));
        match (primitive, self.reals) {
            (Primitive::Multiply(Whole), _) if left.or(right).is_none() => Some("multiply_wholes"),
            (Primitive::Quotient, _) if !right.is_some_and(u64::is_power_of_two) => {
                Some("divide_wholes")
            }
            (Primitive::Add(Real), Reals::Float) => Some("add_reals"),
            (Primitive::Subtract(Real), Reals::Float) => Some("subtract_reals"),
            (Primitive::Multiply(Real), Reals::Float) => Some("multiply_reals"),
            (Primitive::Divide, Reals::Float) => Some("divide_reals"),
            (Primitive::Divide, Reals::Fixed) => Some("divide_fractions"),
            _ => None,
        }
    }

    pub(super) fn compute(&mut self, primitive: Primitive, left: Operand, right: Operand) -> Value {
        let (x, y) = (self.term(left), self.term(right));
        let routine = self.routine(primitive, left, right);
        match (primitive, routine) {
            (Primitive::Subtract(_), Some(_)) if y != RIGHT => {
                self.put(Value(Operation::Subtract, ZERO, y), RIGHT);
                self.call("add_reals", &[x]);
                JOINED
            }
            (_, Some(routine)) => {
                self.call(routine, &[x, y]);
                let is_whole =
                    matches!(primitive, Primitive::Multiply(Whole) | Primitive::Quotient);
                if is_whole || self.reals == Reals::Fixed { Value::copy(LEFT) } else { JOINED }
            }
            (Primitive::Add(_), None) => Value(Operation::Add, x, y),
            (Primitive::Subtract(_), None) => Value(Operation::Subtract, x, y),
            (Primitive::Multiply(Real), None) => Value(Operation::MultiplyRounded, x, y),
            (Primitive::Multiply(Whole), None) => match (self.known(left), self.known(right)) {
                (Some(factor), _) => self.multiply_by(y, factor),
                (_, factor) => self.multiply_by(x, factor.expect("two cells need the routine")),
            },
            (Primitive::Divide | Primitive::Quotient, None) => {
                match self.known(right).expect("a cell needs the routine") {
                    1 => Value::copy(x),
                    power_of_two => Value(Operation::Multiply, constant(SIGN / power_of_two), x),
                }
            }
            (Primitive::And, None) => Value(Operation::And, x, y),
            // An operand may be −0, whose sign must not reach the result.
            (Primitive::Or, None) => {
                self.put(Value(Operation::Or, x, y), LEFT);
                Value(Operation::And, LEFT, constant(MAGNITUDE))
            }
            (Primitive::Xor, None) => {
                self.put(Value(Operation::Equivalence, x, y), LEFT);
                Value(Operation::SubtractMagnitudes, constant(MAGNITUDE), LEFT)
            }
        }
    }

    pub(super) fn float(&mut self, whole: Operand) -> Value {
        self.call("float", &[self.term(whole)]);
        JOINED
    }

    pub(super) fn floor(&mut self, real: Operand) -> Value {
        self.call("floor", &[self.term(real)]);
        Value::copy(LEFT)
    }

    /// The routine `multiply_wholes`, with the factor split beforehand into ±2ᵏ (1 + f).
    pub(super) fn multiply_by(&mut self, x: Term, factor: u64) -> Value {
        let power = match word::value(factor) {
            0 => return Value::copy(ZERO),
            1 => return Value::copy(x),
            -1 => return Value(Operation::Subtract, ZERO, x),
            2 => return Value(Operation::Add, x, x),
            _ => (factor & MAGNITUDE).ilog2(),
        };
        let scaled = Value(Operation::Divide, x, constant(factor & SIGN | SIGN >> power));
        let fraction = factor << (FRACTION_BITS - power) & MAGNITUDE;
        if fraction == 0 {
            return scaled;
        }
        self.put(scaled, LEFT);
        self.put(Value(Operation::Multiply, constant(fraction), LEFT), RIGHT);
        Value(Operation::Add, LEFT, RIGHT)
    }
}
