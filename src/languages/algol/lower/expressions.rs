//! The values of expressions (Revised Report, §3.3).

use super::super::standard::Standard;
use super::super::symbols::Role;
use super::super::tree::{Expr, ExprKind, Infix, Prefix, Specifier, Type};
use super::values::{Form, Value};
use super::{Lowering, Term};
use crate::address::program::{Function, Number, Operator};

/// `abs` gives a real (§3.2.4), but programs use that of an integer as an integer. So it stays
/// whole, and exact, until it meets one of these operations, which is then made in reals.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Widens {
    /// Where an integer is wanted, or stands on the other side.
    Nothing,
    /// And powers.
    Products,
    /// And those before. Where a real is wanted.
    Sums,
}

struct Operand {
    value: Value,
    /// Whether an `abs` in it makes it a real.
    has_abs: bool,
}

impl<'t> Lowering<'_, 't> {
    /// The value as a variable of a type would have it.
    pub(super) fn typed(&mut self, expression: &'t Expr, of: Type) -> Value {
        let value = self.value_for(expression, of);
        self.at(expression.span, |this| this.convert(value, of))
    }

    /// The value of an expression that is about to be given a type.
    pub(super) fn value_for(&mut self, expression: &'t Expr, of: Type) -> Value {
        let widens = match of {
            Type::Integer if self.table.may_be_integer(expression) => Widens::Nothing,
            Type::Real => Widens::Sums,
            _ => Widens::Products,
        };
        self.number(expression, widens).value
    }

    pub(super) fn value(&mut self, expression: &'t Expr) -> Value {
        self.number(expression, Widens::Products).value
    }

    /// The value of an expression that is compared with another, or added to it.
    pub(super) fn value_beside(&mut self, expression: &'t Expr, other: &Expr) -> Value {
        match self.table.may_be_integer(other) {
            true => self.value_for(expression, Type::Integer),
            false => self.value(expression),
        }
    }

    /// Any value, with the operations on numbers at its top.
    fn number(&mut self, expression: &'t Expr, widens: Widens) -> Operand {
        self.at(expression.span, |this| match &expression.kind {
            ExprKind::Bracketed(inner) | ExprKind::Unary(Prefix::Plus, inner) => {
                this.number(inner, widens)
            }
            ExprKind::Unary(Prefix::Minus, operand) => {
                let mut operand = this.number(operand, widens);
                operand.value.term = this.writer.expr(-operand.value.term);
                operand
            }
            ExprKind::Binary(left, operator, right) if operator.is_arithmetic() => {
                this.operation(left, *operator, right, widens)
            }
            ExprKind::If(_) => this.conditional(expression, widens),
            ExprKind::Call(name, arguments)
                if matches!(
                    this.table[this.table.at(name.span)].role,
                    Role::Standard(Standard::Abs)
                ) =>
            {
                let Value { term, form, .. } = this.number(&arguments[0], widens).value;
                let value = Value::new(this.writer.expr(term.under(Function::Abs)), form);
                Operand { value, has_abs: true }
            }
            _ => Operand { value: this.primary(expression), has_abs: false },
        })
    }

    fn operation(
        &mut self,
        left: &'t Expr,
        operator: Infix,
        right: &'t Expr,
        widens: Widens,
    ) -> Operand {
        let (inner, is_real) = match operator {
            Infix::Quotient | Infix::Remainder => (Widens::Nothing, false),
            Infix::Add | Infix::Subtract => (widens, widens == Widens::Sums),
            _ => (widens, widens != Widens::Nothing),
        };
        let Operand { value, has_abs } = self.number(left, inner);
        let mut left = [value];
        // A whole exponent needs no logarithms.
        let inner = if operator == Infix::Power { inner.min(Widens::Products) } else { inner };
        let right = self.after(&mut left, |this| this.number(right, inner));
        let ([mut left], has_abs) = (left, has_abs || right.has_abs);
        if has_abs && is_real && right.value.form != Form::Real {
            left = self.convert(left, Type::Real);
        }
        let value = self.arithmetic(left, operator, right.value);
        Operand {
            value,
            has_abs: has_abs && !matches!(operator, Infix::Quotient | Infix::Remainder),
        }
    }

    fn primary(&mut self, expression: &'t Expr) -> Value {
        match &expression.kind {
            ExprKind::Integer(number) => Value::new(self.writer.expr(*number), Form::Whole),
            ExprKind::Real(number) => Value::new(self.writer.expr(*number), Form::Real),
            ExprKind::Logical(truth) => Value::new(self.writer.expr(*truth), Form::Whole),
            ExprKind::String(text) => Value::new(self.text(text), Form::Whole),
            ExprKind::Word(parts) => self.literal_word(parts),
            ExprKind::Name(name) => {
                let symbol = self.table.at(name.span);
                match self.table[symbol].sort {
                    Some(Specifier::Procedure(_)) => self.function(name, &[]),
                    Some(Specifier::String) => {
                        Value::stable(self.own_cell(symbol).contents(), Form::Whole)
                    }
                    _ => self.read(expression),
                }
            }
            ExprKind::Subscripted(..) => self.read(expression),
            ExprKind::Call(name, arguments) => self.function(name, arguments),
            ExprKind::Binary(left, Infix::Join, right) => self.join("join_words", left, right),
            ExprKind::Binary(left, Infix::Stack, right) => self.join("stack_words", left, right),
            _ => {
                let condition = self.condition(expression);
                self.truth(condition)
            }
        }
    }

    pub(super) fn operands(&mut self, left: &'t Expr, right: &'t Expr) -> [Value; 2] {
        let mut first = [self.value_beside(left, right)];
        let second = self.after(&mut first, |this| this.value_beside(right, left));
        let [first] = first;
        [first, second]
    }

    pub(super) fn arithmetic(&mut self, mut left: Value, operator: Infix, right: Value) -> Value {
        let has_real = left.form == Form::Real || right.form == Form::Real;
        let mut form = if has_real { Form::Real } else { left.form.or(right.form) };
        let operator = match operator {
            Infix::Add => Operator::Add,
            Infix::Subtract => Operator::Subtract,
            Infix::Multiply => Operator::Multiply,
            Infix::Divide if has_real => Operator::Divide,
            Infix::Divide => {
                // The quotient of two whole numbers would stay whole if it could.
                let right = match right.term.as_number() {
                    Some(_) => self.convert(right, Type::Real),
                    None => {
                        left = self.convert(left, Type::Real);
                        right
                    }
                };
                return self.arithmetic(left, operator, right);
            }
            Infix::Power => {
                let is_natural = matches!(right.term.as_number(), Some(Number::Whole(0..)));
                form = if has_real || is_natural { form } else { Form::Either };
                Operator::Power
            }
            _ => return self.whole_division(left, operator, right),
        };
        Value::new(self.writer.expr(left.term.with(operator, right.term)), form)
    }

    /// `÷` rounds towards 0, where `div` rounds down. The remainder goes with it.
    fn whole_division(&mut self, left: Value, operator: Infix, right: Value) -> Value {
        let [(left_sign, left), (right_sign, right)] =
            [left, right].map(|operand| match self.integer_operand(operand) {
                term if matches!(term.as_number(), Some(Number::Whole(0..))) => (None, term),
                term => (Some(term.clone().under(Function::Sign)), term.under(Function::Abs)),
            });
        let (operator, right_sign) = match operator {
            Infix::Quotient => (Operator::Quotient, right_sign),
            _ => (Operator::Remainder, None),
        };
        let size = Term::binary(left, operator, right, self.writer.span);
        let signs = left_sign.into_iter().chain(right_sign);
        Value::new(signs.fold(size, |size, sign| size * sign), Form::Whole)
    }

    /// Only a run can tell whether a power is an integer.
    pub(super) fn integer_operand(&mut self, operand: Value) -> Term {
        let form = operand.form;
        let term = self.repeatable(operand);
        if form == Form::Whole {
            return term;
        }
        self.without_fraction(term, "a fraction stands where an integer should").term
    }

    fn conditional(&mut self, expression: &'t Expr, widens: Widens) -> Operand {
        let (cell, mut form, mut any_has_abs) = (self.temporary(), None, false);
        self.alternatives(expression, |this, arm| {
            let Operand { mut value, has_abs } = this.number(arm, widens);
            any_has_abs |= has_abs;
            if value.form == Form::Word {
                this.stabilise(&mut value);
            }
            form = Some(form.map_or(value.form, |form| value.form.or(form)));
            this.writer.send(value.term, &cell);
        });
        let value = Value::stable(cell.contents(), form.unwrap_or(Form::Either));
        Operand { value, has_abs: any_has_abs }
    }
}
