//! Calls of procedures (Revised Report, §4.7).
//!
//! A call through a parameter becomes a choice among direct calls, one for each procedure that
//! the parameter may get. So there is one way to call each procedure, and it is the cheapest.

use super::super::check::mismatch;
use super::super::symbols::{Id, Role, version_of};
use super::super::tree::{Expr, Identifier, Type};
use super::values::{Form, Value, terms};
use super::{Lowering, Term};
use crate::address::program::{Relation, Target};
use crate::base::diagnostics::Diagnostic;
use crate::base::limits;

impl<'t> Lowering<'_, 't> {
    pub(super) fn function(&mut self, name: &Identifier, arguments: &'t [Expr]) -> Value {
        let of = self.type_of(self.table.at(name.span));
        let call = |this: &mut Self| {
            let value = this.call(name, arguments, Some(of));
            value.unwrap_or_else(|| Value::new(this.writer.expr(0), of.into()))
        };
        if of == Type::Word { call(self) } else { self.freeing_words(call) }
    }

    /// Returns the value, if one of a type is `wanted`.
    pub(super) fn call(
        &mut self,
        name: &Identifier,
        arguments: &'t [Expr],
        wanted: Option<Type>,
    ) -> Option<Value> {
        let callee = self.table.at(name.span);
        if self.table[callee].is_formal() {
            return self.dispatch(callee, name.version, arguments, wanted);
        }
        let outer = self.framed(self.table[callee].owner).map(|outer| self.frame_of(outer));
        self.direct_call(callee, outer, arguments, wanted)
    }

    /// `outer` is the frame that the callee's declaration sees.
    fn direct_call(
        &mut self,
        callee: Id,
        outer: Option<Term>,
        arguments: &'t [Expr],
        wanted: Option<Type>,
    ) -> Option<Value> {
        let (formals, result) = match self.table[callee].role {
            Role::Procedure { ref formals, result, .. } => (formals.clone(), result),
            Role::Standard(standard) => return self.standard(standard, arguments),
            _ => return None,
        };
        let mut values = Vec::new();
        for (formal, actual) in formals.zip(arguments) {
            self.gather(&mut values, |this| this.at(actual.span, |this| this.pass(formal, actual)));
        }
        let frame = (self.framed(callee) == Some(callee)).then(|| self.stack_top());
        let entry = Target::Label(self.entry_of(callee));
        self.enter(entry, frame.into_iter().chain(outer).chain(terms(values)).collect());
        if self.plan.calls.may_jump_out(callee) {
            self.follow_jump();
        }
        let (result, of) = result.map(|result| (result, self.type_of(result)))?;
        if of != Type::Word {
            let cell = self.address(*self.slots(result).last()?);
            return Some(Value::new(cell.contents(), of.into()));
        }
        self.word_values += 1;
        let word = wanted.map(|_| self.answer("made_word", Form::Word))?;
        self.require_set(&word, &format!("{} has given no value", self.table[callee].name));
        Some(word)
    }

    fn dispatch(
        &mut self,
        formal: Id,
        version: usize,
        arguments: &'t [Expr],
        wanted: Option<Type>,
    ) -> Option<Value> {
        let (callees, parts) = (&self.bindings.callees[formal], self.contents(formal));
        let result = wanted.map(|of| (self.temporary(), of));
        let mut end = None;
        for (number, &callee) in (1..).zip(callees) {
            let has_outer = self.framed(self.table[callee].owner).is_some();
            let outer = parts.last().filter(|_| has_outer).cloned();
            let chosen = version_of(callee, version);
            let call = |this: &mut Self| this.call_as(chosen, outer, arguments, result.clone());
            if number == callees.len() {
                call(self);
            } else if self.may_repeat() {
                self.when(parts[0].clone().is(Relation::Equal, callee), |this| {
                    call(this);
                    this.writer.jump_to_end(&mut end);
                });
            }
        }
        self.mark(end);
        result.map(|(cell, of)| Value::stable(cell.contents(), of.into()))
    }

    /// Calls inside one another multiply their choices.
    fn may_repeat(&mut self) -> bool {
        self.repeated += self.origins.text_at(self.writer.span).len();
        if self.repeated > limits::REPEATED {
            let message = "the calls through parameters have too many possible callees";
            self.refusal.get_or_insert(Diagnostic::error(self.writer.span, message));
        }
        self.refusal.is_none()
    }

    /// One choice of a call through a parameter, which fails if it is made and is wrong.
    fn call_as(
        &mut self,
        callee: Id,
        outer: Option<Term>,
        arguments: &'t [Expr],
        result: Option<(Term, Type)>,
    ) {
        let call = (callee, arguments, self.writer.span);
        if let Some(error) = mismatch(call, self.table, self.bindings) {
            return self.at(error.span, |this| this.writer.fail_with(&error.message));
        }
        let Some((cell, of)) = result else {
            return drop(self.direct_call(callee, outer, arguments, None));
        };
        let gives = self.table[callee].sort.and_then(|sort| sort.of());
        if !gives.is_some_and(|gives| gives.agrees_with(of)) {
            let message = format!("{} gives no {} value", self.table[callee].name, of.name());
            return self.writer.fail_with(&message);
        }
        if let Some(value) = self.direct_call(callee, outer, arguments, Some(of)) {
            self.store_as(of, &value, &cell);
        }
    }
}
