//! A subprogram is a shell that makes and frees the variables, around a body that names them by `→`.

use super::super::scopes::wrong_arity;
use super::super::tree::{Action, Callee, Expression, Line, Located, Term};
use super::Lowering;
use super::value::{Kind, Value};
use crate::address::build::{call, cell, in_any_order, send, values};
use crate::address::program::{Expr, FormulaKind, Target};

impl<'a> Lowering<'_, 'a> {
    pub(super) fn heading(&mut self, line: &Line<'a>) {
        self.writer.span = line.labels[0].span;
        if self.writer.falls_through() {
            self.writer.fail_with("a subprogram is entered without a call");
        }
        self.writer.heading(&self.quotation(line));
        self.mark(line);
        let arguments = self.receive(line.statements.len());
        self.enter_body(line.labels[0].it);
        for (statement, argument) in line.statements.iter().zip(arguments).rev() {
            self.writer.span = statement.span;
            match &statement.it {
                Action::Send([_, address]) => self.send(argument, address),
                Action::Assign([variable, _]) => self.assign(argument, variable),
                _ => {}
            }
        }
    }

    pub(super) fn call(&mut self, callee: &Callee<'a>, given: &[Expression<'a>]) {
        let (label, marked) = match callee {
            Callee::Named(label) => (label.it, self.subprogram(label)),
            &Callee::Computed(Located { it: Term::Label(it), span }) => {
                (it, self.referred(&Located { it, span }))
            }
            Callee::Computed(callee) => {
                let callee = Target::Computed(self.whole(callee));
                return self.call_target(callee, given);
            }
        };
        let Some(marked) = marked else { return };
        if marked.arity != given.len() {
            self.errors.push(wrong_arity(label, marked.arity, given.len(), self.writer.span));
        }
        self.call_target(marked.name.into(), given);
    }

    /// Where values have kinds, each argument is followed by its kind.
    fn call_target(&mut self, callee: Target, given: &[Expression<'a>]) {
        let mut arguments = Vec::new();
        for argument in given {
            let value = self.value(argument);
            let kind = self.survey.has_kinds().then(|| self.kind_of(&value));
            arguments.extend([value.number].into_iter().chain(kind));
        }
        self.writer.formula(call(callee, arguments));
    }

    /// Writes the line that takes the arguments into work cells.
    fn receive(&mut self, count: usize) -> Vec<Value> {
        self.writer.busy = 0;
        let mut formulas = Vec::new();
        let mut next = || {
            let cell = self.writer.work_cell();
            formulas.push(send(Expr::EMPTY, cell));
            Expr::cell(cell, self.writer.span)
        };
        let has_kinds = self.survey.has_kinds();
        let argument = |_| Value {
            number: next(),
            kind: if has_kinds { Kind::Computed(next()) } else { Kind::Whole },
        };
        let arguments = (0..count).map(argument).collect();
        self.writer.line(in_any_order(formulas));
        arguments
    }

    /// Writes the rest of the shell, and the first line of the body.
    fn enter_body(&mut self, subprogram: &str) {
        let variables = &self.scopes.variables[self.scope];
        let body = self.writer.name_like(&format!("{subprogram}_body"));
        let frame = self.writer.cell("frame");
        let place = |(depth, &text): (usize, _)| {
            let holder = cell(frame.clone() - depth);
            if self.survey.is_fixed(self.scope, text) { holder.contents() } else { holder }
        };
        let arguments = (1..=variables.len()).rev().zip(variables).map(place).collect();
        self.writer.call("enter", values![variables.len()]);
        self.writer.formula(call(body, arguments));
        self.writer.call("leave", values![variables.len()]);
        self.writer.formula(FormulaKind::Return);
        self.writer.mark(body);
        let bind = |text| FormulaKind::Bind(self.variables[self.scope][text]).into();
        self.writer.line(in_any_order(variables.iter().map(bind).collect()));
    }
}
