//! Calls of the users' functions.

use super::Lowering;
use super::place::{CELL, Code, Value};
use super::term::{Term, ones};
use crate::address::build::{call, cell, jump, send};
use crate::address::program::Relation::{Greater, Less, NotEqual};
use crate::address::program::{Expr, Function, Name};
use crate::languages::phi::model::cell_widths;

impl Lowering<'_> {
    pub(super) fn call(&mut self, index: usize, operands: &[Value]) -> Value {
        self.require_known(operands, "an argument has unknown bits");
        let function = &self.model.user_functions[index];
        let mut arguments = Vec::new();
        for ((operand, &width), number) in operands.iter().zip(&function.operand_widths).zip(1..) {
            arguments.push(Expr::from(&match cell_widths(width).len() {
                1 => operand.bits.number(),
                _ => self.load(&operand.bits, &format!("argument{number}"), width).cells,
            }));
        }
        let answer = match cell_widths(function.width).len() {
            1 => self.writer.named("answer"),
            _ => Expr::from(&self.work_array("answers", function.width).cells),
        };
        let cells = (0..).map(|at| answer.clone().offset(at));
        let cells: Vec<_> = cell_widths(function.width).zip(cells).collect();
        let mut formulas: Vec<_> = cells.iter().map(|(_, address)| send(-1, address)).collect();
        arguments.push(answer);
        formulas.push(call(self.callees[index], arguments));
        if self.can_stop {
            let called = self.writer.names.fresh("called");
            formulas.insert(0, send(called, self.writer.named("caller")));
            self.writer.line(formulas);
            self.writer.mark(called);
        } else {
            self.writer.line(formulas);
        }
        let store = self.scratch(function.width, false);
        for ((width, address), at) in cells.into_iter().zip(0..) {
            let whole = cell(&address).under(Function::Entier);
            let faults = [
                (Less, 0.into()),
                (Greater, (ones(width) as i64).into()),
                (NotEqual, whole.clone()),
            ];
            let faults = faults.map(|(relation, bound)| cell(&address).is(relation, bound));
            self.writer.fail_if_any(faults, "the function gives no answer that fits its result");
            let part = Value::known(Code::Narrow(Term::Formula(whole)));
            self.writer.line(self.putting(&part, &store.part(at * CELL, width)));
        }
        store.value()
    }

    /// Where a function goes in place of a stop. It has then given no answer.
    pub(super) fn stopped(&mut self) -> Name {
        let [stopped, answer, answers, caller] =
            self.names(["stopped", "answer", "answers", "caller"]);
        let mut formulas = vec![send(-1, answer), jump(cell(caller))];
        if self.data.arrays.contains_key(&answers) {
            formulas.insert(1, send(-1, answers));
        }
        self.writer.heading("A function that stops has given no answer");
        self.writer.mark(stopped);
        self.writer.line(formulas);
        stopped
    }
}
