//! Statements, other than loops and calls.

use super::super::tree::{Action, Expression, Line, Located, Printed, Statement};
use super::value::{Kind, Value};
use super::{Lowering, labels};
use crate::address::program::FormulaKind;
use crate::base::diagnostics::Diagnostic;

impl<'a> Lowering<'_, 'a> {
    pub(super) fn statement(&mut self, statement: &Statement<'a>) {
        self.writer.busy = 0;
        self.at(statement.span, |this| this.action(&statement.it));
    }

    fn action(&mut self, action: &Action<'a>) {
        match action {
            Action::Assign([variable, value]) => {
                let value = self.value(value);
                self.assign(value, variable);
            }
            Action::Send([value, address]) => {
                let value = self.value(value);
                self.send(value, address);
            }
            Action::Exchange(sides) => self.exchange(sides),
            Action::Print(printed, value) => self.print(*printed, value),
            Action::Predicate(condition, sides) => self.predicate(condition, sides),
            Action::Loop(header) => self.open_loop(header),
            Action::Call(callee, arguments) => self.call(callee, arguments),
            Action::Jump(label) => self.jump(&Located { it: label, span: self.writer.span }),
            Action::Return => self.writer.formula(FormulaKind::Return),
            Action::Stop => self.writer.formula(FormulaKind::Stop),
            Action::Copy(lines) => self.copy(lines),
            // Its expansion has failed, and has said why.
            Action::Replace(..) => {}
        }
    }

    pub(super) fn assign(&mut self, value: Value, variable: &Expression<'a>) {
        let Some(text) = variable.variable() else {
            let error = Diagnostic::error(variable.span, "only a name can stand before `=`");
            return self
                .errors
                .push(error.with_help("to change a cell, send to its address: `5 => a`"));
        };
        let holder = self.at(variable.span, |this| this.variable(text));
        if self.survey.has_kinds() {
            let kind = self.kind_of(&value);
            self.writer.call("assign", vec![value.number, kind, holder]);
        } else {
            self.writer.send(value.number, holder);
        }
    }

    pub(super) fn send(&mut self, value: Value, to: &Expression<'a>) {
        let address = self.whole(to);
        if self.survey.has_kinds() {
            let kind = self.kind_of(&value);
            self.writer.call("send", vec![value.number, kind, address]);
        } else if self.survey.is_own_cell(self.scope, to) {
            self.writer.send(value.number, address);
        } else {
            self.writer.call("store", vec![value.number, address]);
        }
    }

    fn exchange(&mut self, sides: &[Expression<'a>; 2]) {
        let [left, right] = sides.each_ref().map(|side| self.whole(side));
        let are_own = sides.iter().all(|side| self.survey.is_own_cell(self.scope, side));
        if are_own && !self.survey.has_kinds() {
            self.writer.formula(FormulaKind::Exchange(left, right));
        } else {
            self.writer.call("exchange", vec![left, right]);
        }
    }

    fn print(&mut self, printed: Printed, expression: &Expression<'a>) {
        let (routine, arguments) = match printed {
            Printed::List => ("print_list", vec![self.whole(expression)]),
            Printed::References => ("print_references", vec![self.whole(expression)]),
            Printed::Value => {
                let value = self.value(expression);
                let may_be_free =
                    self.survey.reads_anywhere && value.number.under_stroke().is_some();
                if value.kind == Kind::Whole && !may_be_free {
                    return self.writer.formula(FormulaKind::Print(value.number));
                }
                let kind = self.kind_of(&value);
                ("print_value", vec![value.number, kind])
            }
        };
        self.writer.call(routine, arguments);
    }

    fn predicate(&mut self, condition: &Expression<'a>, sides: &[Vec<Statement<'a>>; 2]) {
        let condition = self.condition(condition);
        let [upper, lower] = sides.each_ref().map(|side| {
            let before = self.writer.swap(Vec::new());
            side.iter().for_each(|statement| self.statement(statement));
            self.writer.swap(before)
        });
        self.writer.fork(condition, upper, lower);
    }

    fn copy(&mut self, lines: &[Line<'a>]) {
        let mut own = labels::Labels::default();
        lines.iter().for_each(|line| labels::declare(&mut own, line, &mut self.writer));
        self.copies.push(own);
        for line in lines {
            if line.starts_subprogram() {
                let message = "a replacement cannot make a subprogram";
                self.errors.push(Diagnostic::error(line.span, message));
            } else {
                self.line(line);
            }
        }
        self.abandon_loops();
        self.copies.pop();
    }
}
