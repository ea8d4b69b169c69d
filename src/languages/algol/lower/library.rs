//! The standard procedures, each written where it is called.

use std::slice;

use super::super::standard::{Standard, Takes};
use super::super::tree::{Expr, ExprKind, Type};
use super::values::{Form, Value, terms};
use super::{Lowering, Term};
use crate::address::build::printing;
use crate::address::program::{FormulaKind, Function, Relation};

impl<'t> Lowering<'_, 't> {
    pub(super) fn standard(&mut self, standard: Standard, arguments: &'t [Expr]) -> Option<Value> {
        match standard {
            Standard::Print { ends_line } => self.print_all(arguments, ends_line),
            Standard::OutString => {
                self.value(&arguments[0]);
                self.print(&arguments[1]);
            }
            Standard::PrintText => self.print(&arguments[0]),
            Standard::Sum => return Some(self.sum(arguments.try_into().ok()?)),
            Standard::Centre(procedure) => {
                let operands = self.operands_of(standard, arguments);
                return self.centre(procedure, operands);
            }
            _ => {
                let operands = self.operands_of(standard, arguments);
                return self.apply(standard, operands, arguments);
            }
        }
        None
    }

    /// The values of the parameters, but for a variable that is assigned to.
    fn operands_of(&mut self, standard: Standard, arguments: &'t [Expr]) -> Vec<Value> {
        let mut values = Vec::new();
        for (takes, argument) in standard.takes(arguments.len()).into_iter().zip(arguments) {
            self.gather(&mut values, |this| match takes {
                Takes::Variable(_) => None,
                Takes::Value(Type::Integer) => Some(this.typed(argument, Type::Integer)),
                _ if matches!(standard, Standard::Entier | Standard::Sign) => {
                    Some(this.value_for(argument, Type::Integer))
                }
                _ => Some(this.value(argument)),
            });
        }
        values
    }

    fn apply(
        &mut self,
        standard: Standard,
        operands: Vec<Value>,
        arguments: &'t [Expr],
    ) -> Option<Value> {
        let last_form = operands.last().map_or(Form::Whole, |last| last.form);
        let operands = terms(operands);
        let last = operands.last().cloned().unwrap_or_else(|| self.writer.expr(0));
        let span = self.writer.span;
        let of_last =
            |function, form| Some(Value::new(last.clone().under(function).at(span), form));
        match standard {
            Standard::Function(function) => of_last(function, Form::Real),
            Standard::Abs | Standard::WholeAbs => of_last(Function::Abs, last_form),
            Standard::Sign => of_last(Function::Sign, Form::Whole),
            Standard::Entier if last_form == Form::Whole => Some(Value::new(last, last_form)),
            Standard::Entier => Some(self.entier(last)),
            Standard::MaxInt => Some(Value::stable(self.writer.cell("whole_limit"), Form::Whole)),
            Standard::Epsilon => Some(self.real_limit(0)),
            Standard::MinReal => Some(self.real_limit(1)),
            Standard::MaxReal => Some(self.real_limit(2)),
            Standard::Random => Some(self.random()),
            Standard::Length if last_form == Form::Word => {
                Some(self.measure("count_elements", operands))
            }
            Standard::Length => Some(Value::new(last.contents(), Form::Whole)),
            Standard::Words(function) => self.word_function(function, operands, arguments),
            _ => {
                self.input_or_output(standard, operands, arguments);
                None
            }
        }
    }

    /// The limits are data, which no pass folds into the code, so that a machine can give its own.
    fn real_limit(&mut self, place: i64) -> Value {
        Value::stable(self.writer.named("real_limits").field(place), Form::Real)
    }

    fn random(&mut self) -> Value {
        self.routine("next_random", Vec::new());
        let fraction = self.writer.cell("random_seed") / f64::from(i32::MAX);
        self.note_effect();
        Value::new(fraction, Form::Real)
    }

    /// All channels are the one input and the one output.
    fn input_or_output(
        &mut self,
        standard: Standard,
        mut operands: Vec<Term>,
        arguments: &'t [Expr],
    ) {
        let variable = arguments.last().map(slice::from_ref).unwrap_or_default();
        match standard {
            Standard::Stop => self.writer.formula(FormulaKind::Stop),
            Standard::Fault => {
                self.print_text("fault ");
                self.routine("print_text", vec![operands.remove(0)]);
                self.print_text(" ");
                self.writer.set(operands.remove(0), "Write");
                self.print_text("\n");
                self.writer.fail_with("the program reports a fault");
            }
            Standard::OutInteger | Standard::OutReal => self.on_one_line(|this| {
                this.writer.set(operands.remove(1), "Write");
                this.print_text(" ");
            }),
            Standard::OutChar => self.routine("print_from_text", operands.split_off(1)),
            Standard::OutMark(mark) => self.print_text(&mark.to_string()),
            Standard::InChar => self.assign(variable, |this| {
                this.routine("read_from_text", operands.split_off(1));
                this.answer("text_place", Form::Whole)
            }),
            _ => self.assign(variable, |this| this.read_number(standard == Standard::InInteger)),
        }
    }

    pub(super) fn read_number(&mut self, is_integer: bool) -> Value {
        let number = self.answer("Read", Form::Either);
        let has_ended = number.term.clone().is(Relation::Equal, Term::EMPTY);
        self.writer.fail_if(has_ended, "the input has ended");
        if !is_integer {
            return number;
        }
        self.without_fraction(number.term, "the input has a fraction where an integer should be")
    }

    fn print_all(&mut self, items: &'t [Expr], ends_line: bool) {
        for (index, item) in items.iter().enumerate() {
            self.print_text(if index == 0 { "" } else { " " });
            self.print(item);
        }
        self.print_text(if ends_line { "\n" } else { "" });
    }

    fn print(&mut self, item: &'t Expr) {
        if let ExprKind::String(text) = &item.kind {
            return self.print_text(text);
        }
        let value = self.value(item).term;
        match self.table.type_of(item) {
            None => self.routine("print_text", vec![value]),
            Some(Type::Word) => self.routine("print_word", vec![value]),
            Some(Type::Boolean) => self.either(
                value.is(Relation::NotEqual, 0),
                |this| this.print_text("true"),
                |this| this.print_text("false"),
            ),
            Some(_) => self.writer.set(value, "Write"),
        }
    }

    pub(super) fn print_text(&mut self, text: &str) {
        const SPELLED_OUT: usize = 2;
        if text.chars().count() > SPELLED_OUT {
            let text = self.text(text);
            return self.routine("print_text", vec![text]);
        }
        self.writer.line(printing(text));
    }
}
