//! Statements, other than loops and calls.

use super::super::tree::{Action, Expression, Line, Located, Printed, Statement};
use super::value::{Kind, Value};
use super::{Lowering, labels};
use crate::address::program::{self, Formula, FormulaKind};
use crate::base::diagnostics::{Diagnostic, Span};

impl<'a> Lowering<'_, 'a> {
    pub(super) fn statement(&mut self, statement: &Statement<'a>) {
        let span = statement.span;
        self.writer.release_work_cells();
        match &statement.it {
            Action::Assign([variable, value]) => {
                let value = self.value(value);
                self.assign(value, variable, span);
            }
            Action::Send([value, address]) => {
                let value = self.value(value);
                self.send(value, address, span);
            }
            Action::Exchange(sides) => self.exchange(sides, span),
            Action::Print(printed, value) => self.print(*printed, value, span),
            Action::Predicate(condition, sides) => self.predicate(condition, sides, span),
            Action::Loop(header) => self.open_loop(header, span),
            Action::Call(callee, arguments) => self.call(callee, arguments, span),
            Action::Jump(label) => self.jump(&Located { it: label, span }),
            Action::Return => self.writer.formula(FormulaKind::Return, span),
            Action::Stop => self.writer.formula(FormulaKind::Stop, span),
            Action::Copy(lines) => self.copy(lines),
            // Its expansion has failed, and has said why.
            Action::Replace(..) => {}
        }
    }

    pub(super) fn assign(&mut self, value: Value, variable: &Expression<'a>, span: Span) {
        let Some(text) = variable.variable() else {
            let error = Diagnostic::error(variable.span, "only a name can stand before `=`");
            return self
                .errors
                .push(error.with_help("to change a cell, send to its address: `5 => a`"));
        };
        let holder = self.variable(text, variable.span);
        if self.survey.has_kinds() {
            let kind = self.kind_of(&value);
            self.writer.call("assign", vec![value.number, kind, holder], span);
        } else {
            self.writer.send(value.number, holder, span);
        }
    }

    pub(super) fn send(&mut self, value: Value, to: &Expression<'a>, span: Span) {
        let address = self.whole(to);
        if self.survey.has_kinds() {
            let kind = self.kind_of(&value);
            self.writer.call("send", vec![value.number, kind, address], span);
        } else if self.survey.is_own_cell(self.scope, to) {
            self.writer.send(value.number, address, span);
        } else {
            self.writer.call("store", vec![value.number, address], span);
        }
    }

    fn exchange(&mut self, sides: &[Expression<'a>; 2], span: Span) {
        let [left, right] = sides.each_ref().map(|side| self.whole(side));
        let are_own = sides.iter().all(|side| self.survey.is_own_cell(self.scope, side));
        if are_own && !self.survey.has_kinds() {
            self.writer.formula(FormulaKind::Exchange(left, right), span);
        } else {
            self.writer.call("exchange", vec![left, right], span);
        }
    }

    fn print(&mut self, printed: Printed, expression: &Expression<'a>, span: Span) {
        let (routine, arguments) = match printed {
            Printed::List => ("print_list", vec![self.whole(expression)]),
            Printed::References => ("print_references", vec![self.whole(expression)]),
            Printed::Value => {
                let value = self.value(expression);
                let may_be_free =
                    self.survey.reads_anywhere && value.number.under_stroke().is_some();
                if value.kind == Kind::Whole && !may_be_free {
                    return self.writer.formula(FormulaKind::Print(value.number), span);
                }
                let kind = self.kind_of(&value);
                ("print_value", vec![value.number, kind])
            }
        };
        self.writer.call(routine, arguments, span);
    }

    fn predicate(
        &mut self,
        condition: &Expression<'a>,
        sides: &[Vec<Statement<'a>>; 2],
        span: Span,
    ) {
        let condition = self.condition(condition);
        let (before, comments) = (self.writer.swap(Vec::new()), self.writer.take_comments());
        let [upper, lower] = sides.each_ref().map(|side| {
            side.iter().for_each(|statement| self.statement(statement));
            self.writer.swap(Vec::new())
        });
        self.writer.swap(before);
        comments.into_iter().for_each(|comment| self.writer.comment(comment));
        if let (Some(upper), Some(lower)) = (as_side(&upper), as_side(&lower)) {
            return self.writer.formula(FormulaKind::Predicate { condition, upper, lower }, span);
        }
        let otherwise = self.writer.new_label("else");
        self.writer.jump_if(condition.negated(), otherwise, span);
        self.writer.lines.extend(upper);
        let needs_end = !lower.is_empty() && self.writer.falls_through();
        let end = needs_end.then(|| self.writer.new_label("fi"));
        end.into_iter().for_each(|end| self.writer.jump(end, span));
        self.writer.mark(otherwise, span);
        self.writer.lines.extend(lower);
        end.into_iter().for_each(|end| self.writer.mark(end, span));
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

/// The formulas of some lines, if they can stand as one side of a predicate.
fn as_side(lines: &[program::Line]) -> Option<Vec<Formula>> {
    let formulas = || lines.iter().flat_map(|line| &line.formulas);
    let fits = lines.iter().all(|line| line.labels.is_empty())
        && !formulas().any(|formula| matches!(formula.kind, FormulaKind::Predicate { .. }))
        && !formulas().rev().skip(1).any(Formula::is_transfer);
    fits.then(|| formulas().cloned().collect())
}
