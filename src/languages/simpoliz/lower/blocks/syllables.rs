//! The syllables inside a block.

use super::checks::is_other;
use super::tags::{distance, element};
use super::{Fact, Lowering};
use crate::address::build::{cell, values};
use crate::address::program::Expr;

use crate::languages::simpoliz::alphabet::CODES_IN_CELL;
use crate::languages::simpoliz::flow::{Action, Range, Value};
use crate::languages::simpoliz::lower::formula::{self, Rule};
use crate::languages::simpoliz::lower::number;
use crate::languages::simpoliz::operation::Operation::{self, *};
use crate::languages::simpoliz::types::Type as Of;
use crate::languages::simpoliz::word::{Address, Word};

impl Lowering<'_, '_> {
    pub(super) fn syllable(&mut self, index: usize) {
        self.stack.writer.span = self.flow.object.spans[index];
        match self.flow.action(index).expect("a slip ends its block") {
            Action::Push(word) => self.push(word),
            Action::Load(address) => {
                self.push(Word::Address(address));
                self.load();
            }
            Action::Operate(operation) => {
                self.check_operands(operation);
                match formula::rule(operation) {
                    Some(rule) => self.compute(operation, rule),
                    None => self.operate(operation, index),
                }
                self.facts.truncate(self.stack.depth());
            }
        }
    }

    fn push(&mut self, word: Word) {
        self.stack.push(self.stack.writer.expr(self.literal(word)));
        self.facts.push(Fact { value: Value::of(word), tag: None });
    }

    fn compute(&mut self, operation: Operation, rule: Rule) {
        let operands = self.facts.drain(self.facts.len() - operation.effect().0..);
        let operands: Vec<_> = operands.map(|fact| fact.value).collect();
        let value = Value::computed(operation, &operands, self.profile());
        self.facts.push(Fact { value, tag: None });
        self.stack.apply(rule);
        self.check_result(operation);
    }

    fn operate(&mut self, operation: Operation, index: usize) {
        let first = self.facts.len() - operation.effect().0;
        match operation {
            Assign => {
                self.check_cells(first, None);
                if self.facts[first].value.names.iter().any(|&name| self.flow.has_tags(name)) {
                    let tag = self.tag(first + 1);
                    self.store_tag(first, None, &tag);
                }
                self.stack.assign();
            }
            Index => self.index(first),
            Component => {
                self.index(first);
                self.load();
            }
            Dupl => {
                self.stack.duplicate();
                self.facts.push(self.facts[first].clone());
            }
            Transfer => self.swap(),
            Float2 => {
                self.swap();
                self.compute(Float1, Rule::Unary(formula::float));
                self.swap();
            }
            In1 | In2 if self.flow.has_first_reader => {
                let reader = if operation == In1 { 1 } else { 2 };
                self.stack.writer.call("select_reader", values![reader]);
            }
            RRead => self.read_numbers(first, Of::Real),
            IRead => self.read_numbers(first, Of::Integer),
            SRead => self.read_string(first, self.flow.strings[&index]),
            RPrint | IPrint | SPrint => {
                self.check_string(first);
                let stack = &mut self.stack;
                let number = match operation {
                    RPrint => Some(("print_real", stack.pop::<3>().to_vec())),
                    IPrint => Some(("print_integer", stack.pop::<2>().to_vec())),
                    _ => None,
                };
                let [string] = stack.pop();
                stack.writer.call("print_string", vec![string.contents()]);
                if let Some((routine, arguments)) = number {
                    stack.writer.call(routine, arguments);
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
    fn index(&mut self, place: usize) {
        let value = self.facts[place].value.indexed(&self.facts[place + 1].value, self.profile());
        let mut tag = None;
        if value.needs_tag() {
            let base = self.tag(place);
            tag = Some(self.stack.writer.hold(base));
        }
        if self.may_leave(&value) {
            self.stack.atom(place + 1);
        }
        self.stack.apply(Rule::Binary(element));
        self.facts.truncate(place);
        self.facts.push(Fact { value, tag });
    }

    fn read_numbers(&mut self, place: usize, of: Of) {
        let (counts, message) =
            (Range::new(0.0, f64::INFINITY), "cannot read fewer than 0 numbers");
        self.confine(place + 1, Of::Integer, counts, message);
        self.check_cells(place, None);
        self.check_cells(place, Some(place + 1));
        let (count, kind) = (self.stack.number(place + 1), of.name());
        let is_one = count == 1.into();
        self.store_tag(place, (!is_one).then_some(&count), &(of as i64).into());

        let stack = &mut self.stack;
        let [address, count] = stack.pop();
        stack.before_store(&address);
        if is_one {
            stack.writer.call(&format!("read_{kind}"), Vec::new());
            let number = stack.writer.cell(&format!("{kind}_read"));
            stack.writer.send(number, address);
        } else {
            stack.writer.call(&format!("read_{kind}s"), vec![address, count]);
        }
    }

    /// The characters go to a sequence of their own, and the variable gets their address.
    fn read_string(&mut self, place: usize, variable: Address) {
        if self.flow.object.is_short(variable) {
            self.stack.writer.fail_with("the string does not fit in its variable");
        }
        self.check_cells(place, None);
        self.store_tag(place, None, &(Of::Text as i64).into());
        let [address] = self.stack.pop();
        self.stack.before_store(&address);

        let (own, cells) = (self.names[&variable], self.flow.object.names_at(variable)[0].cells());
        let (width, is_marked) = (self.text_width(), self.marks_strings);
        let writer = &mut *self.stack.writer;
        let invent = || writer.names.preferably(&format!("{}_text", &writer.names[own]));
        let text = *self.texts.entry(variable).or_insert_with(invent);
        let mut start = element(text.into(), (width - CODES_IN_CELL).into());
        let mut room = Expr::from(CODES_IN_CELL * cells);
        if address.as_name() != Some(own) {
            let cells = distance(&address, own);
            start = start + Expr::from(width) * &cells;
            room = room - Expr::from(CODES_IN_CELL) * cells;
        }
        writer.call("read_string", vec![start.clone(), room]);
        if is_marked {
            writer.call("mark_string", vec![address, start]);
        } else {
            writer.send(start, address);
        }
    }

    /// Stops unless the address at a place is that of a whole string, or of a zero.
    fn check_string(&mut self, place: usize) {
        self.check_cells(place, None);
        let (Fact { value, tag }, address) = (self.contents(place), self.stack.number(place));
        if value.types.without(Of::Text).count() > 0 {
            let is_number = is_other(&cell(&address), tag.as_ref(), Of::Text);
            self.stack.writer.fail_if(is_number, "no string has been read here");
        }
        if self.marks_strings && value.types.has(Of::Text) {
            self.stack.writer.call("check_string", vec![address]);
        }
    }

    /// The cells of text for each cell of a variable. A marked string has its length before it.
    pub(super) fn text_width(&self) -> usize {
        CODES_IN_CELL + usize::from(self.marks_strings)
    }

    pub(super) fn literal(&self, word: Word) -> Expr {
        word.address().map_or_else(|| number(word), |it| self.names[&it].into())
    }
}
