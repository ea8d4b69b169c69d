//! The syllables inside a block.

use super::Lowering;
use crate::diagnostics::Span;
use crate::languages::simpoliz::alphabet::CODES_IN_CELL;
use crate::languages::simpoliz::flow::Action;
use crate::languages::simpoliz::lower::formula::{self, Rule};
use crate::languages::simpoliz::lower::number;
use crate::languages::simpoliz::operation::Operation::{self, *};
use crate::languages::simpoliz::word::{Address, Word};
use crate::program::{Expr, Operator};

impl Lowering<'_, '_> {
    pub(super) fn syllable(&mut self, index: usize) {
        let span = self.flow.object.spans[index];
        match self.flow.action(index).expect("a slip ends its block") {
            Action::Push(word) => self.stack.push(self.literal(word, span)),
            Action::Load(address) => self.stack.push(Expr::cell(self.names[&address], span)),
            Action::Operate(operation) => match formula::rule(operation) {
                Some(rule) => self.stack.apply(rule, span),
                None => self.operate(operation, index, span),
            },
        }
    }

    fn operate(&mut self, operation: Operation, index: usize, span: Span) {
        let stack = &mut self.stack;
        match operation {
            Assign => stack.assign(span),
            Index => stack.apply(Rule::Binary(element), span),
            Component => {
                let load =
                    |array, index, span| Expr { span, ..element(array, index, span).contents() };
                stack.apply(Rule::Binary(load), span);
            }
            Dupl => stack.duplicate(),
            Transfer => stack.swap(),
            Float2 => {
                stack.swap();
                stack.apply(Rule::Unary(formula::float), span);
                stack.swap();
            }
            In1 | In2 if self.flow.has_first_reader => {
                let reader = Expr::whole(if operation == In1 { 1 } else { 2 }, span);
                stack.writer.call("select_reader", vec![reader], span);
            }
            RRead | IRead => {
                let [address, count] = stack.pop();
                stack.before_store(&address);
                let kind = if operation == RRead { "real" } else { "integer" };
                if count == Expr::whole(1, span) {
                    stack.writer.call(&format!("read_{kind}"), Vec::new(), span);
                    let number = stack.writer.runtime(&format!("{kind}_read"), span).contents();
                    stack.writer.send(number, address, span);
                } else {
                    stack.writer.call(&format!("read_{kind}s"), vec![address, count], span);
                }
            }
            SRead => self.read_string(self.flow.strings[&index], span),
            RPrint | IPrint | SPrint => {
                let number = match operation {
                    RPrint => Some(("print_real", stack.pop::<3>().to_vec())),
                    IPrint => Some(("print_integer", stack.pop::<2>().to_vec())),
                    _ => None,
                };
                let [string] = stack.pop();
                stack.writer.call("print_string", vec![string.contents()], span);
                if let Some((routine, arguments)) = number {
                    stack.writer.call(routine, arguments, span);
                }
            }
            _ => {}
        }
    }

    /// The characters go to a sequence of their own, and the variable gets their address.
    fn read_string(&mut self, variable: Address, span: Span) {
        let [address] = self.stack.pop();
        self.stack.before_store(&address);
        let (own, last) = (self.names[&variable], self.characters(variable) as i64 - 1);
        let writer = &mut *self.stack.writer;
        let invent = || writer.names.preferably(&format!("{}_text", &writer.names[own]));
        let text = Expr::name(*self.texts.entry(variable).or_insert_with(invent), span);
        let mut start = text.clone();
        if address.as_name() != Some(own) {
            let cells =
                Expr::binary(address.clone(), Operator::Subtract, Expr::name(own, span), span);
            let width = Expr::whole(CODES_IN_CELL as i64, span);
            start = element(start, Expr::binary(width, Operator::Multiply, cells, span), span);
        }
        let end = element(text, Expr::whole(last, span), span);
        writer.call("read_string", vec![start.clone(), end], span);
        writer.send(start, address, span);
    }

    pub(super) fn characters(&self, variable: Address) -> usize {
        CODES_IN_CELL * self.flow.object.names_at(variable)[0].cells()
    }

    pub(super) fn literal(&self, word: Word, span: Span) -> Expr {
        word.address().map_or_else(|| number(word, span), |it| Expr::name(self.names[&it], span))
    }
}

fn element(array: Expr, index: Expr, span: Span) -> Expr {
    if index == Expr::whole(0, span) {
        array
    } else {
        Expr::binary(array, Operator::Add, index, span)
    }
}
