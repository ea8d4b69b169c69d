//! Operations on two operands.
//!
//! Code for whole numbers does without the fixed-point product and quotient, which other
//! emulators do not all compute exactly.

use super::{CHAINED, LEFT, PLAIN, Selector, Side, home, shift_by, side_of};
use crate::passes::code::Representation::{self, Real, Whole};
use crate::passes::code::{Action, Cell, LiveCode, Operand, Primitive, Reals};
use crate::targets::emulator::Word;
use crate::targets::minsk::instruction::Operation;
use crate::targets::minsk::word::{MAGNITUDE, is_negative};
use crate::targets::terms::{ZERO, constant};

/// How a primitive is carried out.
#[derive(Clone, Copy)]
pub enum Method {
    Native(Operation),
    ShiftRight(u32),
    /// The product of an operand and a known positive number.
    Scale(Operand, Word),
    Routine(&'static str),
}

impl Method {
    /// Whether the left operand, or else the right, may be in the accumulator alone.
    pub fn can_take(self, is_left: bool) -> bool {
        match self {
            Self::Native(operation) => is_left || commutes(operation),
            Self::ShiftRight(_) | Self::Routine(_) => true,
            Self::Scale(..) => false,
        }
    }
}

fn commutes(operation: Operation) -> bool {
    use Operation::{Divide, DivideReals, Subtract, SubtractReals};
    !matches!(operation, Subtract | SubtractReals | Divide | DivideReals)
}

impl Selector {
    pub(super) fn method(&self, primitive: Primitive, left: Operand, right: Operand) -> Method {
        let positive = |operand| self.known(operand).filter(|&w| w != 0 && !is_negative(w));
        let native = |representation, fixed, float| self.either(representation, fixed, float);
        Method::Native(match primitive {
            Primitive::Add(of) => native(of, Operation::Add, Operation::AddReals),
            Primitive::Subtract(of) => native(of, Operation::Subtract, Operation::SubtractReals),
            Primitive::Multiply(Real) => {
                native(Real, Operation::Multiply, Operation::MultiplyReals)
            }
            Primitive::Divide => native(Real, Operation::Divide, Operation::DivideReals),
            Primitive::And => Operation::And,
            Primitive::Or => Operation::Or,
            Primitive::Xor => Operation::Xor,
            Primitive::Multiply(Whole) => {
                return match (positive(left), positive(right)) {
                    (_, Some(factor)) => Method::Scale(left, factor),
                    (Some(factor), _) => Method::Scale(right, factor),
                    _ => Method::Routine("multiply_wholes"),
                };
            }
            Primitive::Quotient => {
                return match positive(right).filter(|divisor| divisor.is_power_of_two()) {
                    Some(divisor) => Method::ShiftRight(divisor.ilog2()),
                    None => Method::Routine("divide_wholes"),
                };
            }
        })
    }

    /// The one of two operations that suits a representation.
    pub(super) fn either(
        &self,
        of: Representation,
        fixed: Operation,
        float: Operation,
    ) -> Operation {
        if (of, self.reals) == (Real, Reals::Float) { float } else { fixed }
    }

    pub(super) fn compute(
        &mut self,
        primitive: Primitive,
        left: Operand,
        right: Operand,
        to: Option<Cell>,
    ) {
        let place = to.map(home);
        match self.method(primitive, left, right) {
            Method::Native(operation) => self.native(operation, left, right, to),
            Method::ShiftRight(count) => {
                self.load_through(Operation::Shift, left, shift_by(-(count as i32)), place);
            }
            Method::Scale(operand, 2) => self.native(Operation::Add, operand, operand, to),
            Method::Scale(operand, factor) => self.scale(operand, factor, to),
            Method::Routine(routine) => self.call_with(routine, &[left, right], to),
        }
    }

    pub(super) fn native(
        &mut self,
        operation: Operation,
        left: Operand,
        right: Operand,
        to: Option<Cell>,
    ) {
        let rank = |operand| {
            let side = side_of(self.term(operand));
            let is_result = to.map(Operand::from) == Some(operand);
            (side == Some(Side::Y), self.held.contains(&operand), is_result, side.is_none())
        };
        let swaps = commutes(operation) && rank(right) > rank(left);
        let (left, right) = if swaps { (right, left) } else { (left, right) };
        let to = to.map(home);
        self.load_through(operation, left, self.term(right), to);
    }

    /// Neither a shift nor the low half of a product notices an overflow, so a sum does.
    fn scale(&mut self, operand: Operand, factor: Word, to: Option<Cell>) {
        let cell = self.term(operand);
        self.emit(Operation::MoveMagnitude, PLAIN, cell, ZERO);
        self.emit(Operation::Add, CHAINED, constant(MAGNITUDE - MAGNITUDE / factor), ZERO);
        let place = to.map(home);
        if factor.is_power_of_two() {
            let count = shift_by(factor.ilog2() as i32);
            return self.load_through(Operation::Shift, operand, count, place);
        }
        // The operand is read once more after the product is stored.
        let spares_operand = |to: &Cell| operand.cell().is_none_or(|own| !own.may_alias(*to));
        let product = to.filter(spares_operand).map_or(LEFT, home);
        self.emit(Operation::MultiplyLow, PLAIN, constant(factor), cell);
        self.store_at(product);
        self.emit(Operation::MultiplySign, PLAIN, cell, product);
        self.store(to.filter(|_| product == LEFT));
    }

    pub(super) fn remainder(&mut self, left: Operand, right: Operand, to: Option<Cell>) {
        self.emit(Operation::Remainder, PLAIN, self.term(right), self.term(left));
        self.store(to);
    }
}

/// Finds `a - a div b × b`, for which the machine has one operation. Returns the index of its last
/// action, a and b, and the cell of the result.
pub fn remainder_at(typed: &LiveCode, index: usize) -> Option<(usize, [Operand; 2], Cell)> {
    let computed = |index: usize, wanted| match typed.instructions.get(index)?.action {
        Action::Compute { primitive, left, right, to } if primitive == wanted => {
            Some(([left, right], to))
        }
        _ => None,
    };
    let last = index + 2;
    let (operands @ [dividend, divisor], quotient) = computed(index, Primitive::Quotient)?;
    let (factors, multiple) = computed(index + 1, Primitive::Multiply(Whole))?;
    let (terms, to) = computed(last, Primitive::Subtract(Whole))?;
    let is_spent = |cell| cell == to || !typed.is_live_after(last, cell);
    (factors == [quotient.into(), divisor]
        && terms == [dividend, multiple.into()]
        && !operands.contains(&quotient.into())
        && dividend != multiple.into()
        && is_spent(quotient)
        && is_spent(multiple))
    .then_some((last, operands, to))
}
