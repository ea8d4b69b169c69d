//! ADPL tells whole numbers, reals and pointers apart, and the Address language does not. So a value
//! is a number and a kind, which is known here or else computed beside the number.

use super::Lowering;
use crate::address::build::{cell, either, send};
use crate::address::program::{Condition, Expr, Operator, Relation};

#[derive(Clone)]
pub struct Value {
    pub number: Expr,
    pub kind: Kind,
}

#[derive(Clone, PartialEq)]
pub enum Kind {
    Whole,
    Real,
    /// `whole`, `real`, or the even number above them that describes a pointer.
    Computed(Expr),
}

impl Value {
    pub fn whole(number: Expr) -> Self {
        Self { number, kind: Kind::Whole }
    }
}

impl Lowering<'_, '_> {
    pub(super) fn kind_of(&mut self, value: &Value) -> Expr {
        match &value.kind {
            Kind::Whole => self.writer.named("whole"),
            Kind::Real => self.writer.named("real"),
            Kind::Computed(kind) => kind.clone(),
        }
    }

    /// What a cell holds.
    pub(super) fn load(&mut self, address: Expr) -> Value {
        let mut kind = Kind::Whole;
        if self.survey.has_kinds() {
            kind = Kind::Computed(cell(self.writer.named("kind") + &address));
        }
        Value { number: self.writer.expr(cell(address)), kind }
    }

    /// The number of a value that must not be a real.
    pub(super) fn not_real(&mut self, value: Value) -> Expr {
        let message = "a real stands where a whole number is needed";
        match value.kind {
            Kind::Real => self.writer.fail_with(message),
            Kind::Computed(kind) if self.survey.has_reals => {
                let is_real = self.against_real(kind, Relation::Equal);
                self.writer.fail_if(is_real, message);
            }
            _ => {}
        }
        value.number
    }

    /// `+` or `-`. A pointer counts as its address, but cannot meet a real.
    pub(super) fn sum(&mut self, left: Value, operator: Operator, right: Value) -> Value {
        let mut kind = self.joint_kind(&left, &right);
        if self.survey.has_reals
            && self.survey.has_pointers
            && let Kind::Computed(kind) = &mut kind
        {
            let joint = self.writer.hold(kind.take());
            *kind = joint.clone() & self.writer.named("real");
            let has_real = self.against_real(kind.clone(), Relation::Equal);
            let has_pointer = self.against_real(joint, Relation::Greater);
            self.writer.fail_if(has_real.and(has_pointer), "a pointer and a real cannot be added");
        }
        Value { number: self.writer.expr(left.number.with(operator, right.number)), kind }
    }

    /// `*`, or `/`, which rounds down unless an operand is a real.
    pub(super) fn product(&mut self, left: Value, operator: Operator, right: Value) -> Value {
        for operand in [&left, &right] {
            if let (Kind::Computed(kind), true) = (&operand.kind, self.survey.has_pointers) {
                let is_pointer = self.against_real(kind.clone(), Relation::Greater);
                let message = "a pointer cannot be multiplied or divided";
                self.at(operand.number.span, |this| this.writer.fail_if(is_pointer, message));
            }
        }
        let has_real = left.kind == Kind::Real || right.kind == Kind::Real;
        let kind = if has_real { Kind::Real } else { self.joint_kind(&left, &right) };
        let span = self.writer.span;
        let by = |operator| left.number.clone().with(operator, &right.number).at(span);
        let number = match (operator, &kind) {
            (Operator::Divide, Kind::Whole) => by(Operator::Quotient),
            (Operator::Divide, Kind::Computed(kind)) => {
                let is_real = self.against_real(kind.clone(), Relation::Equal);
                self.choose(is_real, by(Operator::Divide), by(Operator::Quotient))
            }
            _ => by(operator),
        };
        Value { number, kind }
    }

    /// The first of two numbers if a condition holds, or else the second.
    pub(super) fn choose(&mut self, condition: Condition, first: Expr, second: Expr) -> Expr {
        let cell = self.writer.work_cell();
        self.writer.formula(either(condition, vec![send(first, cell)], vec![send(second, cell)]));
        Expr::cell(cell, self.writer.span)
    }

    pub(super) fn against_real(&mut self, kind: Expr, relation: Relation) -> Condition {
        kind.is(relation, self.writer.named("real"))
    }

    /// The kinds of two operands joined by `∨`: the kind of the result, if neither is a pointer.
    fn joint_kind(&mut self, left: &Value, right: &Value) -> Kind {
        match (&left.kind, &right.kind) {
            _ if !self.survey.has_reals => Kind::Whole,
            (Kind::Whole, only) | (only, Kind::Whole) => only.clone(),
            (Kind::Real, Kind::Real) => Kind::Real,
            (Kind::Real, _) | (_, Kind::Real) if !self.survey.has_pointers => Kind::Real,
            _ => Kind::Computed(self.kind_of(left) | self.kind_of(right)),
        }
    }
}
