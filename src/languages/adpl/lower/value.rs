//! ADPL tells whole numbers, reals and pointers apart, and the Address language does not. So a value
//! is a number and a kind, which is known here or else computed beside the number.

use super::Lowering;
use crate::address::program::{Condition, Expr, Formula, FormulaKind, Operator, Relation};
use crate::base::diagnostics::Span;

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
            Kind::Whole => self.writer.runtime("whole", value.number.span),
            Kind::Real => self.writer.runtime("real", value.number.span),
            Kind::Computed(kind) => kind.clone(),
        }
    }

    /// What a cell holds.
    pub(super) fn load(&mut self, address: Expr, span: Span) -> Value {
        let kind = self.survey.has_kinds().then(|| {
            let kinds = self.writer.runtime("kind", span);
            Kind::Computed(Expr::binary(kinds, Operator::Add, address.clone(), span).contents())
        });
        Value { number: Expr { span, ..address.contents() }, kind: kind.unwrap_or(Kind::Whole) }
    }

    /// The number of a value that must not be a real.
    pub(super) fn not_real(&mut self, value: Value, span: Span) -> Expr {
        let message = "a real stands where a whole number is needed";
        match value.kind {
            Kind::Real => self.writer.fail(None, message, span),
            Kind::Computed(kind) if self.survey.has_reals => {
                let is_real = self.against_real(kind, Relation::Equal);
                self.writer.fail(Some(is_real), message, span);
            }
            _ => {}
        }
        value.number
    }

    /// `+` or `-`. A pointer counts as its address, but cannot meet a real.
    pub(super) fn sum(
        &mut self,
        left: Value,
        operator: Operator,
        right: Value,
        span: Span,
    ) -> Value {
        let kind = if self.survey.has_reals && self.survey.has_pointers {
            match self.joint_kind(&left, &right) {
                Kind::Computed(joint) => {
                    let joint = self.writer.keep(joint);
                    let real = self.writer.runtime("real", span);
                    let kind = Expr::binary(joint.clone(), Operator::And, real, span);
                    let has_real = self.against_real(kind.clone(), Relation::Equal);
                    let has_pointer = self.against_real(joint, Relation::Greater);
                    let mixes = Condition::And(Box::new(has_real), Box::new(has_pointer));
                    self.writer.fail(Some(mixes), "a pointer and a real cannot be added", span);
                    Kind::Computed(kind)
                }
                known => known,
            }
        } else {
            self.joint_kind(&left, &right)
        };
        Value { number: Expr::binary(left.number, operator, right.number, span), kind }
    }

    /// `*`, or `/`, which rounds down unless an operand is a real.
    pub(super) fn product(
        &mut self,
        left: Value,
        operator: Operator,
        right: Value,
        span: Span,
    ) -> Value {
        for operand in [&left, &right] {
            if let (Kind::Computed(kind), true) = (&operand.kind, self.survey.has_pointers) {
                let is_pointer = self.against_real(kind.clone(), Relation::Greater);
                let message = "a pointer cannot be multiplied or divided";
                self.writer.fail(Some(is_pointer), message, operand.number.span);
            }
        }
        let has_real = left.kind == Kind::Real || right.kind == Kind::Real;
        let kind = if has_real { Kind::Real } else { self.joint_kind(&left, &right) };
        let by = |operator| Expr::binary(left.number.clone(), operator, right.number.clone(), span);
        let number = match (operator, &kind) {
            (Operator::Divide, Kind::Whole) => by(Operator::Quotient),
            (Operator::Divide, Kind::Computed(kind)) => {
                let is_real = self.against_real(kind.clone(), Relation::Equal);
                self.choose(is_real, [by(Operator::Divide), by(Operator::Quotient)], span)
            }
            _ => by(operator),
        };
        Value { number, kind }
    }

    /// The first of two numbers if a condition holds, or else the second.
    pub(super) fn choose(&mut self, condition: Condition, numbers: [Expr; 2], span: Span) -> Expr {
        let cell = self.writer.work_cell();
        let [upper, lower] = numbers.map(|number| vec![Formula::assign(number, cell, span)]);
        self.writer.formula(FormulaKind::Predicate { condition, upper, lower }, span);
        Expr::cell(cell, span)
    }

    pub(super) fn against_real(&mut self, kind: Expr, relation: Relation) -> Condition {
        let real = self.writer.runtime("real", kind.span);
        Condition::Compare(kind, relation, real)
    }

    /// The kinds of two operands joined by `∨`: the kind of the result, if neither is a pointer.
    fn joint_kind(&mut self, left: &Value, right: &Value) -> Kind {
        match (&left.kind, &right.kind) {
            _ if !self.survey.has_reals => Kind::Whole,
            (Kind::Whole, only) | (only, Kind::Whole) => only.clone(),
            (Kind::Real, Kind::Real) => Kind::Real,
            (Kind::Real, _) | (_, Kind::Real) if !self.survey.has_pointers => Kind::Real,
            _ => {
                let span = left.number.span;
                Kind::Computed(Expr::binary(
                    self.kind_of(left),
                    Operator::Or,
                    self.kind_of(right),
                    span,
                ))
            }
        }
    }
}
