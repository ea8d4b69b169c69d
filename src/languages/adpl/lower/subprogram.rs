//! A subprogram is a shell that makes and frees the variables, around a body that names them by `→`.

use super::super::scopes::wrong_arity;
use super::super::tree::{Action, Callee, Expression, Line, Located, Term};
use super::Lowering;
use super::value::{Kind, Value};
use crate::address::program::{
    Expr, ExprKind, Formula, FormulaKind, Joint, Label, Name, Operator, Target, Trivia,
};
use crate::base::diagnostics::Span;

impl<'a> Lowering<'_, 'a> {
    pub(super) fn heading(&mut self, line: &Line<'a>) {
        let span = line.labels[0].span;
        if self.writer.falls_through() {
            self.writer.fail(None, "a subprogram is entered without a call", span);
        }
        self.writer.comment(Trivia::Blank);
        self.quote(line);
        self.mark(line);
        let arguments = self.receive(line.statements.len(), span);
        self.enter_body(line.labels[0].it, span);
        for (statement, argument) in line.statements.iter().zip(arguments).rev() {
            match &statement.it {
                Action::Send([_, address]) => self.send(argument, address, statement.span),
                Action::Assign([variable, _]) => self.assign(argument, variable, statement.span),
                _ => {}
            }
        }
    }

    pub(super) fn call(&mut self, callee: &Callee<'a>, given: &[Expression<'a>], span: Span) {
        let (label, marked) = match callee {
            Callee::Named(label) => (label.it, self.subprogram(label)),
            &Callee::Computed(Located { it: Term::Label(it), span }) => {
                (it, self.referred(&Located { it, span }))
            }
            Callee::Computed(callee) => {
                let callee = Target::Computed(self.whole(callee));
                return self.call_target(callee, given, span);
            }
        };
        let Some(marked) = marked else { return };
        if marked.arity != given.len() {
            self.errors.push(wrong_arity(label, marked.arity, given.len(), span));
        }
        self.call_target(Target::Label(Label::Name(marked.name)), given, span);
    }

    /// Where values have kinds, each argument is followed by its kind.
    fn call_target(&mut self, callee: Target, given: &[Expression<'a>], span: Span) {
        let mut arguments = Vec::new();
        for argument in given {
            let value = self.value(argument);
            let kind = self.survey.has_kinds().then(|| self.kind_of(&value));
            arguments.extend([value.number].into_iter().chain(kind));
        }
        self.writer.formula(FormulaKind::Call { callee, arguments }, span);
    }

    /// Writes the line that takes the arguments into work cells.
    fn receive(&mut self, count: usize, span: Span) -> Vec<Value> {
        self.writer.release_work_cells();
        let mut formulas = Vec::new();
        let mut next = || {
            let cell = self.writer.work_cell();
            formulas.push(Formula::assign(Expr::new(ExprKind::Empty, span), cell, span));
            Expr::cell(cell, span)
        };
        let has_kinds = self.survey.has_kinds();
        let argument = |_| Value {
            number: next(),
            kind: if has_kinds { Kind::Computed(next()) } else { Kind::Whole },
        };
        let arguments = (0..count).map(argument).collect();
        self.writer.line(with_commas(formulas));
        arguments
    }

    /// Writes the rest of the shell, and the first line of the body.
    fn enter_body(&mut self, subprogram: &str, span: Span) {
        let variables = &self.scopes.variables[self.scope];
        let count = Expr::whole(variables.len() as i64, span);
        let body = Label::Name(self.writer.name_like(&format!("{subprogram}_body")));
        let frame = self.writer.runtime("frame", span).contents();
        let place = |(depth, &text): (i64, _)| {
            let entry =
                Expr::binary(frame.clone(), Operator::Subtract, Expr::whole(depth, span), span);
            let holder = entry.contents();
            if self.survey.is_fixed(self.scope, text) { holder.contents() } else { holder }
        };
        let arguments = (1..=variables.len() as i64).rev().zip(variables).map(place).collect();
        self.writer.call("enter", vec![count.clone()], span);
        self.writer.formula(FormulaKind::Call { callee: Target::Label(body), arguments }, span);
        self.writer.call("leave", vec![count], span);
        self.writer.formula(FormulaKind::Return, span);
        self.writer.mark(body, span);
        let bind = |name: Name| Formula::new(FormulaKind::Bind(name), span);
        let names = &self.variables[self.scope];
        self.writer.line(with_commas(variables.iter().map(|text| bind(names[text])).collect()));
    }
}

fn with_commas(mut formulas: Vec<Formula>) -> Vec<Formula> {
    formulas.iter_mut().skip(1).for_each(|formula| formula.joint = Joint::Comma);
    formulas
}
