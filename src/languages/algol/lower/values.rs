//! Terms, and the values that they give.

use super::super::plan::Holds;
use super::super::tree::Type;
use super::{Lowering, Term};
use crate::address::program::{self, Condition, Function, Relation};

/// How a value is held. The Address language has one kind of number, but only its reals round
/// where its whole numbers overflow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// An integer, a truth value as 1 or 0, or an address.
    Whole,
    Real,
    /// As a run decides.
    Either,
    /// The address of a word's defining cells.
    Word,
}

impl Form {
    /// That of a value which may have either of two.
    pub fn or(self, other: Self) -> Self {
        if self == other { self } else { Self::Either }
    }
}

impl From<Type> for Form {
    fn from(of: Type) -> Self {
        match of {
            Type::Integer | Type::Boolean => Self::Whole,
            Type::Real => Self::Real,
            Type::Word => Self::Word,
        }
    }
}

impl Holds {
    /// That of the cells behind a variable of a type.
    pub fn form(self, of: Type) -> Form {
        match (self.integers, self.reals) {
            _ if !of.is_arithmetic() => of.into(),
            (true, false) => Form::Whole,
            (false, true) => Form::Real,
            _ => Form::Either,
        }
    }
}

#[derive(Clone)]
pub struct Value {
    pub term: Term,
    pub form: Form,
    /// Whether no call can change it.
    pub is_stable: bool,
}

impl Value {
    pub fn new(term: Term, form: Form) -> Self {
        Self { is_stable: term.is_literal(), term, form }
    }

    pub fn stable(term: Term, form: Form) -> Self {
        Self { term, form, is_stable: true }
    }
}

impl Lowering<'_, '_> {
    /// Applies the transfer functions of an assignment (Revised Report, §4.2.4).
    pub(super) fn convert(&mut self, value: Value, to: Type) -> Value {
        let Value { term, form, is_stable } = value;
        let term = match (form, to) {
            (Form::Whole | Form::Either, Type::Real) => match term.as_number() {
                Some(number) => self.writer.expr(number.as_f64()),
                None => self.writer.expr(1.0) * term,
            },
            (Form::Real, Type::Integer) => {
                let rounded = match term.as_number() {
                    Some(number) => self.writer.expr(number.as_f64() + 0.5),
                    None => term + 0.5,
                };
                return self.entier(rounded);
            }
            // Adding a half would round away the last digits of a large integer.
            (Form::Either, Type::Integer) => {
                let cell = self.temporary();
                self.writer.send(term, &cell);
                let kept = cell.clone().contents();
                self.when(has_fraction(&kept), |this| this.writer.send(kept.clone() + 0.5, cell));
                return self.entier(kept);
            }
            _ => term,
        };
        Value { term, form: to.into(), is_stable }
    }

    /// Sends a value to a cell that holds a type.
    pub(super) fn store_as(&mut self, of: Type, value: &Value, cell: &Term) {
        let value = self.convert(value.clone(), of);
        self.writer.send(value.term, cell);
    }

    /// The integer that a number has to be, or else the run fails with a message.
    pub(super) fn without_fraction(&mut self, number: Term, message: &str) -> Value {
        self.writer.fail_if(has_fraction(&number), message);
        self.entier(number)
    }

    /// The one way from a real to an integer.
    pub(super) fn entier(&mut self, real: Term) -> Value {
        let known = real.as_number().map(|number| program::Value::Real(number.as_f64().floor()));
        if let Some(whole) = known.and_then(|floor| floor.as_whole()) {
            return Value::new(self.writer.expr(whole), Form::Whole);
        }
        let entier = self.kept(real.under(Function::Entier), Form::Whole);
        // Past the whole numbers `entier` leaves a real, and one so large does not feel a unit.
        let is_real = (entier.term.clone() - 1).is(Relation::Equal, &entier.term);
        self.writer.fail_if(is_real, "the number is too large for an integer");
        entier
    }

    /// Puts a term in a temporary.
    pub(super) fn kept(&mut self, term: Term, form: Form) -> Value {
        let cell = self.temporary();
        self.writer.send(term, &cell);
        Value::stable(cell.contents(), form)
    }

    /// What a routine has left in one of its cells, before another overwrites it.
    pub(super) fn answer(&mut self, cell: &str, form: Form) -> Value {
        let answer = self.writer.cell(cell);
        self.kept(answer, form)
    }

    /// Makes a value proof against calls.
    pub(super) fn stabilise(&mut self, value: &mut Value) {
        if !value.is_stable {
            *value = match value.form {
                Form::Word => self.make_word("keep_word", vec![value.term.take()]),
                form => self.kept(value.term.take(), form),
            };
        }
    }

    /// A term that is short enough to be written several times.
    pub(super) fn repeatable(&mut self, value: Value) -> Term {
        const LONGEST: usize = 8;
        match value.term.size() <= LONGEST {
            true => value.term,
            false => self.kept(value.term, value.form).term,
        }
    }

    /// Writes what comes after some values in the order of evaluation, which is left to right.
    pub(super) fn after<T>(
        &mut self,
        earlier: &mut [Value],
        lower: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let effects = self.effects;
        let (lines, later) = self.capture(lower);
        if self.effects != effects {
            earlier.iter_mut().for_each(|value| self.stabilise(value));
        }
        self.writer.append(lines);
        later
    }

    /// Adds the values that come next to a list.
    pub(super) fn gather<Next: IntoIterator<Item = Value>>(
        &mut self,
        values: &mut Vec<Value>,
        lower: impl FnOnce(&mut Self) -> Next,
    ) {
        let next = self.after(values, lower);
        values.extend(next);
    }
}

fn has_fraction(number: &Term) -> Condition {
    number.clone().under(Function::Frac).is(Relation::NotEqual, 0)
}

pub fn terms(values: impl IntoIterator<Item = Value>) -> Vec<Term> {
    values.into_iter().map(|value| value.term).collect()
}
