//! Ural instructions for each action of a plan.
//!
//! An action takes one operand through the accumulator, its *lead*, and any other from memory.
//! A result that only the next action needs, and as its lead, is never stored.

mod arithmetic;
mod branch;
#[cfg(test)]
mod tests;

use super::Ural;
use super::instruction::{LONG, Operation};
use super::text::{call_routine, statement};
use crate::diagnostics::Span;
use crate::machines::assembly::{Block, Statement, Symbol, Term};
use crate::machines::emulator::Word;
use crate::machines::link::Selection;
use crate::machines::numbers::Numbers;
use crate::machines::plan::{Action, Cell, Label, Operand, Plan, Reals};

pub fn select(plan: &Plan) -> Selection {
    let mut selector = Selector { reals: plan.reals, ..Selector::default() };
    let mut runtime_start = None;
    for (index, instruction) in plan.code.iter().enumerate() {
        if index == plan.runtime_start {
            runtime_start = Some(selector.code.statements.len());
        }
        selector.span = instruction.span;
        selector.action(&instruction.action);
        if let Some(cell) = instruction.action.destination()
            && selector.is_needed_in_memory(plan, index, cell)
        {
            selector.apply(Operation::Store, cell.into());
        }
    }
    let runtime_words = runtime_start.map_or(0, |start| selector.code.statements.len() - start);
    Selection { code: selector.code, runtime_words }
}

#[derive(Default)]
struct Selector {
    reals: Reals,
    code: Block,
    /// The operands that are known to equal the accumulator.
    held: Vec<Operand>,
    span: Span,
}

impl Selector {
    /// Leaves any result in the accumulator.
    fn action(&mut self, action: &Action) {
        let swapped = self.swaps(action);
        if let Some(lead) = self.lead(action) {
            self.load(lead);
        }
        match *action {
            Action::Label(label) => self.place(label),
            Action::Entry(label) => {
                if self.code.statements.len() % 2 == 1 {
                    self.jump(Operation::Jump, label);
                }
                self.place(label);
            }
            Action::Move { .. } => {}
            Action::Compute { primitive, left, right, .. } => {
                self.compute(primitive, if swapped { left } else { right }, swapped);
            }
            Action::Float { .. } => self.call("float"),
            Action::Floor { .. } => self.call("floor"),
            Action::Load { address, .. } => self.through(address, Operation::Load, LONG.into()),
            Action::Store { address, .. } => self.through(address, Operation::Store, LONG.into()),
            Action::Jump(target) => self.jump(Operation::Jump, target),
            Action::Branch { representation, left, relation, right, target } => {
                let (relation, other) =
                    if swapped { (relation.mirrored(), left) } else { (relation, right) };
                self.branch(representation, relation, other, target);
            }
            Action::JumpVia { address, .. } => self.through(address, Operation::Jump, 0),
            Action::Print { .. } => self.emit(Operation::Print, None, 0),
            Action::Halt => self.emit(Operation::Stop, None, 0),
            Action::Fail(ref reason) => {
                let stop = statement(false, Operation::Stop, Term::default());
                self.push(Statement { failure: Some(reason.clone()), ..stop });
            }
        }
        self.held.extend(action.destination().map(Operand::from));
    }

    /// Whether the lead is the right operand.
    fn swaps(&self, action: &Action) -> bool {
        let (left, right) = match *action {
            Action::Compute { primitive, .. } if !arithmetic::can_swap(primitive) => return false,
            Action::Compute { left, right, .. } | Action::Branch { left, right, .. } => {
                (left, right)
            }
            _ => return false,
        };
        // A known number does most good as the other operand, where it can shape the code.
        let rank = |operand| (self.held.contains(&operand), self.known(operand).is_none());
        rank(right) > rank(left)
    }

    fn lead(&self, action: &Action) -> Option<Operand> {
        match action {
            Action::Load { .. } | Action::JumpVia { .. } => None,
            _ => action.operands().nth(self.swaps(action).into()),
        }
    }

    /// Whether the result of an action, which is in the accumulator, has to be stored.
    fn is_needed_in_memory(&self, plan: &Plan, index: usize, cell: Cell) -> bool {
        let is_used_up = |next: &Action| {
            self.lead(next) == Some(cell.into())
                && next.operands().filter(|&operand| operand == cell.into()).count() == 1
                && (next.destination() == Some(cell) || !plan.is_live_after(index + 1, cell))
        };
        plan.is_live_after(index, cell)
            && !plan.code.get(index + 1).is_some_and(|next| is_used_up(&next.action))
    }

    fn place(&mut self, label: Label) {
        self.code.mark(Symbol::Label(label));
        self.held.clear();
    }

    fn load(&mut self, operand: Operand) {
        if self.held.contains(&operand) {
            return;
        }
        match self.known(operand) {
            Some(0) => self.emit(Operation::LoadNumber, None, 0),
            _ => self.apply(Operation::Load, operand),
        }
        self.held.push(operand);
    }

    /// The stroke: operation 30 adds the low half of an address to the next instruction.
    fn through(&mut self, address: Operand, operation: Operation, field: Word) {
        self.emit(Operation::Modify, Some(self.symbol(address)), 1);
        self.emit(operation, None, field);
    }

    fn call(&mut self, routine: &'static str) {
        call_routine(routine).into_iter().for_each(|statement| self.push(statement));
        self.held.clear();
    }

    /// Moves the accumulator to where a routine expects its left operand, and loads the right.
    fn pass(&mut self, right: Operand) {
        self.emit(Operation::Store, Some(Symbol::Scratch("left")), 0);
        self.load(right);
    }

    fn jump(&mut self, operation: Operation, target: Label) {
        self.emit(operation, Some(Symbol::Label(target)), 0);
    }

    fn apply(&mut self, operation: Operation, operand: Operand) {
        self.emit(operation, Some(self.symbol(operand)), 0);
    }

    fn apply_constant(&mut self, operation: Operation, word: Word) {
        self.emit(operation, Some(Symbol::Constant(word)), 0);
    }

    fn emit(&mut self, operation: Operation, symbol: Option<Symbol>, number: Word) {
        use Operation::{Jump, JumpIf, LoadRegister, Modify, Print, Store};
        if !matches!(operation, Store | LoadRegister | Modify | Jump | JumpIf | Print) {
            self.held.clear();
        }
        self.push(statement(false, operation, Term { symbol, number }));
    }

    fn push(&mut self, statement: Statement) {
        self.code.statements.push(Statement { span: self.span, ..statement });
    }

    fn known(&self, operand: Operand) -> Option<Word> {
        Ural::known(operand, self.reals)
    }

    fn symbol(&self, operand: Operand) -> Symbol {
        match operand {
            Operand::Cell(cell) => Symbol::Cell(cell),
            Operand::Literal(literal) => {
                self.known(operand).map_or(Symbol::Literal(literal), Symbol::Constant)
            }
        }
    }
}
