//! Loops that the loop register counts (Yushchenko, chapter VI §7).
//!
//! It comes down to 0 by two short cells, and a flagged instruction subtracts it from its address.

use super::Selector;
use crate::passes::code::typed::assembly::{Statement, Symbol};
use crate::passes::code::{Action, Cell, Index, Instruction, Label, Operand, Origin};
use crate::targets::planting::Plant;
use crate::targets::terms::{at, number};
use crate::targets::ural::instruction::{LONG, Operation};
use crate::targets::ural::text::statement;

impl Selector {
    /// Notes where a loop starts or ends. The first of `code` is about to be selected.
    pub(super) fn follow_loop(&mut self, code: &[Instruction]) {
        let label =
            |action: &Action| if let Action::Label(own) = action { Some(*own) } else { None };
        let actions = code.iter().map(|one| &one.action);
        match code[0].action {
            Action::Loop { .. } => {
                let body = actions.take_while(|action| !matches!(action, Action::Repeat { .. }));
                self.in_loop = Some(body.filter_map(label).collect());
            }
            Action::Repeat { .. } => self.in_loop = None,
            _ => {}
        }
    }

    /// The word of a whole number counts short cells, as the register does.
    pub(super) fn start_loop(&mut self, repeats: Operand) {
        match self.known(repeats) {
            Some(word) => self.emit(Operation::Loop, None, u64::from(LONG) + word),
            None => self.through(repeats, Operation::Loop, number(LONG.into())),
        }
    }

    /// On the way back, the cell that the accumulator has is one place behind its index.
    pub(super) fn repeat(&mut self, target: Label) {
        let behind = |operand: &Operand| match *operand {
            Operand::Cell(Cell::Indexed { index, origin }) => {
                let origin = origin.map(|own| Origin { offset: own.offset - 1, ..own })?;
                Some(Cell::Indexed { index, origin: Some(origin) }.into())
            }
            other => Some(other),
        };
        let going_back = self.held.iter().filter_map(behind).collect();
        let going_on = std::mem::replace(&mut self.held, going_back);
        self.jump(Operation::Repeat, target);
        self.held = going_on;
    }

    /// A flagged instruction is a negative number, so subtracting adds to its address.
    pub(super) fn plant(&mut self, index: Index, address: Operand) {
        self.held.clear();
        for Plant { from, site, .. } in self.planting.plants(index) {
            self.emit(Operation::Load, Some(from), 0);
            self.emit(Operation::Subtract, Some(self.symbol(address)), 1);
            self.emit(Operation::Store, Some(site), 0);
        }
    }

    /// Leaves a loop by the sign alone, which keeps the accumulator for the rest of the pass. Code
    /// aside sends −0 back. Returns false where the jump stays in the loop, and may be frequent.
    pub(super) fn leave_if_negative(&mut self, target: Label) -> bool {
        if !self.tells_sign || self.in_loop.as_ref().is_none_or(|labels| labels.contains(&target)) {
            return false;
        }
        let [check, back] = ["check", "back"].map(|kind| Symbol::Local(kind, self.trace.action));
        self.emit(Operation::JumpIf, Some(check), 0);
        self.code.mark(back);
        self.trace.arrive(target, &[]);
        self.aside.mark(check);
        for (operation, symbol) in [
            (Operation::SubtractMagnitudes, Symbol::Constant(0)),
            (Operation::JumpIf, back),
            (Operation::Jump, Symbol::Label(target)),
        ] {
            let statement = statement(false, operation, at(symbol));
            self.aside.statements.push(Statement { span: self.span, ..statement });
        }
        true
    }
}
