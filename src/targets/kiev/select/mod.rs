//! Kiev instructions for each action of typed code.
//!
//! The last instruction of an action can write anywhere. So a result that only the next action
//! needs goes straight to where that wants it: to an operand of a routine, or through a pointer.

mod arithmetic;
mod branch;
mod loops;
#[cfg(test)]
mod tests;

use super::Kiev;
use super::instruction::{FIELD_BITS, FLAG, Operation};
use super::text::statement;
use super::word::SIGN;
use crate::base::diagnostics::Span;
use crate::passes::code::typed::assembly::{Block, Selection, Statement, Symbol, Term};
use crate::passes::code::{Action, Cell, LiveCode, Operand, Reals};
use crate::targets::emulator::Word;
use crate::targets::numbers::Numbers;
use crate::targets::planting::Planting;
use crate::targets::terms::{ZERO, ahead, at, constant, label, number};

/// The cells in which routines take their operands. Inline code works in them too.
const LEFT: Term = at(Symbol::Scratch("left"));
const RIGHT: Term = at(Symbol::Scratch("right"));

/// Holds a pointer for operation Ф.
const POINTER: Term = at(Symbol::Scratch("pointer"));

/// The cell whose address is in the modifier.
const POINTED: Term = number(FLAG as Word);

pub fn select(typed: &LiveCode) -> Selection {
    let (_, trial) = select_with(typed, Planting::default());
    select_with(typed, trial.again()).0
}

fn select_with(typed: &LiveCode, planting: Planting) -> (Selection, Planting) {
    let mut selector = Selector { reals: typed.reals, planting, ..Selector::default() };
    let mut select = |indices: std::ops::Range<usize>| {
        for index in indices {
            selector.span = typed.instructions[index].span;
            selector.action(&typed.instructions[index].action, typed.sole_reader(index));
        }
        selector.code.append(std::mem::take(&mut selector.aside));
        selector.code.statements.len()
    };
    let own_words = select(0..typed.runtime_start);
    let runtime_words = select(typed.runtime_start..typed.instructions.len()) - own_words;
    (Selection { code: selector.code, runtime_words }, selector.planting)
}

/// A stroke goes through the modifier, which is what a loop counts in.
pub fn keeps_loop(action: &Action, _: Reals) -> bool {
    !matches!(action, Action::Load { .. } | Action::Store { .. } | Action::Loop { .. })
}

/// An instruction that still lacks the address of its result.
#[derive(Clone, Copy)]
struct Value(Operation, Term, Term);

impl Value {
    fn copy(from: Term) -> Self {
        Self(Operation::Add, from, ZERO)
    }
}

#[derive(Default)]
struct Selector {
    code: Block,
    /// What goes after the program's own code, out of its way.
    aside: Block,
    planting: Planting,
    reals: Reals,
    /// The last result, if it went somewhere other than to its cell.
    forwarded: Option<(Cell, Term)>,
    /// The address that is known to be in the modifier.
    modifier: Option<Operand>,
    /// The cells that are known not to hold +0.
    never_plus_zero: Vec<Term>,
    span: Span,
}

impl Selector {
    /// `reader` is the next action, if nothing else needs the result.
    fn action(&mut self, action: &Action, reader: Option<&Action>) {
        let value = self.evaluate(action);
        self.forwarded = None;
        if let Some((value, cell)) = value.zip(action.destination()) {
            self.deliver(value, cell, reader);
        }
    }

    /// Emits all of an action but the instruction that writes its result.
    fn evaluate(&mut self, action: &Action) -> Option<Value> {
        match *action {
            Action::Move { from, .. } => return Some(Value::copy(self.term(from))),
            Action::Compute { primitive, left, right, .. } => {
                return Some(self.compute(primitive, left, right));
            }
            Action::Float { from, .. } => return Some(self.float(from)),
            Action::Floor { from, .. } => return Some(self.floor(from)),
            Action::Load { address, .. } => {
                return Some(self.fetch(address).unwrap_or(Value::copy(POINTED)));
            }
            Action::Store { from, address, .. } => {
                if self.term(from) != POINTED {
                    self.point_at(address);
                    self.put(Value::copy(self.term(from)), POINTED);
                }
                // The store may have reached any cell of a sequence.
                self.modifier.take_if(|&mut address| is_element(address));
            }
            Action::Label(label) | Action::Entry(label) => {
                self.code.mark(Symbol::Label(label));
                self.modifier = None;
                self.never_plus_zero.clear();
            }
            Action::Call { .. } => unreachable!("the routines are linked"),
            Action::Point { index, address } => self.plant(index, address),
            Action::Loop { ref indices, repeats } => self.start_loop(indices[0].stride, repeats),
            Action::Repeat { ref indices, target } => self.repeat(indices[0].stride, label(target)),
            Action::Jump(target) => self.jump(label(target)),
            Action::Branch { representation, left, relation, right, target } => {
                self.branch(representation, left, relation, right, label(target));
            }
            Action::JumpVia { address, .. } => {
                self.point_at(address);
                self.jump(POINTED);
            }
            Action::Print { from, .. } => {
                self.emit(Operation::Print, [self.term(from), self.term(from), ahead(1)]);
            }
            Action::Halt => self.emit(Operation::Stop, [ZERO; 3]),
            Action::Fail(ref reason) => {
                let stop = statement(Operation::Stop, [ZERO; 3]);
                self.push(Statement { failure: Some(reason.clone()), ..stop });
            }
        }
        None
    }

    fn deliver(&mut self, value: Value, cell: Cell, reader: Option<&Action>) {
        let Value(operation, first, _) = value;
        let uses_modifier = operation == Operation::Fetch || first == POINTED;
        let shortcut = match reader {
            Some(&Action::Store { from, address, .. }) if from == cell.into() && !uses_modifier => {
                self.point_at(address);
                Some(POINTED)
            }
            Some(reader) if self.calls_routine(reader) => {
                Some(if reader.operands().next() == Some(cell.into()) { LEFT } else { RIGHT })
            }
            _ => None,
        };
        self.put(value, shortcut.unwrap_or(home(cell)));
        self.forwarded = shortcut.map(|term| (cell, term));
        self.modifier.take_if(|address| address.cell().is_some_and(|own| own.may_alias(cell)));
    }

    fn calls_routine(&self, action: &Action) -> bool {
        match *action {
            Action::Compute { primitive, left, right, .. } => {
                self.routine(primitive, left, right).is_some()
            }
            Action::Branch { representation, left, relation, right, .. } => {
                self.needs_exponents(representation, left, relation, right)
            }
            Action::Float { .. } | Action::Floor { .. } => true,
            _ => false,
        }
    }

    /// The stroke, unless the modifier has the address already. Ф wants that in field II.
    fn fetch(&mut self, address: Operand) -> Option<Value> {
        if self.modifier.replace(address) == Some(address) {
            return None;
        }
        self.emit(Operation::Shift, [constant(FIELD_BITS.into()), self.term(address), POINTER]);
        Some(Value(Operation::Fetch, POINTER, ZERO))
    }

    fn point_at(&mut self, address: Operand) {
        if let Some(fetch) = self.fetch(address) {
            self.put(fetch, POINTER);
        }
    }

    /// Calls a routine. An operand may already be where the routine wants it.
    fn call(&mut self, routine: &'static str, operands: &[Term]) {
        for (&from, to) in operands.iter().zip([LEFT, RIGHT]).filter(|&(&from, to)| from != to) {
            self.put(Value::copy(from), to);
        }
        let entry = at(Symbol::Routine(routine));
        self.emit(Operation::CallIfNegative, [constant(SIGN), ahead(1), entry]);
        self.never_plus_zero.retain(|&term| term != LEFT && term != RIGHT);
    }

    fn jump(&mut self, target: Term) {
        self.emit(Operation::JumpIfMagnitudeAtMost, [ZERO, ZERO, target]);
    }

    fn put(&mut self, Value(operation, first, second): Value, to: Term) {
        let avoids_plus_zero = match operation {
            Operation::Subtract | Operation::SubtractMagnitudes => true,
            Operation::Add => self.is_never_plus_zero(first) || self.is_never_plus_zero(second),
            _ => false,
        };
        self.never_plus_zero.retain(|&term| term != to);
        if to.number & Word::from(FLAG) == 0 {
            if avoids_plus_zero {
                self.never_plus_zero.push(to);
            }
        } else {
            // This may be any cell of a sequence.
            self.never_plus_zero.clear();
        }
        self.emit(operation, [first, second, to]);
    }

    fn is_never_plus_zero(&self, term: Term) -> bool {
        matches!(term.symbol, Some(Symbol::Constant(_))) || self.never_plus_zero.contains(&term)
    }

    fn emit(&mut self, operation: Operation, terms: [Term; 3]) {
        self.push(statement(operation, terms));
    }

    fn push(&mut self, statement: Statement) {
        let statement = Statement { span: self.span, ..statement };
        self.planting.push(statement, &mut self.code, &mut self.aside);
    }

    fn known(&self, operand: Operand) -> Option<Word> {
        Kiev::known(operand, self.reals)
    }

    /// Where an operand is now.
    fn term(&self, operand: Operand) -> Term {
        match (operand, self.forwarded) {
            (Operand::Cell(cell), Some((forwarded, term))) if cell == forwarded => term,
            (Operand::Cell(cell), _) => home(cell),
            (Operand::Literal(literal), _) => {
                self.known(operand).map_or(at(Symbol::Literal(literal)), constant)
            }
        }
    }
}

fn is_element(operand: Operand) -> bool {
    operand.cell().is_some_and(|cell| cell.work().is_none())
}

fn home(cell: Cell) -> Term {
    let number = if let Cell::Indexed { index, .. } = cell { loops::flag(index.stride) } else { 0 };
    Term { symbol: Some(Symbol::Cell(cell)), number }
}
