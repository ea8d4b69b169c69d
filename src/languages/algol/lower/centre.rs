//! The library of the Mathematisch Centrum, by section 7 of its report MR 81.

use std::slice;

use super::super::standard::Centre;
use super::super::tree::{Expr, Infix, Type};
use super::values::{Form, Value, terms};
use super::{Lowering, Term};
use crate::address::build::{call, cell};
use crate::address::program::{Device, FormulaKind, Label, Line, Operator, Program, Relation};

impl<'t> Lowering<'_, 't> {
    /// Any but `SUM` and `PRINTTEXT`, whose parameters are not all values.
    pub(super) fn centre(&mut self, procedure: Centre, mut operands: Vec<Value>) -> Option<Value> {
        match procedure {
            Centre::NewLine => self.print_text("\n"),
            Centre::Space => self.routine("print_blanks", terms(operands)),
            Centre::Tab => self.routine("print_tab", Vec::new()),
            Centre::PrintSymbol => self.routine("print_symbol", terms(operands)),
            Centre::Fixed { has_sign } => {
                self.spell(operands.pop()?);
                let mut format = terms(operands);
                format.push(has_sign.into());
                self.routine("print_fixed", format);
            }
            Centre::Floating => {
                self.spell(operands.pop()?);
                let mut format = terms(operands);
                // The X1 had no parameter for the digits of the exponent.
                format.resize(2, self.writer.expr(2));
                self.routine("print_floating", format);
            }
            Centre::SetRandom => {
                let seed = self.convert(operands.pop()?, Type::Real);
                self.routine("set_random", vec![seed.term]);
                self.note_effect();
            }
            Centre::Read => {
                let number = self.read_number(false);
                self.note_effect();
                return Some(self.convert(number, Type::Real));
            }
            Centre::ReadSymbol => {
                self.routine("read_symbol", Vec::new());
                self.note_effect();
                return Some(self.answer("read_code", Form::Whole));
            }
            Centre::Console => return Some(self.console(terms(operands))),
            Centre::Even => {
                let odd = operands.pop()?.term.with(Operator::Remainder, 2);
                let sign = self.writer.expr(1) - self.writer.expr(2) * odd;
                return Some(Value::new(sign, Form::Whole));
            }
            Centre::TimeOfDay => return Some(Value::new(self.writer.expr(0.0), Form::Real)),
        }
        None
    }

    /// An integer keeps the digits that a real would lose.
    fn spell(&mut self, number: Value) {
        if number.form == Form::Whole {
            return self.routine("spell_whole", vec![number.term]);
        }
        let real = self.convert(number, Type::Real);
        self.routine("spell_real", vec![real.term]);
    }

    /// The first call asks the operator, who is the input.
    fn console(&mut self, mask: Vec<Term>) -> Value {
        let is_unset = self.writer.cell("console_word").is(Relation::Less, 0);
        self.when(is_unset, |this| {
            let digits = this.read_number(true);
            this.routine("set_console", vec![digits.term]);
        });
        self.routine("collate_console", mask);
        self.note_effect();
        self.answer("console_bits", Form::Whole)
    }

    /// A loop in the place of the call, so that a sum of sums needs neither thunks nor frames.
    pub(super) fn sum(&mut self, [variable, first, last, term]: &'t [Expr; 4]) -> Value {
        let mut last = self.typed(last, Type::Integer);
        self.stabilise(&mut last);
        let total = self.temporary();
        self.writer.send(0.0, &total);
        self.assign(slice::from_ref(variable), |this| this.typed(first, Type::Integer));
        self.note_effect();
        let goes_on = |this: &mut Self| {
            this.typed(variable, Type::Integer).term.is(Relation::LessOrEqual, last.term)
        };
        self.repeat(goes_on, |this| {
            let term = this.typed(term, Type::Real).term;
            this.writer.send(cell(&total) + term, &total);
            this.assign(slice::from_ref(variable), |this| {
                let current = this.typed(variable, Type::Integer);
                this.arithmetic(current, Infix::Add, Value::new(this.writer.expr(1), Form::Whole))
            });
        });
        Value::stable(total.contents(), Form::Real)
    }
}

/// Sends every character through the line printer, which keeps the position on the line.
pub fn connect_printer(program: &mut Program, runtime: &mut Program) {
    let printer = Label::Name(program.names.intern("type_character"));
    let is_above = |line: &&mut Line| line.labels.iter().all(|mark| mark.label != printer);
    let lines = program.lines.iter_mut().chain(runtime.lines.iter_mut().take_while(is_above));
    for formula in lines.flat_map(|line| &mut line.formulas) {
        formula.walk_mut(&mut |formula| {
            if let FormulaKind::Send { value, address, .. } = &mut formula.kind
                && address.as_name() == Some(Device::Char.name())
            {
                formula.kind = call(printer, vec![value.take()]).kind;
            }
        });
    }
}
