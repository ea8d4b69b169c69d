//! Minsk instructions for each action of typed code.
//!
//! Every instruction leaves its result in the accumulator. A result that only the next action
//! needs, and can take from there, is never stored.

mod arithmetic;
mod branch;
mod indices;
mod print;
#[cfg(test)]
mod tests;

pub use indices::{INDEX_CELLS, takes_indexed};
use indices::{Side, index_of, side_of};

use super::Minsk;
use super::instruction::{FIELD_BITS, Form, Instruction, LAST, Operation};
use super::real::exponent_field;
use super::text::statement;
use crate::base::diagnostics::Span;
use crate::passes::code::typed::assembly::{Block, Selection, Statement, Symbol, Term};
use crate::passes::code::{Action, Cell, LiveCode, Operand, Reals};
use crate::targets::emulator::{Address, Word};
use crate::targets::numbers::Numbers;
use crate::targets::terms::{ZERO, at, constant, label, number};

/// The index cell through which a stroke reaches memory.
const POINTER: Address = 1;

/// The cells for the operands of a routine, and for its jump back.
const LEFT: Term = at(Symbol::Scratch("left"));
const RIGHT: Term = at(Symbol::Scratch("right"));
const LINK: Term = at(Symbol::Scratch("link"));

const PLAIN: Form = Form { chained: false, stored: false };
const STORED: Form = Form { chained: false, stored: true };
const CHAINED: Form = Form { chained: true, stored: false };
const CHAINED_AND_STORED: Form = Form { chained: true, stored: true };

pub fn select(typed: &LiveCode) -> Selection {
    let mut selector = Selector { reals: typed.reals, ..Selector::default() };
    let (mut index, mut runtime_start) = (0, None);
    while let Some(instruction) = typed.instructions.get(index) {
        if index == typed.runtime_start {
            runtime_start = Some(selector.code.statements.len());
        }
        selector.span = instruction.span;
        if let Some((last, [left, right], to)) = arithmetic::remainder_at(typed, index) {
            index = last;
            selector.remainder(left, right, selector.destination(typed, index, to));
            selector.held = vec![to.into()];
        } else if instruction.action == Action::Halt {
            selector.finish(typed);
        } else {
            let to = instruction.action.destination();
            let to = to.and_then(|cell| selector.destination(typed, index, cell));
            selector.action(&instruction.action, to);
        }
        index += 1;
    }
    let runtime_words = runtime_start.map_or(0, |start| selector.code.statements.len() - start);
    Selection { code: selector.code, runtime_words }
}

#[derive(Default)]
struct Selector {
    code: Block,
    reals: Reals,
    /// The operands that are known to equal the accumulator.
    held: Vec<Operand>,
    span: Span,
}

impl Selector {
    /// Leaves any result in the accumulator, and in `to` if that is given.
    fn action(&mut self, action: &Action, to: Option<Cell>) {
        match *action {
            Action::Label(label) | Action::Entry(label) => {
                self.code.mark(Symbol::Label(label));
                self.held.clear();
            }
            Action::Move { from, to } => self.copy(from, home(to)),
            Action::Compute { primitive, left, right, .. } => {
                self.compute(primitive, left, right, to);
            }
            Action::Float { from, .. } => self.call_with("float", &[from], to),
            Action::Floor { from, .. } => self.call_with("floor", &[from], to),
            Action::Load { address, .. } => {
                self.point_at(address);
                self.push(statement(Operation::Or, PLAIN, [ZERO, ZERO], POINTER));
                self.store(to);
            }
            Action::Store { from, address, .. } => {
                self.point_at(address);
                self.push(statement(Operation::Move, PLAIN, [self.term(from), ZERO], POINTER));
                self.held = vec![from];
            }
            Action::Call { .. } => unreachable!("the routines are linked"),
            Action::Point { index, address } => self.point(index, address),
            Action::Loop { ref indices, repeats } => self.start_loop(indices, repeats),
            Action::Repeat { ref indices, target } => self.repeat(indices, label(target)),
            Action::Jump(target) => self.emit(Operation::Jump, PLAIN, label(target), ZERO),
            Action::Branch { left, relation, right, target, representation } => {
                self.branch(representation, left, relation, right, label(target));
            }
            Action::JumpVia { address, .. } => self.jump_via(address),
            Action::Print { representation, from, code } => {
                self.copy(from, LEFT);
                self.print_line(representation, code);
            }
            Action::Halt => self.emit(Operation::Stop, PLAIN, ZERO, ZERO),
            Action::Fail(ref reason) => {
                let stop = statement(Operation::Stop, PLAIN, [ZERO, ZERO], 0);
                self.push(Statement { failure: Some(reason.clone()), ..stop });
            }
        }
        self.held.extend(action.destination().map(Operand::from));
    }

    /// The cell that an action writes, unless its result can stay in the accumulator.
    fn destination(&self, typed: &LiveCode, index: usize, cell: Cell) -> Option<Cell> {
        let takes_it = |reader: &Action| self.can_take_from_accumulator(reader, cell.into());
        let is_used_up = typed.sole_reader(index).is_some_and(takes_it);
        (typed.is_live_after(index, cell) && !is_used_up).then_some(cell)
    }

    /// Whether an action does not look for this one of its operands in memory, if it is held.
    fn can_take_from_accumulator(&self, action: &Action, operand: Operand) -> bool {
        match *action {
            Action::Compute { primitive, left, right, .. } => {
                let is_in_y = |own| side_of(self.term(own)) == Some(Side::Y);
                self.method(primitive, left, right).can_take(operand == left)
                    && !is_in_y(left)
                    && !is_in_y(right)
            }
            Action::Branch { left, relation, right, .. } => {
                relation.is_equality() || [left, right].iter().any(|&o| self.known(o) == Some(0))
            }
            Action::Store { address, .. } => operand == address,
            Action::Loop { ref indices, .. } => !indices[0].is_pointed,
            _ => true,
        }
    }

    /// An index cell adds to both addresses, so it gets the location alone, which goes to y.
    fn point_at(&mut self, address: Operand) {
        let pointer = number(POINTER.into());
        self.load_through(Operation::And, address, constant(LAST.into()), Some(pointer));
    }

    /// Jumps are not indexed, so this makes a jump in the link cell, as a call does.
    fn jump_via(&mut self, address: Operand) {
        let jump = Instruction::new(Operation::Jump, PLAIN, [0; 3]);
        self.load_through(Operation::And, address, constant(LAST.into()), None);
        self.emit(Operation::Shift, CHAINED, shift_by(FIELD_BITS as i32), ZERO);
        self.emit(Operation::Or, CHAINED_AND_STORED, constant(jump.0), LINK);
        self.emit(Operation::Jump, PLAIN, LINK, ZERO);
    }

    /// An operation that has forms, in the fewest instructions.
    fn load_through(&mut self, operation: Operation, left: Operand, x: Term, to: Option<Term>) {
        let y = self.term(left);
        let is_in_place = to == Some(y) && side_of(y).is_some();
        let y = (!self.held.contains(&left) || is_in_place && side_of(x).is_none()).then_some(y);
        self.operate(operation, y, x, to);
    }

    /// Without `y`, the left operand is the accumulator. An instruction has just one index cell,
    /// and that moves just one of its addresses.
    fn operate(&mut self, operation: Operation, y: Option<Term>, x: Term, to: Option<Term>) {
        let clashes = |y: Term| side_of(x).is_some() && side_of(y).is_some();
        match y {
            None if side_of(x) == Some(Side::Y) => {
                self.store_at(LEFT);
                self.operate(operation, Some(LEFT), x, to);
            }
            Some(_) if side_of(x) == Some(Side::Y) => {
                self.transfer(x, RIGHT);
                self.operate(operation, y, RIGHT, to);
            }
            Some(y) if clashes(y) || side_of(y) == Some(Side::X) => {
                self.transfer(y, ZERO);
                self.operate(operation, None, x, to);
            }
            _ => {
                let at_once = to.filter(|&to| y.map_or(!clashes(to), |y| y == to));
                let form = Form { chained: y.is_none(), stored: at_once.is_some() };
                self.emit(operation, form, x, y.or(at_once).unwrap_or(ZERO));
                if let (Some(to), None) = (to, at_once) {
                    self.store_at(to);
                }
            }
        }
    }

    fn load(&mut self, operand: Operand) {
        if !self.held.contains(&operand) {
            self.copy(operand, ZERO);
        }
    }

    fn copy(&mut self, from: Operand, to: Term) {
        if self.held.contains(&from) {
            return self.store_at(to);
        }
        self.transfer(self.term(from), to);
        self.held.push(from);
    }

    /// Copies a word from memory to the accumulator, and to a cell unless that is 0.
    fn transfer(&mut self, from: Term, to: Term) {
        match (side_of(from), side_of(to)) {
            (None, _) | (Some(Side::X), None) => {
                return self.emit(Operation::Move, PLAIN, from, to);
            }
            (Some(Side::X), _) => self.emit(Operation::Move, PLAIN, from, ZERO),
            (Some(Side::Y), _) => self.emit(Operation::Or, PLAIN, ZERO, from),
        }
        if to != ZERO {
            self.store_at(to);
        }
    }

    fn store(&mut self, to: Option<Cell>) {
        if let Some(cell) = to {
            self.store_at(home(cell));
        }
    }

    fn store_at(&mut self, to: Term) {
        self.push(statement(Operation::Or, CHAINED_AND_STORED, [ZERO, to], index_of(to)));
    }

    fn call_with(&mut self, routine: &'static str, operands: &[Operand], to: Option<Cell>) {
        let mut passed: Vec<_> = operands.iter().zip([LEFT, RIGHT]).collect();
        passed.sort_by_key(|(operand, _)| !self.held.contains(operand));
        for (&operand, cell) in passed {
            self.copy(operand, cell);
        }
        self.call(routine);
        self.store(to);
    }

    fn call(&mut self, routine: &'static str) {
        self.emit(Operation::Call, PLAIN, at(Symbol::Routine(routine)), LINK);
    }

    fn emit(&mut self, operation: Operation, form: Form, x: Term, y: Term) {
        use Operation::{Jump, JumpBySign, JumpByZero};
        if !matches!(operation, Jump | JumpBySign | JumpByZero) {
            self.held.clear();
        }
        self.push(statement(operation, form, [x, y], index_of(x).max(index_of(y))));
    }

    fn push(&mut self, statement: Statement) {
        self.code.statements.push(Statement { span: self.span, ..statement });
    }

    fn known(&self, operand: Operand) -> Option<Word> {
        Minsk::known(operand, self.reals)
    }

    fn term(&self, operand: Operand) -> Term {
        match operand {
            Operand::Cell(cell) => home(cell),
            Operand::Literal(literal) => {
                self.known(operand).map_or(at(Symbol::Literal(literal)), constant)
            }
        }
    }
}

fn home(cell: Cell) -> Term {
    let number = if let Cell::Indexed { index, .. } = cell { indices::lead(index) } else { 0 };
    Term { symbol: Some(Symbol::Cell(cell)), number }
}

/// The right operand of a shift, which goes left for a positive count.
fn shift_by(count: i32) -> Term {
    constant(exponent_field(count))
}
