//! Boolean expressions, as the conditions of predicates (Revised Report, §3.4).

use super::super::tree::{Expr, ExprKind, Infix, Prefix, Type};
use super::Lowering;
use super::values::{Form, Value};
use crate::address::build::{either, send};
use crate::address::program::{Condition, Relation};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Connective {
    And,
    Or,
}

impl<'t> Lowering<'_, 't> {
    pub(super) fn condition(&mut self, expression: &'t Expr) -> Condition {
        self.at(expression.span, |this| match &expression.kind {
            ExprKind::Bracketed(inner) => this.condition(inner),
            ExprKind::Unary(Prefix::Not, operand) => this.condition(operand).negated(),
            ExprKind::Binary(left, operator @ (Infix::And | Infix::Or | Infix::Implies), right) => {
                let left = this.condition(left);
                match operator {
                    Infix::And => this.connect(left, Connective::And, right),
                    Infix::Or => this.connect(left, Connective::Or, right),
                    _ => this.connect(left.negated(), Connective::Or, right),
                }
            }
            ExprKind::Binary(left, Infix::Occurs, right) => this.occurrence(left, right),
            ExprKind::Binary(left, Infix::Relation(relation), right) => {
                this.relation(left, *relation, right)
            }
            ExprKind::Binary(left, Infix::Equivalent, right) => {
                this.relation(left, Relation::Equal, right)
            }
            _ => this.value(expression).term.is(Relation::NotEqual, 0),
        })
    }

    pub(super) fn truth(&mut self, condition: Condition) -> Value {
        let cell = self.temporary();
        self.writer.formula(either(condition, vec![send(1, &cell)], vec![send(0, &cell)]));
        self.checked.clear();
        Value::stable(cell.contents(), Form::Whole)
    }

    fn relation(&mut self, left: &'t Expr, relation: Relation, right: &'t Expr) -> Condition {
        if self.table.type_of(left) == Some(Type::Word) {
            return self.word_relation(left, relation, right);
        }
        let [left, right] = self.operands(left, right);
        left.term.is(relation, right.term)
    }

    /// The right operand is always evaluated if it calls anything, and else only where it counts.
    fn connect(&mut self, left: Condition, connective: Connective, right: &'t Expr) -> Condition {
        let both = |left: Condition, right: Condition| match connective {
            Connective::And => left.and(right),
            Connective::Or => left.or(right),
        };
        let effects = self.effects;
        let (lines, right) = self.capture_branch(|this| this.condition(right));
        if lines.is_empty() {
            return both(left, right);
        }
        let cell = self.truth(left).term;
        let left = cell.clone().is(Relation::NotEqual, 0);
        if self.effects != effects {
            self.writer.append(lines);
        } else {
            let counts =
                if connective == Connective::And { left.clone() } else { left.clone().negated() };
            self.when(counts, |this| this.writer.append(lines));
        }
        both(left, right)
    }
}
