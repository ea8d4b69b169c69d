//! The values of address functions and conditions.

use super::code::{Bits, Node, NodeKind, Test};
use super::execute::{Done, Interpreter};
use crate::address::program::{Device, Fault, Operator, Place, Relation, Value};
use crate::base::console::{self, Failure, Interrupted};
use crate::base::diagnostics::{Diagnostic, Span};

impl Interpreter<'_, '_> {
    #[inline]
    pub(super) fn evaluate(&mut self, node: &Node) -> Done<Value> {
        match &node.kind {
            NodeKind::Value(value) => Ok(*value),
            NodeKind::Cell(place) => self.load(*place, node.span),
            _ => self.evaluate_compound(node),
        }
    }

    fn evaluate_compound(&mut self, node: &Node) -> Done<Value> {
        let span = node.span;
        let computed = match &node.kind {
            NodeKind::Value(_) | NodeKind::Cell(_) => return self.evaluate(node),
            NodeKind::Slot(slot) => return self.slot(*slot, span),
            NodeKind::Parameter(slot, plain) => return Ok(self.bound(*slot).unwrap_or(*plain)),
            NodeKind::Argument(index) => {
                return self.slot(self.memory.layout.arguments + index, span);
            }
            NodeKind::Input(device) => return self.input(*device, span),
            NodeKind::Contents(address) => {
                let address = self.evaluate(address)?;
                return self.contents(address, span);
            }
            NodeKind::Ranked(operands) => return self.ranked(operands, span),
            NodeKind::Part(address, bits) => {
                let place = self.place(address)?;
                return self.part_of(place, *bits, span);
            }
            NodeKind::Search(operands) => return self.search(operands, span),
            NodeKind::Unary(function, operand) => {
                let operand = self.evaluate(operand)?;
                self.mapping.symbols.unary(*function, operand)
            }
            NodeKind::Binary(operator, operands) => {
                let (left, right) = (self.evaluate(&operands[0])?, self.evaluate(&operands[1])?);
                self.mapping.symbols.binary(left, *operator, right)
            }
            NodeKind::Element(array, address, indices) => {
                let indices = indices.iter().map(|index| self.whole(index, "an index"));
                let indices = indices.collect::<Done<Vec<_>>>()?;
                let offset = self.mapping.element(*array, &indices, span).map_err(failure)?;
                self.mapping.symbols.binary(*address, Operator::Add, Value::Whole(offset))
            }
            NodeKind::Apply(operands) => {
                let [operation, left, right] = self.evaluate_all(operands)?;
                self.mapping.symbols.apply(operation, left, right)
            }
        };
        self.explained(computed, span)
    }

    fn evaluate_all<const N: usize>(&mut self, nodes: &[Node; N]) -> Done<[Value; N]> {
        let mut values = [Value::Empty; N];
        for (value, node) in values.iter_mut().zip(nodes) {
            *value = self.evaluate(node)?;
        }
        Ok(values)
    }

    pub(super) fn holds(&mut self, test: &Test) -> Done<bool> {
        match test {
            Test::Always => Ok(true),
            Test::Compare(left, relation, right) => {
                let span = left.span.to(right.span);
                let (left, right) = (self.evaluate(left)?, self.evaluate(right)?);
                self.explained(self.mapping.symbols.compare(left, *relation, right), span)
            }
            Test::Not(inner) => Ok(!self.holds(inner)?),
            Test::And(both) => Ok(self.holds(&both[0])? && self.holds(&both[1])?),
            Test::Or(both) => Ok(self.holds(&both[0])? || self.holds(&both[1])?),
            Test::Within { element, step, last } => {
                let direction = self.evaluate(step)?;
                let relation = self.not_past(direction, step.span)?;
                let (element, limit) = (self.evaluate(element)?, self.evaluate(last)?);
                self.explained(self.mapping.symbols.compare(element, relation, limit), last.span)
            }
        }
    }

    /// The relation between an element and the last one that a step of this sign calls for.
    fn not_past(&self, step: Value, span: Span) -> Done<Relation> {
        let descends = self.mapping.symbols.compare(step, Relation::Less, Value::Whole(0));
        Ok(if self.explained(descends, span)? {
            Relation::GreaterOrEqual
        } else {
            Relation::LessOrEqual
        })
    }

    fn search(&mut self, operands: &[Node; 4], span: Span) -> Done<Value> {
        let [wanted, mut address, step, last] = self.evaluate_all(operands)?;
        let relation = self.not_past(step, operands[2].span)?;
        if step.as_whole() == Some(0) {
            return Err(failure(Diagnostic::error(operands[2].span, "a search cannot step by 0")));
        }
        while self.explained(self.mapping.symbols.compare(address, relation, last), span)? {
            self.count_step(span)?;
            let contents = self.contents(address, span)?;
            if self.mapping.symbols.compare(contents, Relation::Equal, wanted) == Ok(true) {
                return Ok(address);
            }
            let next = self.mapping.symbols.binary(address, Operator::Add, step);
            address = self.explained(next, span)?;
        }
        Ok(Value::Empty)
    }

    fn ranked(&mut self, [rank, address]: &[Node; 2], span: Span) -> Done<Value> {
        let strokes = self.whole(rank, "a rank")?;
        if strokes < 0 {
            return Err(failure(Diagnostic::error(
                rank.span,
                format!("a rank cannot be {strokes}"),
            )));
        }
        let mut value = self.evaluate(address)?;
        for _ in 0..strokes {
            self.count_step(span)?;
            value = self.contents(value, span)?;
        }
        Ok(value)
    }

    pub(super) fn input(&mut self, device: Device, span: Span) -> Done<Value> {
        let input = &mut *self.console.input;
        let value = match device {
            Device::Read => console::read_number(input, span).map(|number| number.map(Value::from)),
            _ => console::read_character(input, span).map(|c| c.map(|c| Value::Whole(c as i64))),
        };
        match value {
            Ok(value) => Ok(value.unwrap_or(Value::Empty)),
            Err(Failure::Stream(error)) if Interrupted::caused(&error) => Err(failure(
                Interrupted::at(span, self.steps).with_note("it was waiting for input"),
            )),
            Err(other) => Err(Box::new(other)),
        }
    }

    pub(super) fn whole(&mut self, node: &Node, what: &str) -> Done<i64> {
        let value = self.evaluate(node)?;
        value.as_whole().ok_or_else(|| self.unfit(value, &format!("cannot be {what}"), node.span))
    }

    #[inline]
    pub(super) fn place(&mut self, address: &Node) -> Done<Place> {
        let value = self.evaluate(address)?;
        Place::of(value).ok_or_else(|| self.no_address(value, address.span))
    }

    pub(super) fn contents(&self, address: Value, span: Span) -> Done<Value> {
        self.load(Place::of(address).ok_or_else(|| self.no_address(address, span))?, span)
    }

    #[inline]
    pub(super) fn load(&self, place: Place, span: Span) -> Done<Value> {
        self.memory.load(place).map_err(|miss| failure(miss.explain(place, &self.mapping, span)))
    }

    /// The contents of a cell that has parts.
    fn word(&self, place: Place, span: Span) -> Done<i64> {
        let value = self.load(place, span)?;
        value
            .as_whole()
            .filter(|&word| word >= 0)
            .ok_or_else(|| self.unfit(value, "has no parts", span))
    }

    /// The contents of a cell with `value` in one part.
    pub(super) fn with_part(
        &self,
        place: Place,
        bits: Bits,
        value: Value,
        span: Span,
    ) -> Done<Value> {
        let fitting = value.as_whole().filter(|whole| (0..=bits.mask).contains(whole));
        let part = fitting.ok_or_else(|| self.unfit(value, "does not fit in this part", span))?;
        Ok(Value::Whole(bits.replaced(self.word(place, span)?, part)))
    }

    pub(super) fn part_of(&self, place: Place, bits: Bits, span: Span) -> Done<Value> {
        Ok(Value::Whole(bits.of(self.word(place, span)?)))
    }

    #[cold]
    pub(super) fn no_address(&self, value: Value, span: Span) -> Box<Failure> {
        match value {
            Value::Address { base, .. } if base.name().is_some() => {
                self.unfit(value, "lies before the start of its sequence", span)
            }
            _ => self.unfit(value, "is not an address", span),
        }
    }

    #[cold]
    pub(super) fn unfit(&self, value: Value, why: &str, span: Span) -> Box<Failure> {
        failure(Diagnostic::error(span, format!("{} {why}", self.mapping.symbols.show(value))))
    }

    #[inline]
    pub(super) fn explained<T>(&self, computed: Result<T, Fault>, span: Span) -> Done<T> {
        computed.map_err(|fault| failure(fault.explain(&self.mapping.symbols, span)))
    }
}

#[cold]
pub(super) fn failure(diagnostic: Diagnostic) -> Box<Failure> {
    Box::new(diagnostic.into())
}
