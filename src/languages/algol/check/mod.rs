//! The rules that the text alone can break: types, and the uses that each sort has.

mod arguments;
mod expressions;
mod unset;

pub use self::arguments::mismatch;
pub use self::unset::may_be_read_first;

use self::expressions::Wanted;
use super::bindings::Bindings;
use super::standard::{Centre, Standard};
use super::symbols::{Context, Role, Table};
use super::tree::{
    Declaration, Expr, ExprKind, ForElement, Group, Infix, Statement, StatementKind, Type,
};
use crate::base::diagnostics::{Diagnostic, Span};

pub fn check(program: &Statement, table: &Table, bindings: &Bindings) -> Vec<Diagnostic> {
    let needs_printer = table.needs_printer();
    let mut checker = Checker { table, bindings, needs_printer, found: Vec::new() };
    checker.statement(program);
    checker.jumps_into_loops();
    checker.unset_variables();
    for (standard, span) in table.standards_used() {
        if standard == Standard::Centre(Centre::TimeOfDay) {
            let message = "`TIMEOFDAY` is always 0, since a run has no clock";
            checker.found.push(Diagnostic::warning(span, message));
        }
    }
    checker.found
}

struct Checker<'c, 't> {
    table: &'c Table<'t>,
    bindings: &'c Bindings,
    needs_printer: bool,
    found: Vec<Diagnostic>,
}

impl Checker<'_, '_> {
    fn error(&mut self, span: Span, message: impl Into<String>) {
        self.found.push(Diagnostic::error(span, message));
    }

    fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Dummy => {}
            StatementKind::Assign(variables, value) => self.assignment(variables, value),
            StatementKind::Goto(target) => self.expect(Wanted::Label, target),
            StatementKind::Call(call) => match call.as_call() {
                Some((name, arguments)) => self.call(name, arguments, call.span),
                None => self.error(call.span, "expected a statement"),
            },
            StatementKind::If { condition, then, otherwise } => {
                self.expect(Wanted::Boolean, condition);
                self.statement(then);
                otherwise.iter().for_each(|otherwise| self.statement(otherwise));
            }
            StatementKind::For { variable, elements, body } => {
                self.for_clause(variable, elements);
                self.statement(body);
            }
            StatementKind::Block(declarations, statements) => {
                declarations.iter().for_each(|declaration| self.declaration(declaration));
                statements.iter().for_each(|statement| self.statement(statement));
            }
            StatementKind::Shift { chain, count, .. } => {
                self.expect(Wanted::Word, chain);
                self.chain(chain, None);
                self.expect(Wanted::Number, count);
            }
            StatementKind::Send { value, address } => {
                let is_word = self.table.type_of(value) == Some(Type::Word);
                self.expect(if is_word { Wanted::Word } else { Wanted::Number }, value);
                self.expect(Wanted::Word, address);
            }
        }
    }

    fn assignment(&mut self, variables: &[Expr], value: &Expr) {
        let types: Vec<_> =
            variables.iter().filter_map(|each| Some((self.variable(each)?, each.span))).collect();
        let Some(&(first, _)) = types.first() else { return self.expect(Wanted::Any, value) };
        for &(other, span) in types.iter().filter(|(other, _)| *other != first) {
            let (first, other) = (first.name(), other.name());
            self.error(span, format!("the left parts have different types: {first} and {other}"));
        }
        self.expect(first.into(), value);
    }

    /// The variables of a for list, as those of words, may take any values one after another.
    fn for_clause(&mut self, variable: &Expr, elements: &[ForElement]) {
        let wanted = self.variable(variable).map_or(Wanted::Any, Wanted::from);
        for element in elements {
            match element {
                ForElement::Single(value) => self.expect(wanted, value),
                ForElement::While { value, condition } => {
                    self.expect(wanted, value);
                    self.expect(Wanted::Boolean, condition);
                }
                ForElement::Step { .. } => {
                    let parts = element.parts().into_iter().chain([variable]);
                    parts.for_each(|part| self.expect(Wanted::Number, part));
                }
            }
        }
    }

    /// Checks a left part, and returns its type.
    fn variable(&mut self, variable: &Expr) -> Option<Type> {
        if self.table.is_variable(variable) {
            self.expect(Wanted::Any, variable);
            return self.table.type_of(variable);
        }
        let found = self.describe(variable);
        let error = Diagnostic::error(variable.span, format!("expected a variable, found {found}"));
        self.found.push(match self.table.named_by(variable).map(|id| &self.table[id].role) {
            Some(Role::Procedure { .. }) => {
                error.with_note("a procedure is given its value only inside its own body")
            }
            _ => error,
        });
        None
    }

    fn declaration(&mut self, declaration: &Declaration) {
        match declaration {
            Declaration::Variables { groups, bounds, .. } => {
                let bounds = bounds.iter().flat_map(|(lower, upper)| [lower, upper]);
                for size in groups.iter().flat_map(Group::sizes).chain(bounds) {
                    self.expect(Wanted::Number, size);
                }
            }
            Declaration::Switch(_, list) => list.iter().for_each(|e| self.expect(Wanted::Label, e)),
            Declaration::Procedure(procedure) => self.statement(&procedure.body),
            Declaration::Rank(segments) => {
                for entry in segments.iter().flatten() {
                    self.expect(Wanted::Word, entry);
                    if !matches!(&entry.kind, ExprKind::Word(parts) if parts.len() == 1) {
                        self.error(entry.span, "only simple words have a rank");
                    }
                }
            }
        }
    }

    /// A chain that shifts has one kind of join (Sharonov, §4.8.1).
    fn chain(&mut self, chain: &Expr, join: Option<Infix>) {
        match &chain.kind {
            ExprKind::Binary(_, inner, _) if join.is_some_and(|outer| outer != *inner) => {
                self.error(chain.span, "a chain that shifts cannot have both `&` and `↓`");
            }
            ExprKind::Binary(left, join, right) => {
                self.chain(left, Some(*join));
                self.chain(right, Some(*join));
            }
            ExprKind::Bracketed(inner) => self.chain(inner, join),
            ExprKind::If(parts) => parts[1..].iter().for_each(|part| self.chain(part, join)),
            _ => {}
        }
    }

    /// Their effect is undefined (Revised Report, §4.6.6).
    fn jumps_into_loops(&mut self) {
        for label in &self.table.symbols {
            let Role::Label(Some(within)) = label.role else { continue };
            for mention in &label.mentions {
                if !within.holds(mention.span) && mention.context == Context::Body(label.owner) {
                    let error =
                        Diagnostic::error(mention.span, "a jump cannot enter a for statement");
                    self.found.push(error.with_related(label.span, "the label is inside one"));
                }
            }
        }
    }
}
