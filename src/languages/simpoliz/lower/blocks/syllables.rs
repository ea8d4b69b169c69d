//! The syllables inside a block.

use super::checks::is_other;
use super::tags::{distance, element};
use super::{Fact, Lowering};
use crate::address::program::{Expr, Operator};
use crate::base::diagnostics::Span;
use crate::languages::simpoliz::alphabet::CODES_IN_CELL;
use crate::languages::simpoliz::flow::{Action, Range, Value};
use crate::languages::simpoliz::lower::formula::{self, Rule};
use crate::languages::simpoliz::lower::number;
use crate::languages::simpoliz::operation::Operation::{self, *};
use crate::languages::simpoliz::types::Type as Of;
use crate::languages::simpoliz::word::{Address, Word};

impl Lowering<'_, '_> {
    pub(super) fn syllable(&mut self, index: usize) {
        let span = self.flow.object.spans[index];
        match self.flow.action(index).expect("a slip ends its block") {
            Action::Push(word) => self.push(word, span),
            Action::Load(address) => {
                self.push(Word::Address(address), span);
                self.load(span);
            }
            Action::Operate(operation) => {
                self.check_operands(operation, span);
                match formula::rule(operation) {
                    Some(rule) => self.compute(operation, rule, span),
                    None => self.operate(operation, index, span),
                }
                self.facts.truncate(self.stack.depth());
            }
        }
    }

    fn push(&mut self, word: Word, span: Span) {
        self.stack.push(self.literal(word, span));
        self.facts.push(Fact { value: Value::of(word), tag: None });
    }

    fn compute(&mut self, operation: Operation, rule: Rule, span: Span) {
        let operands = self.facts.drain(self.facts.len() - operation.effect().0..);
        let operands: Vec<_> = operands.map(|fact| fact.value).collect();
        let value = Value::computed(operation, &operands, self.profile());
        self.facts.push(Fact { value, tag: None });
        self.stack.apply(rule, span);
        self.check_result(operation, span);
    }

    fn operate(&mut self, operation: Operation, index: usize, span: Span) {
        let first = self.facts.len() - operation.effect().0;
        match operation {
            Assign => {
                self.check_cells(first, None, span);
                if self.facts[first].value.names.iter().any(|&name| self.flow.has_tags(name)) {
                    let tag = self.tag(first + 1, span);
                    self.store_tag(first, None, &tag, span);
                }
                self.stack.assign(span);
            }
            Index => self.index(first, span),
            Component => {
                self.index(first, span);
                self.load(span);
            }
            Dupl => {
                self.stack.duplicate();
                self.facts.push(self.facts[first].clone());
            }
            Transfer => self.swap(),
            Float2 => {
                self.swap();
                self.compute(Float1, Rule::Unary(formula::float), span);
                self.swap();
            }
            In1 | In2 if self.flow.has_first_reader => {
                let reader = Expr::whole(if operation == In1 { 1 } else { 2 }, span);
                self.stack.writer.call("select_reader", vec![reader], span);
            }
            RRead => self.read_numbers(first, Of::Real, span),
            IRead => self.read_numbers(first, Of::Integer, span),
            SRead => self.read_string(first, self.flow.strings[&index], span),
            RPrint | IPrint | SPrint => {
                self.check_string(first, span);
                let stack = &mut self.stack;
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

    fn swap(&mut self) {
        let depth = self.facts.len();
        self.stack.swap();
        self.facts.swap(depth - 1, depth - 2);
    }

    /// An address may leave its variable, as long as nothing is loaded or stored there.
    fn index(&mut self, place: usize, span: Span) {
        let value = self.facts[place].value.indexed(&self.facts[place + 1].value, self.profile());
        let mut tag = None;
        if value.needs_tag() {
            let base = self.tag(place, span);
            tag = Some(self.stack.writer.keep(base));
        }
        if self.may_leave(&value) {
            self.stack.atom(place + 1);
        }
        self.stack.apply(Rule::Binary(element), span);
        self.facts.truncate(place);
        self.facts.push(Fact { value, tag });
    }

    fn read_numbers(&mut self, place: usize, of: Of, span: Span) {
        let (counts, message) =
            (Range::new(0.0, f64::INFINITY), "cannot read fewer than 0 numbers");
        self.confine(place + 1, Of::Integer, counts, message, span);
        self.check_cells(place, None, span);
        self.check_cells(place, Some(place + 1), span);
        let (count, kind) = (self.stack.number(place + 1), of.name());
        let is_one = count == Expr::whole(1, span);
        self.store_tag(place, (!is_one).then_some(&count), &Expr::whole(of as i64, span), span);

        let stack = &mut self.stack;
        let [address, count] = stack.pop();
        stack.before_store(&address);
        if is_one {
            stack.writer.call(&format!("read_{kind}"), Vec::new(), span);
            let number = stack.writer.runtime(&format!("{kind}_read"), span).contents();
            stack.writer.send(number, address, span);
        } else {
            stack.writer.call(&format!("read_{kind}s"), vec![address, count], span);
        }
    }

    /// The characters go to a sequence of their own, and the variable gets their address.
    fn read_string(&mut self, place: usize, variable: Address, span: Span) {
        if self.flow.object.is_short(variable) {
            self.stack.writer.fail(None, "the string does not fit in its variable", span);
        }
        self.check_cells(place, None, span);
        self.store_tag(place, None, &Expr::whole(Of::Text as i64, span), span);
        let [address] = self.stack.pop();
        self.stack.before_store(&address);

        let whole = |number: usize| Expr::whole(number as i64, span);
        let (own, cells) = (self.names[&variable], self.flow.object.names_at(variable)[0].cells());
        let (width, is_marked) = (self.text_width(), self.marks_strings);
        let writer = &mut *self.stack.writer;
        let invent = || writer.names.preferably(&format!("{}_text", &writer.names[own]));
        let text = Expr::name(*self.texts.entry(variable).or_insert_with(invent), span);
        let mut start = element(text, whole(width - CODES_IN_CELL), span);
        let mut room = whole(CODES_IN_CELL * cells);
        if address.as_name() != Some(own) {
            let cells = distance(&address, own, span);
            let times =
                |factor| Expr::binary(whole(factor), Operator::Multiply, cells.clone(), span);
            start = element(start, times(width), span);
            room = Expr::binary(room, Operator::Subtract, times(CODES_IN_CELL), span);
        }
        writer.call("read_string", vec![start.clone(), room], span);
        if is_marked {
            writer.call("mark_string", vec![address, start], span);
        } else {
            writer.send(start, address, span);
        }
    }

    /// Stops unless the address at a place is that of a whole string, or of a zero.
    fn check_string(&mut self, place: usize, span: Span) {
        self.check_cells(place, None, span);
        let (Fact { value, tag }, address) = (self.contents(place, span), self.stack.number(place));
        if value.types.without(Of::Text).count() > 0 {
            let is_number = is_other(&address.clone().contents(), tag.as_ref(), Of::Text);
            self.fail_if([is_number], "no string has been read here", span);
        }
        if self.marks_strings && value.types.has(Of::Text) {
            self.stack.writer.call("check_string", vec![address], span);
        }
    }

    /// The cells of text for each cell of a variable. A marked string has its length before it.
    pub(super) fn text_width(&self) -> usize {
        CODES_IN_CELL + usize::from(self.marks_strings)
    }

    pub(super) fn literal(&self, word: Word, span: Span) -> Expr {
        word.address().map_or_else(|| number(word, span), |it| Expr::name(self.names[&it], span))
    }
}
