//! Sources: the lines that compute a function, and the conditions that branch on it.

use super::Lowering;
use super::place::{CELL, Code, Store, Value};
use super::term::Term::{self, Number};
use super::term::ones;
use crate::address::build::{cell, send, when};
use crate::address::program::Relation::{self, Equal, NotEqual};
use crate::address::program::{Condition, Expr, Operator};
use crate::languages::phi::model::{Function, Operand, Source};

pub const AMBIGUOUS_BRANCH: &str = "the branch is on a code that has not exactly one 1";

impl Lowering<'_> {
    pub(super) fn evaluate(&mut self, source: &Source) -> Value {
        let (operands, width) = (self.operands(source), source.width);
        match source.function {
            Function::Copy => operands[0].clone(),
            Function::Join if width > CELL => self.wide_join(source, &operands),
            Function::Join => join(source, &operands),
            Function::Not | Function::Or | Function::And | Function::Xor if width > CELL => {
                self.wide_bitwise(source.function, &operands, width)
            }
            Function::Not | Function::Or | Function::And | Function::Xor => {
                bitwise(source.function, &operands, width)
            }
            Function::Read(memory) => {
                let address = operands[0].bits.number();
                // A wide word is moved later, when the destinations may have changed its address.
                let address = if width > CELL { self.keep(address) } else { address };
                let doubt = self.doubt(&operands);
                self.unless(doubt, self.word(memory, &address).value(), width)
            }
            Function::Write(memory) => self.write(memory, &operands),
            Function::User(function) => self.call(function, &operands),
            _ => {
                let doubt = self.doubt(&operands);
                let bits = self.arithmetic(source, &operands);
                self.unless(doubt, Value::known(bits), width)
            }
        }
    }

    /// A condition for each target of a branch. The run fails unless exactly one holds.
    pub(super) fn choices(&mut self, source: &Source) -> Vec<Condition> {
        use Function::{Compare, Decode, IsZero};
        if matches!(source.function, Compare | Decode | Function::Equal | IsZero) {
            let operands = self.operands(source);
            self.require_known_branch(&operands);
            return self.outcomes(source, &operands);
        }
        let value = self.evaluate(source);
        self.require_known_branch(std::slice::from_ref(&value));
        match value.bits {
            Code::Wide(place) => self.wide_choices(&place),
            Code::Narrow(bit) if source.width == 1 => vec![bit.is(Equal, 1), bit.is(Equal, 0)],
            Code::Narrow(code) => {
                let code = self.keep(code);
                let has_several = (Expr::from(&code) & (Expr::from(&code) - 1)).is(NotEqual, 0);
                self.fail_branch(code.is(Equal, 0).or(has_several), AMBIGUOUS_BRANCH);
                (0..source.width).rev().map(|shift| code.is(Equal, 1_i64 << shift)).collect()
            }
        }
    }

    fn operands(&mut self, source: &Source) -> Vec<Value> {
        self.writer.span = source.span;
        self.work_cells = 0;
        let value = |operand: &Operand| match operand {
            Operand::Slice(slice) => self.old(*slice).value(),
            Operand::Constant(bits) => Value::known(self.constant(bits)),
        };
        source.operands.iter().map(value).collect()
    }

    /// For a function whose result has exactly one 1, when each bit is that one.
    fn outcomes(&mut self, source: &Source, operands: &[Value]) -> Vec<Condition> {
        let (left, right) = match (&operands[0].bits, operands.get(1).map(|it| &it.bits)) {
            (Code::Wide(left), Some(Code::Wide(right))) => (self.compare(left, right), Number(0)),
            (only, None) => (self.any_one(only), Number(0)),
            (left, Some(right)) => (left.number(), right.number()),
        };
        let relations: &[_] = match source.function {
            Function::Decode => {
                let left = self.keep(left);
                return (0..source.width).map(|bit| left.is(Equal, bit)).collect();
            }
            Function::Compare => &[Relation::Less, Equal, Relation::Greater],
            _ => &[Equal, NotEqual],
        };
        relations.iter().map(|&relation| left.is(relation, &right)).collect()
    }

    /// The functions whose whole result is unknown if any bit of an operand is.
    fn arithmetic(&mut self, source: &Source, operands: &[Value]) -> Code {
        let width = source.width;
        if matches!(source.function, Function::Compare | Function::Equal | Function::IsZero) {
            let (outcomes, cell) = (self.outcomes(source, operands), self.work_cell());
            let last = outcomes.len() - 1;
            self.one_of(outcomes, |bit| vec![send(1 << (last - bit), cell)]);
            return Code::Narrow(Term::Cell(cell));
        }
        let operand_width = source.operands[0].width();
        if width.max(operand_width) > CELL {
            return self.wide_arithmetic(source, operands);
        }
        let numbers: Vec<_> = operands.iter().map(|operand| operand.bits.number()).collect();
        Code::Narrow(match (source.function, &numbers[..]) {
            (Function::Add, [a, b] | [a, b, Number(0)]) => a.plus(b).low(width),
            (Function::Add, [a, b, Number(_)]) => a.xor(b),
            (Function::Add, [a, b, mode]) => {
                self.either(mode.is(Equal, 0), &a.plus(b).low(width), &a.xor(b))
            }
            (Function::Subtract, [a, Number(b)]) => a.plus(&Number((1 << width) - b)).low(width),
            (Function::Subtract, [a, b]) => {
                a.plus(&Number(1 << width)).with(Operator::Subtract, b).low(width)
            }
            (Function::Carry, [a, b]) => a.plus(b).right(operand_width),
            (Function::Decode, [a]) => Number(1 << (width - 1)).right_by(a),
            (_, [_, Number(places)]) if *places >= width.into() => Number(0),
            // The bits that would leave are dropped first, so that no machine overflows.
            (Function::ShiftLeft, [a, Number(places)]) => {
                a.low(width - *places as u32).left(*places as u32)
            }
            (Function::ShiftRight, [a, Number(places)]) => a.right(*places as u32),
            (function, [a, places]) => {
                let shifted = match function {
                    Function::ShiftRight => a.right_by(places),
                    _ => a.and(&Number(ones(width)).right_by(places)).with(Operator::Shift, places),
                };
                self.either(places.is(Relation::Less, width), &shifted, &Number(0))
            }
            _ => unreachable!("the checker has counted the operands"),
        })
    }

    fn write(&mut self, memory: usize, operands: &[Value]) -> Value {
        self.require_known(&operands[..1], "the address has unknown bits");
        let (address, word) = (operands[0].bits.number(), &operands[1]);
        if !self.is_deferred[memory] {
            self.writer.line(self.putting(word, &self.word(memory, &address)));
            return word.clone();
        }
        let (first, names) = (&self.memories[memory], &mut *self.writer.names);
        let (at, held) = (names.fresh("address"), names.fresh("word"));
        let held = Store::named(held, first.bits.width, first.unknown.is_some(), names);
        self.data.make_room(&held);
        self.data.header.fill(at, (-1).into());
        self.writer.line([vec![send(&address, at)], self.putting(word, &held)].concat());
        let mut writing = self.putting(&held.value(), &self.word(memory, &Term::Cell(at)));
        writing.push(send(-1, at));
        self.deferred.push(when(cell(at).is(Relation::GreaterOrEqual, 0), writing));
        word.clone()
    }
}

fn join(source: &Source, operands: &[Value]) -> Value {
    let (mut bits, mut unknown, mut shift) = (Number(0), Number(0), source.width);
    for (operand, value) in source.operands.iter().zip(operands) {
        shift -= operand.width();
        let (more, more_unknown) = value.numbers();
        (bits, unknown) = (bits.or(&more.left(shift)), unknown.or(&more_unknown.left(shift)));
    }
    narrow(bits, unknown)
}

pub fn bitwise(function: Function, operands: &[Value], width: u32) -> Value {
    let ((a, a_x), (b, b_x)) = (operands[0].numbers(), operands[operands.len() - 1].numbers());
    let (not, either_x) = (|bits: &Term| bits.xor(&Number(ones(width))), a_x.or(&b_x));
    match function {
        Function::Not => narrow(not(&a.or(&a_x)), a_x),
        Function::Or => narrow(a.or(&b), either_x.and(&not(&a.or(&b)))),
        Function::And => narrow(a.and(&b), either_x.and(&a.or(&a_x).and(&b.or(&b_x)))),
        _ if either_x == Number(0) => narrow(a.xor(&b), either_x),
        _ => narrow(a.xor(&b).and(&not(&either_x)), either_x),
    }
}

fn narrow(bits: Term, unknown: Term) -> Value {
    let unknown = (unknown != Number(0)).then_some(Code::Narrow(unknown));
    Value { bits: Code::Narrow(bits), unknown }
}
