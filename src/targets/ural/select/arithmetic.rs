//! Operations on the accumulator and one more operand.

use super::Selector;
use crate::passes::code::Representation::{Real, Whole};
use crate::passes::code::typed::assembly::Symbol;
use crate::passes::code::{Operand, Primitive, Reals};
use crate::targets::emulator::Word;
use crate::targets::numbers::Numbers;
use crate::targets::ural::Ural;
use crate::targets::ural::instruction::Operation;
use crate::targets::ural::word::{FRACTION_BITS, MAGNITUDE, SIGN, signed};

/// Whether the accumulator may hold the right operand instead of the left.
pub fn can_swap(primitive: Primitive) -> bool {
    !matches!(primitive, Primitive::Divide | Primitive::Quotient)
}

impl Selector {
    /// `swapped` says that `other` is the left operand.
    pub(super) fn compute(&mut self, primitive: Primitive, other: Operand, swapped: bool) {
        let whole = self.known(other).map(Ural::whole).filter(|whole| whole.abs() > 1);
        let is_fixed = self.reals == Reals::Fixed;
        let primitive = match primitive {
            Primitive::Add(_) if is_fixed => Primitive::Add(Whole),
            Primitive::Subtract(_) if is_fixed => Primitive::Subtract(Whole),
            _ => primitive,
        };
        match (primitive, whole) {
            (Primitive::Multiply(Real), _) if is_fixed => self.apply(Operation::Multiply, other),
            (Primitive::Divide, _) if is_fixed => self.divide_natively(other),
            (Primitive::Add(Whole), _) => self.apply(Operation::Add, other),
            (Primitive::Subtract(Whole), _) if swapped => {
                self.negate();
                self.apply(Operation::Add, other);
            }
            (Primitive::Subtract(Whole), _) => self.apply(Operation::Subtract, other),
            (Primitive::Multiply(Whole), Some(factor)) => self.multiply_by(factor),
            (Primitive::Multiply(Whole), None) => self.call_with("multiply_wholes", other),
            (Primitive::Quotient, Some(divisor)) => self.divide_by(divisor.unsigned_abs()),
            (Primitive::Quotient, None) => self.call_with("divide_wholes", other),
            (Primitive::And, _) => self.apply(Operation::And, other),
            (Primitive::Or, _) => self.combine(Operation::Or, other),
            (Primitive::Xor, _) => self.combine(Operation::Xor, other),
            (Primitive::Add(Real), _) => self.call_with("add_reals", other),
            (Primitive::Subtract(Real), _) if swapped => {
                self.negate();
                self.call_with("add_reals", other);
            }
            (Primitive::Subtract(Real), _) => {
                self.pass(other);
                self.negate();
                self.call("add_reals");
            }
            (Primitive::Multiply(Real), _) => self.call_with("multiply_reals", other),
            (Primitive::Divide, _) => self.call_with("divide_reals", other),
        }
    }

    /// The machine stops at 0 : 0 only if the signs agree, so such a zero is divided first.
    fn divide_natively(&mut self, divisor: Operand) {
        if self.known(divisor).is_none_or(|word| word == 0) {
            self.emit(Operation::Store, Some(Symbol::Scratch("left")), 0);
            self.emit(Operation::LoadNumber, None, 0);
            self.apply(Operation::CopySign, divisor);
            self.apply(Operation::Divide, divisor);
            self.emit(Operation::Load, Some(Symbol::Scratch("left")), 0);
        }
        self.apply(Operation::Divide, divisor);
    }

    pub(super) fn call_with(&mut self, routine: &'static str, right: Operand) {
        self.pass(right);
        self.call(routine);
    }

    pub(super) fn negate(&mut self) {
        self.apply_constant(Operation::Xor, SIGN);
    }

    /// An operand may be −0, whose sign must not reach the result.
    fn combine(&mut self, operation: Operation, other: Operand) {
        self.apply(operation, other);
        self.apply_constant(Operation::CopySign, 0);
    }

    /// The routine `multiply_wholes`, with the factor normalised beforehand.
    fn multiply_by(&mut self, factor: i64) {
        let (magnitude, power) = (factor.unsigned_abs(), factor.unsigned_abs().ilog2());
        self.apply_constant(Operation::Divide, signed(factor < 0, inverse_power(power)));
        if !magnitude.is_power_of_two() {
            self.apply_constant(Operation::Multiply, mantissa(magnitude));
            self.apply_constant(Operation::Divide, inverse_power(1));
        }
    }

    /// The routine `divide_wholes`, likewise. The mask clears what would be shifted out.
    fn divide_by(&mut self, divisor: u64) {
        let power = divisor.ilog2();
        if !divisor.is_power_of_two() {
            self.apply_constant(Operation::Multiply, inverse_power(1));
            self.apply_constant(Operation::Divide, mantissa(divisor));
        }
        self.apply_constant(Operation::And, MAGNITUDE >> (power + 1) << (power + 1));
        self.apply_constant(Operation::Multiply, inverse_power(power));
    }
}

/// 2 to the power −`power`, as a fraction.
pub fn inverse_power(power: u32) -> Word {
    1 << (FRACTION_BITS - power)
}

/// A number's digits as a fraction from ½ up to 1.
fn mantissa(number: u64) -> Word {
    number << (FRACTION_BITS - 1 - number.ilog2())
}
