//! The functions of codes that take several cells. They load their operands into the work arrays
//! `left` and `right`, and leave their result in `value`.

use super::Lowering;
use super::functions::{AMBIGUOUS_BRANCH, bitwise};
use super::place::{CELL, Code, Place, Store, Value};
use super::term::Term;
use crate::address::build::{cell, counting, cycle, send, values, when};
use crate::address::program::Relation::{Equal, Less, NotEqual};
use crate::address::program::{Condition, Expr};
use crate::languages::phi::model::{Function, Source};

impl Lowering<'_> {
    /// The start of an array that has a bit to spare, and may hold anything above the width.
    pub(super) fn work_array(&mut self, name: &str, width: u32) -> Place {
        let (name, cells) = (self.writer.names.intern(name), width / CELL + 1);
        self.data.array(name, cells);
        Place { cells: Term::Name(name), room: cells * CELL, shift: 0, width }
    }

    pub(super) fn wide_join(&mut self, source: &Source, operands: &[Value]) -> Value {
        let store = self.scratch(source.width, operands.iter().any(|it| it.unknown.is_some()));
        let mut shift = source.width;
        for (operand, value) in source.operands.iter().zip(operands) {
            shift -= operand.width();
            self.writer.line(self.putting(value, &store.part(shift, operand.width())));
        }
        store.value()
    }

    pub(super) fn wide_bitwise(
        &mut self,
        function: Function,
        operands: &[Value],
        width: u32,
    ) -> Value {
        let [index] = self.names(["cell"]);
        let current = |array: &Place| Place::whole(array.cells.plus(&Term::Cell(index)), CELL);
        let mut cells = Vec::new();
        for (operand, name) in operands.iter().zip(["left", "right"]) {
            let unknown =
                operand.unknown.as_ref().map(|it| self.load(it, &format!("{name}_x"), width));
            let loaded = Store { bits: self.load(&operand.bits, name, width), unknown };
            cells.push(loaded.map(current).value());
        }
        let cell = bitwise(function, &cells, CELL);
        let store = self.scratch(width, cell.unknown.is_some());
        self.writer.formula(cycle(counting(0, (width - 1) / CELL, index), None));
        self.writer.line(self.putting(&cell, &store.map(current)));
        store.value()
    }

    pub(super) fn wide_arithmetic(&mut self, source: &Source, operands: &[Value]) -> Code {
        let width = source.width.max(source.operands[0].width());
        let result = self.work_array("value", width);
        let (value, mut clearing) = (&result.cells, self.filling(false, &result));
        match (source.function, &operands[0].bits) {
            (Function::Decode, number) => {
                let shift = Expr::from(width - 1) - &number.number();
                clearing.push(self.routine("put", values![1, value, shift, 1]));
                self.writer.line(clearing);
            }
            (Function::ShiftLeft | Function::ShiftRight, Code::Wide(from)) => {
                let places = self.keep(operands[1].bits.number());
                let (cells, rest) = (&from.cells, Expr::from(width) - &places);
                let arguments = match source.function {
                    Function::ShiftLeft => values![cells, from.shift, value, &places, rest],
                    _ => values![cells, Expr::from(from.shift) + &places, value, 0, rest],
                };
                self.writer.line(clearing);
                self.writer
                    .formula(when(places.is(Less, width), vec![self.routine("move", arguments)]));
            }
            (function, left) => {
                let left = self.load(left, "left", width).cells;
                let right = self.load(&operands[1].bits, "right", width).cells;
                let routine = if function == Function::Subtract { "subtract" } else { "add" };
                self.writer.call(routine, values![width / CELL]);
                if let Some(mode) = operands.get(2) {
                    let [index] = self.names(["cell"]);
                    let [left, right, value] =
                        [&left, &right, value].map(|it| it.plus(&Term::Cell(index)));
                    let xor = send(&left.contents().xor(&right.contents()), &value);
                    self.writer.formula(cycle(counting(0, width / CELL, index), None));
                    self.writer.formula(when(mode.bits.number().is(Equal, 1), vec![xor]));
                }
            }
        }
        if source.function == Function::Carry { result.part(width, 1) } else { result }.code()
    }

    /// A number with the sign of the difference.
    pub(super) fn compare(&mut self, left: &Place, right: &Place) -> Term {
        self.load(&left.code(), "left", left.width);
        self.load(&right.code(), "right", right.width);
        self.writer.call("compare", values![left.width / CELL]);
        Term::Cell(self.writer.names.intern("order"))
    }

    /// A number that is 0 only if the code is. A narrow code is its own.
    pub(super) fn any_one(&mut self, code: &Code) -> Term {
        let Code::Wide(place) = code else { return code.number() };
        let (cell, taken) = (self.work_cell(), self.writer.cell("taken"));
        self.writer.line(vec![self.routine("find_any", place.arguments()), send(taken, cell)]);
        Term::Cell(cell)
    }

    pub(super) fn wide_choices(&mut self, place: &Place) -> Vec<Condition> {
        let [count, found] = self.names(["count", "found"]);
        self.writer.call("count_ones", place.arguments());
        self.fail_branch(cell(count).is(NotEqual, 1), AMBIGUOUS_BRANCH);
        (0..place.width).map(|bit| cell(found).is(Equal, bit)).collect()
    }

    pub(super) fn load(&mut self, code: &Code, array: &str, width: u32) -> Place {
        let loaded = self.work_array(array, width);
        let Code::Wide(place) = code else {
            unreachable!("the operands have the width of the function")
        };
        self.writer.call("load", [place.arguments(), values![&loaded.cells]].concat());
        loaded
    }
}
