//! Writes instructions, with a fresh work cell for every value.

use crate::address::program::Relation;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::passes::code::{
    Action, Anchor, Cell, Code, Instruction, Label, Literal, Operand, Primitive, Reason,
    Representation, Work,
};

#[derive(Debug, Default)]
pub struct Builder {
    pub code: Vec<Instruction>,
    pub cells: usize,
    labels: usize,
    /// The text that is being translated.
    pub span: Span,
    /// The first reason why the program cannot be translated.
    pub refusal: Option<Diagnostic>,
}

impl Builder {
    /// With no instructions yet, and with cells and labels that some code does not have.
    pub fn after(code: &Code) -> Self {
        let labels = code.instructions.iter().filter_map(|one| one.action.label());
        let labels = labels.map(|label| label.index() + 1).max().unwrap_or(0);
        Self { cells: code.work_cells(), labels, ..Self::default() }
    }

    pub fn push(&mut self, action: Action) {
        self.code.push(Instruction { action, span: self.span });
    }

    pub fn refuse(&mut self, message: String, help: &str) {
        self.refusal.get_or_insert(Diagnostic::error(self.span, message).with_help(help));
    }

    pub fn cell(&mut self) -> Cell {
        self.cells += 1;
        Cell::Work(Work::new(self.cells - 1))
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label::new(self.labels - 1)
    }

    pub fn mark(&mut self, label: Label) {
        self.push(Action::Label(label));
    }

    /// Writes an action whose result goes to a fresh cell.
    pub fn result(&mut self, action: impl FnOnce(Cell) -> Action) -> Operand {
        let to = self.cell();
        self.push(action(to));
        to.into()
    }

    pub fn compute(&mut self, left: Operand, primitive: Primitive, right: Operand) -> Operand {
        self.result(|to| Action::Compute { primitive, left, right, to })
    }

    pub fn float(&mut self, from: Operand) -> Operand {
        self.result(|to| Action::Float { from, to })
    }

    pub fn floor(&mut self, from: Operand) -> Operand {
        self.result(|to| Action::Floor { from, to })
    }

    pub fn copy(&mut self, from: Operand, to: Cell) {
        self.push(Action::Move { from, to });
    }

    pub fn branch(&mut self, test: Test, target: Label) {
        let Test(representation, left, relation, right) = test;
        self.push(Action::Branch { representation, left, relation, right, target });
    }

    /// Writes code that runs only if none of the tests holds.
    pub fn unless(&mut self, tests: &[Test], write: impl FnOnce(&mut Self)) {
        let past = self.label();
        for &test in tests {
            self.branch(test, past);
        }
        write(self);
        self.mark(past);
    }

    /// Stops the machine if none of the tests holds.
    pub fn require(&mut self, tests: &[Test], reason: Reason) {
        self.unless(tests, |builder| builder.push(Action::Fail(reason)));
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Test(pub Representation, pub Operand, pub Relation, pub Operand);

impl Test {
    pub fn whole(left: Operand, relation: Relation, right: Operand) -> Self {
        Self(Representation::Whole, left, relation, right)
    }
}

/// A small whole number in either representation.
pub fn number(value: i64, representation: Representation) -> Operand {
    match representation {
        Representation::Whole => Operand::whole(value),
        Representation::Real => Operand::real(value as f64),
    }
}

pub fn linked(anchor: Anchor, offset: i64) -> Operand {
    Literal::Linked { anchor, offset, representation: Representation::Whole }.into()
}
