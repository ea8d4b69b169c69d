//! How much of ADPL's model of memory a program can observe. The rest is left out of its translation.

use rustc_hash::FxHashSet;

use super::scopes::Scopes;
use super::tree::{
    Action, Builtin, Callee, Expression, Line, Prefix, Printed, Sign, Statement, Term,
};

#[derive(Default)]
pub struct Survey<'a> {
    pub has_reals: bool,
    pub has_pointers: bool,
    /// Whether it may read a cell that nothing has allocated, as we assume of any with pointers.
    pub reads_anywhere: bool,
    /// Whether it may write to any cell, those that hold the variables among them.
    pub writes_anywhere: bool,
    /// The variables that `=` or `->` gives a value, each with its scope.
    assigned: FxHashSet<(usize, &'a str)>,
}

impl<'a> Survey<'a> {
    pub fn of(lines: &[Line<'a>], scopes: &Scopes) -> Self {
        let each_statement = |visit: &mut dyn FnMut(usize, &Statement<'a>)| {
            for (line, &scope) in lines.iter().zip(&scopes.of_line) {
                line.statements.iter().for_each(|outer| outer.walk(&mut |s| visit(scope, s)));
            }
        };
        let mut survey = Self::default();
        each_statement(&mut |scope, statement| {
            if let Action::Assign([variable, _]) = &statement.it {
                survey.assigned.extend(variable.variable().map(|name| (scope, name)));
            }
        });
        each_statement(&mut |scope, statement| survey.statement(scope, statement));
        survey
    }

    /// Whether each cell needs a record of the kind of its value.
    pub fn has_kinds(&self) -> bool {
        self.has_reals || self.has_pointers
    }

    /// Whether an address is a variable that nothing assigns, and so the cell that it was given.
    pub fn is_own_cell(&self, scope: usize, address: &Expression<'a>) -> bool {
        address.variable().is_some_and(|name| !self.assigned.contains(&(scope, name)))
    }

    /// Whether a variable keeps its first value throughout.
    pub fn is_fixed(&self, scope: usize, name: &'a str) -> bool {
        !self.writes_anywhere && !self.assigned.contains(&(scope, name))
    }

    fn statement(&mut self, scope: usize, statement: &Statement<'a>) {
        match &statement.it {
            Action::Send([_, address]) => self.writes_anywhere |= !self.is_own_cell(scope, address),
            Action::Exchange(sides) => sides.iter().for_each(|side| self.update(scope, side)),
            Action::Loop(header) => self.update(scope, &header.counter),
            Action::Print(Printed::List | Printed::References, _) => self.reads_anywhere = true,
            Action::Call(Callee::Computed(callee), _) => self.expression(scope, callee),
            _ => {}
        }
        statement.expressions().into_iter().for_each(|e| self.expression(scope, e));
    }

    /// Notes an address that is both read and written.
    fn update(&mut self, scope: usize, address: &Expression<'a>) {
        if !self.is_own_cell(scope, address) {
            (self.reads_anywhere, self.writes_anywhere) = (true, true);
        }
    }

    fn expression(&mut self, scope: usize, expression: &Expression<'a>) {
        expression.walk(&mut |part| match &part.it {
            Term::Real(_) => self.has_reals = true,
            Term::Unary(Prefix::Stroke, address) => {
                self.reads_anywhere |= !self.is_own_cell(scope, address);
            }
            Term::Binary(Sign::Strokes, _) => self.reads_anywhere = true,
            Term::Function(Builtin::Int | Builtin::Id, _) => {}
            Term::Function(..) | Term::Binary(Sign::MinusStrokes, _) => {
                (self.has_pointers, self.reads_anywhere) = (true, true);
            }
            _ => {}
        });
    }
}
