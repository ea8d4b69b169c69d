//! Prints expressions and conditions with only the brackets that they need.

use super::{Printer, Spelling};
use crate::address::program::{
    Binding, Condition, Expr, ExprKind, Function, Name, Number, Operator, spelled,
};
use crate::address::syntax::superscript::raised;

impl Printer<'_> {
    pub(super) fn name(&mut self, name: Name) {
        let text = &self.names[name];
        match self.spelling {
            Spelling::Ascii if text.contains('∘') => self.put(&text.replace('∘', "~")),
            _ => self.put(text),
        }
    }

    pub(super) fn spelled(&mut self, spellings: &[&str]) {
        self.sign(spellings[0], spellings[1]);
    }

    pub(super) fn expression(&mut self, expression: &Expr) {
        match &expression.kind {
            ExprKind::Number(Number::Whole(whole)) => self.put(&whole.to_string()),
            ExprKind::Number(Number::Real(real)) => self.put(&format!("{real:?}")),
            ExprKind::Name(name) => self.name(*name),
            ExprKind::Empty => self.sign("∅", "Nil"),
            ExprKind::Operation(operation) => {
                self.enclosed("op(", ")", |printer| printer.spelled(operation.spellings()));
            }
            ExprKind::Contents(_) => self.strokes(expression),
            ExprKind::Ranked { rank, address } => {
                // A rank of -1 would read as the minus-stroke.
                self.enclosed("`", "`", |printer| printer.operand(rank, Binding::Stroke));
                self.operand(address, Binding::Stroke);
            }
            ExprKind::Unary(function, operand) => self.unary(*function, operand),
            ExprKind::Binary { operator, circled, left, right } => {
                self.binary(left, *operator, *circled, right);
            }
            ExprKind::Element { array, indices } => {
                self.name(*array);
                self.enclosed("_{", "}", |printer| printer.list(indices, ",", Self::expression));
            }
            ExprKind::Part { address, part } => {
                self.enclosed("(", ")_", |printer| printer.expression(address));
                self.name(*part);
            }
            ExprKind::Search(search) => {
                self.sign("⁻¹", "`-1`");
                self.bracketed(
                    &search.wanted,
                    !search.wanted.is_literal() || self.binding(&search.wanted) < Binding::Stroke,
                );
                self.enclosed("{", "}", |printer| {
                    printer.stepping(&search.first, &search.step);
                    printer.put(" ");
                    printer.expression(&search.last);
                });
            }
            ExprKind::Apply(operands) => {
                self.enclosed("apply(", ")", |printer| {
                    printer.list(&**operands, ", ", Self::expression)
                });
            }
        }
    }

    /// `first (step)`.
    pub(super) fn stepping(&mut self, first: &Expr, step: &Expr) {
        // In `sign (1) 5` the name would be taken for a function.
        let is_function = |name: Name| {
            let text = &self.names[name];
            ["op", "apply"].contains(&text) || spelled(&Function::SPELLINGS, text).is_some()
        };
        self.bracketed(first, first.any(|part| part.as_name().is_some_and(is_function)));
        self.enclosed(" (", ")", |printer| printer.expression(step));
    }

    pub(super) fn enclosed(&mut self, open: &str, close: &str, print: impl FnOnce(&mut Self)) {
        self.put(open);
        print(self);
        self.put(close);
    }

    pub(super) fn bracketed(&mut self, expression: &Expr, needs_brackets: bool) {
        let (open, close) = if needs_brackets { ("(", ")") } else { ("", "") };
        self.enclosed(open, close, |printer| printer.expression(expression));
    }

    pub(super) fn operand(&mut self, expression: &Expr, loosest: Binding) {
        let is_nested =
            self.brackets_operations && matches!(expression.kind, ExprKind::Binary { .. });
        self.bracketed(expression, is_nested || self.binding(expression) < loosest);
    }

    fn binding(&self, expression: &Expr) -> Binding {
        match &expression.kind {
            ExprKind::Number(number) if number.as_f64().is_sign_negative() => Binding::Sign,
            ExprKind::Name(name) if self.names[*name].contains('∘') => Binding::Compose,
            ExprKind::Unary(function, _) if self.is_prefix(*function) => Binding::Sign,
            ExprKind::Binary { operator, .. } => operator.binding(),
            _ => Binding::Stroke,
        }
    }

    fn is_prefix(&self, function: Function) -> bool {
        matches!(function, Function::Negate | Function::Not)
            || (function == Function::Sqrt && self.spelling == Spelling::Book)
    }

    fn strokes(&mut self, mut expression: &Expr) {
        let mut rank = 0;
        while let Some(address) = expression.under_stroke() {
            (expression, rank) = (address, rank + 1);
        }
        match rank {
            2..=9 if self.spelling == Spelling::Book => self.put(&raised(&rank.to_string())),
            _ => self.put(&"'".repeat(rank)),
        }
        self.operand(expression, Binding::Stroke);
    }

    fn unary(&mut self, function: Function, operand: &Expr) {
        let has_bars = |part: &Expr| matches!(part.kind, ExprKind::Unary(Function::Abs, _));
        if self.is_prefix(function) {
            self.spelled(function.spellings());
            self.sign("", if function == Function::Not { " " } else { "" });
            self.operand(operand, Binding::Power);
        } else if function == Function::Abs
            && self.spelling == Spelling::Book
            && !operand.any(has_bars)
        {
            self.enclosed("|", "|", |printer| printer.expression(operand));
        } else {
            self.spelled(function.spellings());
            self.bracketed(operand, true);
        }
    }

    fn binary(&mut self, left: &Expr, operator: Operator, circled: bool, right: &Expr) {
        let binding = operator.binding();
        self.operand(left, if operator == Operator::Power { Binding::Stroke } else { binding });
        if let (Operator::Power, Some(Number::Whole(exponent @ 2..=9))) =
            (operator, right.as_number())
            && self.raises_exponents
        {
            return self.put(&raised(&exponent.to_string()));
        }
        let [book, ascii, ..] = operator.spellings() else { return };
        let book = operator.circled().filter(|_| circled).unwrap_or(book);
        self.enclosed(" ", " ", |printer| printer.sign(book, ascii));
        self.operand(right, binding.of_right_operand());
    }

    /// `P{condition}`.
    pub(super) fn condition(&mut self, condition: &Condition) {
        self.enclosed("P{", "}", |printer| printer.logical(condition, Binding::Or));
    }

    fn logical(&mut self, condition: &Condition, loosest: Binding) {
        let (left, operator, right) = match condition {
            Condition::Or(left, right) => (left, Operator::Or, right),
            Condition::And(left, right) => (left, Operator::And, right),
            Condition::Not(inner) => {
                self.sign("¬", "not ");
                return self.enclosed("(", ")", |printer| printer.logical(inner, Binding::Or));
            }
            Condition::Compare(left, relation, right) => {
                // A `¬` that starts a relation would negate all of it.
                self.bracketed(left, starts_with_not(left));
                self.enclosed(" ", " ", |printer| printer.spelled(relation.spellings()));
                return self.operand(right, Binding::Shift);
            }
        };
        let binding = operator.binding();
        let (open, close) = if binding < loosest { ("(", ")") } else { ("", "") };
        self.enclosed(open, close, |printer| {
            printer.logical(left, binding);
            printer.enclosed(" ", " ", |printer| printer.spelled(operator.spellings()));
            printer.logical(right, binding.of_right_operand());
        });
    }
}

fn starts_with_not(expression: &Expr) -> bool {
    match &expression.kind {
        ExprKind::Binary { left, .. } => starts_with_not(left),
        kind => matches!(kind, ExprKind::Unary(Function::Not, _)),
    }
}
