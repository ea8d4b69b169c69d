//! The lines of the machine styles (Yushchenko, chapter V §3, forms 1–10 and I–VII).

use super::Style;
use crate::address::program::{Expr, ExprKind, Formula, FormulaKind, Name, Names, Target};

/// Whether an expression is the X of the machine styles: a literal, or the contents of a cell.
pub fn is_operand(expression: &Expr, names: &Names) -> bool {
    let atom = expression.under_stroke().filter(|_| expression.is_cell()).unwrap_or(expression);
    atom.is_literal() && atom.as_name().is_none_or(|name| names.is_one_word(name))
}

pub struct MachineLines<'a> {
    pub names: &'a Names,
    pub accumulator: Option<Name>,
}

impl MachineLines<'_> {
    pub fn allows(&self, style: Style, formula: &Formula) -> bool {
        match (&formula.kind, style) {
            (FormulaKind::Stop | FormulaKind::Jump(Target::Label(_)), _) => true,
            (FormulaKind::Jump(Target::Computed(label)), _) => self.is_pointer(label),
            (_, Style::ThreeAddress) => self.three_address(formula),
            (_, Style::TwoAddress) => self.two_address(formula),
            (_, Style::OneAddress) => {
                self.with_accumulator(formula, |x| self.is_x(x) || self.is_twice(x))
            }
            _ => self.three_address(formula) || self.two_address(formula),
        }
    }

    fn three_address(&self, formula: &Formula) -> bool {
        match &formula.kind {
            FormulaKind::Send { value, address, .. } if self.is_direct(address) => {
                match &value.kind {
                    ExprKind::Binary { left, right, .. } => self.is_x(left) && self.is_x(right),
                    ExprKind::Unary(_, operand) => self.is_x(operand),
                    _ => self.is_x(value) || self.is_twice(value),
                }
            }
            FormulaKind::Send { value, address, .. } => {
                self.is_x(value) && self.is_pointer(address)
            }
            FormulaKind::Print(value) => self.is_x(value),
            _ => formula
                .as_branch()
                .is_some_and(|(left, _, right, _)| self.is_x(left) && self.is_x(right)),
        }
    }

    fn two_address(&self, formula: &Formula) -> bool {
        if let FormulaKind::Send { value, address, .. } = &formula.kind
            && let ExprKind::Binary { left, right, .. } = &value.kind
        {
            let loads = self.is_x(left) && self.is_s(address);
            let stores = self.is_held(left) && self.is_direct(address);
            return self.is_x(right) && (loads || stores);
        }
        self.with_accumulator(formula, |x| self.is_x(x))
    }

    /// The lines that the one-address and two-address styles share, but for what X may be.
    fn with_accumulator(&self, formula: &Formula, is_x: impl Fn(&Expr) -> bool) -> bool {
        match &formula.kind {
            FormulaKind::Send { value, address, .. } if self.is_s(address) => match &value.kind {
                ExprKind::Binary { left, right, .. } => self.is_held(left) && is_x(right),
                ExprKind::Unary(_, operand) => self.is_held(operand),
                _ => is_x(value) || self.is_twice(value),
            },
            FormulaKind::Send { value, address, .. } => {
                self.is_held(value) && (self.is_direct(address) || self.is_pointer(address))
            }
            FormulaKind::Print(value) => self.is_held(value),
            _ => formula.as_branch().is_some_and(|(left, relation, right, _)| {
                let is_zero = right.is_zero();
                self.is_held(left) && (is_zero || (relation.is_equality() && is_x(right)))
            }),
        }
    }

    fn is_x(&self, expression: &Expr) -> bool {
        is_operand(expression, self.names)
    }

    /// `a`.
    fn is_direct(&self, expression: &Expr) -> bool {
        expression.is_direct_address() && self.is_x(expression)
    }

    /// `'a`.
    fn is_pointer(&self, expression: &Expr) -> bool {
        expression.is_cell() && self.is_x(expression)
    }

    /// `²a`.
    fn is_twice(&self, expression: &Expr) -> bool {
        expression.under_stroke().is_some_and(|pointer| self.is_pointer(pointer))
    }

    /// `S`.
    fn is_s(&self, expression: &Expr) -> bool {
        self.accumulator.is_some() && expression.as_name() == self.accumulator
    }

    /// `'S`.
    fn is_held(&self, expression: &Expr) -> bool {
        expression.under_stroke().is_some_and(|address| self.is_s(address))
    }
}
