//! What a caller gives for each kind of parameter.

use super::super::plan::{Passing, is_literal};
use super::super::symbols::{Id, Role};
use super::super::tree::{Expr, Specifier, Type};
use super::values::{Form, Value};
use super::{Lowering, Term};

impl<'t> Lowering<'_, 't> {
    /// A value for each cell of the formal.
    pub(super) fn pass(&mut self, formal: Id, actual: &'t Expr) -> Vec<Value> {
        let (passing, named) = (self.plan.sources[formal].passing, self.table.named_by(actual));
        let terms = match (self.table[formal].sort, passing, named) {
            (Some(Specifier::Simple(of)), Passing::Copied, _) => {
                return vec![self.typed(actual, of)];
            }
            (Some(Specifier::Simple(of)), Passing::Reference, _) if is_literal(actual) => {
                let (value, cell) = (self.typed(actual, of), self.temporary());
                self.writer.send(value.term, &cell);
                vec![cell]
            }
            (Some(Specifier::Simple(_)), Passing::Reference, _) => {
                return vec![self.locate(actual)];
            }
            (Some(Specifier::Simple(of)), Passing::Thunk, _) => self.thunk(actual, Some(of)),
            (Some(Specifier::Label), Passing::Thunk, _) => self.thunk(actual, None),
            (Some(Specifier::Label), ..) => return self.label_value(actual),
            (Some(Specifier::String), ..) => return vec![self.value(actual)],
            (Some(Specifier::Array(_)), _, Some(array)) if self.array_behind(formal).is_none() => {
                self.array_value(array).into()
            }
            (Some(Specifier::Switch), _, Some(switch)) => self.switch_value(switch),
            (Some(Specifier::Procedure(_)), _, Some(procedure)) => {
                let mut parts = self.procedure_value(procedure);
                parts.drain(..usize::from(self.bindings.callees[formal].len() <= 1));
                parts
            }
            _ => Vec::new(),
        };
        terms.into_iter().map(|term| Value::stable(term, Form::Whole)).collect()
    }

    /// A parameter that has a thunk already passes that on.
    fn thunk(&mut self, actual: &'t Expr, of: Option<Type>) -> Vec<Term> {
        let has_thunk = |&named: &Id| self.plan.sources[named].passing == Passing::Thunk;
        if let Some(formal) = self.table.named_by(actual).filter(has_thunk) {
            return self.contents(formal);
        }
        let thunk = self.thunk_for(actual, of).to_expression(self.writer.names, self.writer.span);
        [thunk].into_iter().chain(self.environment(self.unit.procedure)).collect()
    }

    fn switch_value(&mut self, switch: Id) -> Vec<Term> {
        let Role::Switch(_) = self.table[switch].role else { return self.contents(switch) };
        let entry = self.entry_of(switch).to_expression(self.writer.names, self.writer.span);
        [entry].into_iter().chain(self.environment(self.table[switch].owner)).collect()
    }

    /// The number of a procedure, and the frame that its declaration sees.
    fn procedure_value(&mut self, procedure: Id) -> Vec<Term> {
        let callees = &self.bindings.callees[procedure];
        let known = (callees.len() <= 1).then(|| callees.first().copied().unwrap_or_default());
        let rest = match self.table[procedure].is_formal() {
            true => self.contents(procedure),
            false => self.environment(self.table[procedure].owner).into_iter().collect(),
        };
        known.map(|number| self.writer.expr(number)).into_iter().chain(rest).collect()
    }
}
