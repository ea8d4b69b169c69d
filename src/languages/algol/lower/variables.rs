//! Finding, reading and assigning variables, and the parameters that stand for them.

use super::super::plan::{Passing, Sources};
use super::super::symbols::{Id, Role};
use super::super::tree::{Expr, ExprKind, Type};
use super::units::Found;
use super::values::{Form, Value};
use super::{Lowering, Term};
use crate::address::program::Relation;

/// A left part, but for its address.
struct Receiver {
    of: Type,
    /// How the cell holds a number.
    form: Form,
    /// Where that is either way, what the thunk has found.
    found: Option<Term>,
}

impl<'t> Lowering<'_, 't> {
    /// The address of a variable.
    pub(super) fn locate(&mut self, variable: &'t Expr) -> Value {
        self.at(variable.span, |this| match &variable.kind {
            ExprKind::Subscripted(name, subscripts) => {
                this.element(this.table.at(name.span), subscripts)
            }
            _ => this.locate_simple(this.head(variable)),
        })
    }

    pub(super) fn locate_simple(&mut self, variable: Id) -> Value {
        match self.plan.sources[variable].passing {
            Passing::Copied => Value::stable(self.own_cell(variable), Form::Whole),
            Passing::Reference => Value::stable(self.own_cell(variable).contents(), Form::Whole),
            Passing::Thunk => {
                self.evaluate(variable, None);
                self.word_values += usize::from(self.type_of(variable) == Type::Word);
                Value::new(self.writer.cell("found_at"), Form::Whole)
            }
        }
    }

    /// The symbol of what the checks have shown to be a variable.
    pub(super) fn head(&self, variable: &Expr) -> Id {
        self.table.head_of(variable).expect("a variable starts with an identifier")
    }

    pub(super) fn read(&mut self, variable: &'t Expr) -> Value {
        let symbol = self.head(variable);
        let (of, contents) = (self.type_of(symbol), self.locate(variable).term.contents());
        let holds = self.plan.sources[symbol].holds;
        let value =
            Value::new(contents, if holds.whole_zeros { Form::Either } else { holds.form(of) });
        if of == Type::Word {
            self.require_set(&value, &format!("{} has no value", self.table[symbol].name));
        }
        // With no specification, a parameter has the type of the actual in hand.
        match self.table[symbol].role {
            Role::Formal { specified: None, .. } => value,
            _ => self.convert(value, of),
        }
    }

    pub(super) fn assign_expression(&mut self, variables: &'t [Expr], value: &'t Expr) {
        let of = self.type_of(self.head(&variables[0]));
        self.assign(variables, |this| this.value_for(value, of));
    }

    /// The left parts are found first, and the value then (Revised Report, §4.2.3).
    pub(super) fn assign(&mut self, variables: &'t [Expr], value: impl FnOnce(&mut Self) -> Value) {
        self.freeing_words(|this| {
            let (mut addresses, mut receivers) = (Vec::new(), Vec::new());
            for variable in variables {
                this.gather(&mut addresses, |this| {
                    let address = this.locate(variable);
                    receivers.push(this.at(variable.span, |this| this.receiver(variable)));
                    [address]
                });
            }
            let value = this.after(&mut addresses, value);
            let mut value = this.convert(value, receivers[0].of);
            if variables.len() > 1 {
                addresses.iter_mut().chain([&mut value]).for_each(|each| this.stabilise(each));
            }
            for (address, receiver) in addresses.into_iter().zip(receivers) {
                this.store(value.clone(), address.term, receiver);
            }
        });
        self.checked.clear();
    }

    /// Follows the finding of a variable that is to be assigned.
    fn receiver(&mut self, variable: &Expr) -> Receiver {
        let symbol = self.head(variable);
        let (of, Sources { holds, has_expression, .. }) =
            (self.type_of(symbol), self.plan.sources[symbol]);
        if has_expression {
            let message =
                format!("the actual parameter for {} is not a variable", self.table[symbol].name);
            let is_expression =
                self.writer.cell("found_kind").is(Relation::Equal, Found::Expression as i64);
            self.writer.fail_if(is_expression, &message);
        }
        let asks = holds.is_mixed() && self.plan.sources[symbol].passing == Passing::Thunk;
        let found = asks.then(|| self.answer("found_kind", Form::Whole).term);
        Receiver { of, form: holds.form(of), found }
    }

    fn store(&mut self, value: Value, address: Term, Receiver { of, form, found }: Receiver) {
        match (form, found) {
            (Form::Word, _) => self.routine("assign_word", vec![value.term, address.contents()]),
            (_, Some(found)) => self.either(
                found.is(Relation::Equal, Found::IntegerVariable as i64),
                |this| this.store_as(Type::Integer, &value, &address),
                |this| this.store_as(Type::Real, &value, &address),
            ),
            (Form::Whole, _) if of.is_arithmetic() => {
                self.store_as(Type::Integer, &value, &address)
            }
            (Form::Real, _) => self.store_as(Type::Real, &value, &address),
            _ => self.store_as(of, &value, &address),
        }
    }
}
