//! Ural instructions for each action of typed code.
//!
//! An action takes one operand through the accumulator, its *lead*, and any other from memory.
//! A result that is never wanted from memory is never stored. Trial selections find that out.

mod accumulator;
mod arithmetic;
mod branch;
mod loops;
mod strokes;
#[cfg(test)]
mod tests;

use accumulator::{Choices, Storing, Trace};

use super::Ural;
use super::instruction::Operation;
use super::text::{call_routine, statement};
use crate::base::diagnostics::Span;
use crate::passes::code::typed::assembly::{Block, Selection, Statement, Symbol, Term};
use crate::passes::code::{
    Action, Cell, Label, LiveCode, Operand, Primitive, Reals, Representation,
};
use crate::targets::emulator::Word;
use crate::targets::numbers::Numbers;
use crate::targets::planting::Planting;

pub fn select(typed: &LiveCode) -> Selection {
    let mut choices = Choices::default();
    let mut trial = Selector::run(typed, &choices, Planting::default());
    if typed.is_tuned {
        choices.carry(typed, &trial.trace);
        loop {
            trial = Selector::run(typed, &choices, Planting::default());
            if !choices.drop_unkept(&trial.trace) {
                break;
            }
        }
    }
    // Planting reads an address from memory, which the trial must see.
    let trial = Selector::run(typed, &choices, trial.planting.again());
    choices.spare_stores(typed, &trial.trace);
    let Selector { code, own_words, .. } = Selector::run(typed, &choices, trial.planting.again());
    Selection { runtime_words: code.statements.len() - own_words, code }
}

/// A routine has its way back in the loop register.
pub fn keeps_loop(action: &Action, reals: Reals) -> bool {
    let mut selector = Selector { reals, ..Selector::default() };
    selector.action(action);
    let sets_register =
        |one: &Statement| super::Instruction(one.bits as u32).operation() == Some(Operation::Loop);
    !selector.code.statements.iter().any(sets_register)
}

#[derive(Default)]
struct Selector {
    reals: Reals,
    code: Block,
    /// What goes after the program's own code, out of its way.
    aside: Block,
    own_words: usize,
    planting: Planting,
    /// The operands that are known to equal the accumulator.
    held: Vec<Operand>,
    /// Whether ω is known to be the sign of the accumulator.
    tells_sign: bool,
    /// The labels in the loop that the loop register is counting, if it is.
    in_loop: Option<Vec<Label>>,
    trace: Trace,
    span: Span,
}

impl Selector {
    fn run(typed: &LiveCode, choices: &Choices, planting: Planting) -> Self {
        let mut selector = Self { reals: typed.reals, planting, ..Self::default() };
        for index in 0..typed.runtime_start {
            selector.instruction(typed, index, choices);
        }
        selector.code.append(std::mem::take(&mut selector.aside));
        selector.own_words = selector.code.statements.len();
        for index in typed.runtime_start..typed.instructions.len() {
            selector.instruction(typed, index, choices);
        }
        selector
    }

    fn instruction(&mut self, typed: &LiveCode, index: usize, choices: &Choices) {
        let action = &typed.instructions[index].action;
        let carried =
            if let Action::Label(label) = action { choices.carried(*label) } else { None };
        let is_fallen_into = index == 0 || typed.instructions[index - 1].action.falls_through();
        if let Some(operand) = carried.filter(|_| is_fallen_into) {
            self.load(operand);
        }

        self.trace.action = index;
        self.span = typed.instructions[index].span;
        self.follow_loop(&typed.instructions[index..]);
        self.action(action);
        self.held.extend(carried);
        let stored = match action {
            Action::Repeat { .. } => (choices.storing(index - 1) == Storing::AfterLoop)
                .then(|| &typed.instructions[index - 1].action),
            _ => (choices.storing(index) == Storing::AtOnce).then_some(action),
        };
        if let Some(cell) = stored.and_then(Action::destination) {
            self.apply(Operation::Store, cell.into());
        }
    }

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
            Action::Load { address, origin, .. } => self.stroke(address, origin, Operation::Load),
            Action::Store { address, origin, .. } => self.stroke(address, origin, Operation::Store),
            Action::Call { .. } => unreachable!("the routines are linked"),
            Action::Point { index, address } => self.plant(index, address),
            Action::Loop { repeats, .. } => self.start_loop(repeats),
            Action::Repeat { target, .. } => self.repeat(target),
            Action::Jump(target) => self.jump(Operation::Jump, target),
            Action::Branch { representation, left, relation, right, target } => {
                let (relation, other) =
                    if swapped { (relation.mirrored(), left) } else { (relation, right) };
                self.branch(representation, relation, other, target);
            }
            Action::JumpVia { address, .. } => {
                self.through(address, Operation::Jump, Term::default())
            }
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
        // It may even save a call, so whether there is one must not depend on what is held.
        let may_call = matches!(
            action,
            Action::Compute { primitive: Primitive::Multiply(Representation::Whole), .. }
                | Action::Branch { representation: Representation::Real, .. }
        );
        let rank = |operand| {
            let is_known = self.known(operand).is_some();
            (self.held.contains(&operand) && !(is_known && may_call), !is_known)
        };
        rank(right) > rank(left)
    }

    fn lead(&self, action: &Action) -> Option<Operand> {
        match action {
            Action::Load { .. }
            | Action::JumpVia { .. }
            | Action::Point { .. }
            | Action::Loop { .. } => None,
            _ => action.operands().nth(self.swaps(action).into()),
        }
    }

    fn place(&mut self, label: Label) {
        self.code.mark(Symbol::Label(label));
        self.held.clear();
        self.tells_sign = false;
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

    fn call(&mut self, routine: &'static str) {
        for statement in call_routine(routine) {
            self.push(statement);
        }
        self.held.clear();
        self.tells_sign = false;
    }

    /// Moves the accumulator to where a routine expects its left operand, and loads the right.
    fn pass(&mut self, right: Operand) {
        self.emit(Operation::Store, Some(Symbol::Scratch("left")), 0);
        self.load(right);
    }

    fn jump(&mut self, operation: Operation, target: Label) {
        self.trace.arrive(target, &self.held);
        self.emit(operation, Some(Symbol::Label(target)), 0);
    }

    fn apply(&mut self, operation: Operation, operand: Operand) {
        self.emit(operation, Some(self.symbol(operand)), 0);
    }

    fn apply_constant(&mut self, operation: Operation, word: Word) {
        self.emit(operation, Some(Symbol::Constant(word)), 0);
    }

    fn emit(&mut self, operation: Operation, symbol: Option<Symbol>, number: Word) {
        use Operation::{
            Add, Jump, JumpIf, Load, Loop, Modify, Multiply, Print, Repeat, Store, Subtract,
        };
        if !matches!(operation, Store | Modify | Jump | JumpIf | Loop | Repeat | Print) {
            self.held.clear();
            self.tells_sign = matches!(operation, Load | Add | Subtract | Multiply);
        }
        let cell = if let Some(Symbol::Cell(cell)) = symbol { Some(cell) } else { None };
        if let Some(work) = cell.and_then(Cell::work).filter(|_| operation != Store) {
            self.trace.read(work);
        }
        let is_flagged = matches!(cell, Some(Cell::Indexed { .. }));
        self.push(statement(is_flagged, operation, Term { symbol, number }));
    }

    fn push(&mut self, statement: Statement) {
        let statement = Statement { span: self.span, ..statement };
        self.planting.push(statement, &mut self.code, &mut self.aside);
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
