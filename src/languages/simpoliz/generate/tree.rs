//! Generated code as trees, each of which is written in postorder.

use crate::base::diagnostics::Span;
use crate::languages::simpoliz::operation::Operation;
use crate::passes::code::Representation;

/// What an identifier will name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Id {
    /// Several that are never needed at once may share a cell.
    Variable(usize),
    Sequence(usize),
    Label(usize),
    /// The label of a stop with an error.
    Failure(usize),
    /// Declared by a routine.
    Linked(&'static str),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    /// 0 serves as a real too.
    Whole(i64),
    /// `X`.
    Value(Id),
    /// `)X(`.
    Address(Id),
    Apply(Operation, Vec<Tree>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    Mark(Id),
    /// It leaves the stack empty.
    Do(Tree, Span),
}

#[derive(Debug)]
pub struct Cell {
    /// What the source calls it.
    pub name: String,
    pub representation: Representation,
}

/// A program whose identifiers are not chosen yet.
#[derive(Debug, Default)]
pub struct Draft {
    pub statements: Vec<Statement>,
    pub cells: Vec<Cell>,
    /// The cell of each variable.
    pub variables: Vec<usize>,
    /// What the source calls each label.
    pub labels: Vec<String>,
    /// The variables that the legend reads.
    pub kept: Vec<Id>,
    /// The text that is being translated.
    pub span: Span,
}

impl Draft {
    /// With a cell of its own.
    pub fn variable(&mut self, name: &str, representation: Representation) -> Id {
        self.variables.push(self.cells.len());
        self.cells.push(Cell { name: name.to_owned(), representation });
        Id::Variable(self.variables.len() - 1)
    }

    pub fn label(&mut self, name: &str) -> Id {
        self.labels.push(name.to_owned());
        Id::Label(self.labels.len() - 1)
    }

    pub fn mark(&mut self, label: Id) {
        self.statements.push(Statement::Mark(label));
    }

    pub fn push(&mut self, operation: Operation, operands: impl Into<Vec<Tree>>) {
        self.statements.push(Statement::Do(Tree::Apply(operation, operands.into()), self.span));
    }

    pub fn assign(&mut self, to: Id, value: Tree) {
        self.push(Operation::Assign, [Tree::Address(to), value]);
    }

    pub fn jump(&mut self, target: Id) {
        self.push(Operation::GoTo, [Tree::Address(target)]);
    }

    pub fn jump_unless(&mut self, condition: Tree, target: Id) {
        self.push(Operation::Else, [condition, Tree::Address(target)]);
    }
}

impl Tree {
    pub fn then(self, operation: Operation) -> Self {
        match (self, operation) {
            (Self::Whole(whole), Operation::INeg) if whole != i64::MIN => Self::Whole(-whole),
            (operand, _) => Self::Apply(operation, vec![operand]),
        }
    }

    /// Leaves out what changes nothing, such as adding the 0 that a name stands for.
    pub fn with(self, operation: Operation, right: Self) -> Self {
        if let Some(whole) = constant(&self, operation, &right) {
            return Self::Whole(whole);
        }
        match (self, operation, right) {
            (Self::Whole(0), Operation::IPlus | Operation::Add, only)
            | (only, Operation::IPlus | Operation::IMin | Operation::Index, Self::Whole(0)) => only,
            (Self::Address(array), Operation::Component, Self::Whole(0)) => Self::Value(array),
            (
                Self::Apply(Operation::IPlus, mut terms),
                Operation::IMin,
                origin @ Self::Whole(_),
            ) if terms.len() == 2 && terms[0] == origin => terms.swap_remove(1),
            (left, _, right) => Self::Apply(operation, vec![left, right]),
        }
    }

    pub fn operands(&self) -> &[Self] {
        match self {
            Self::Apply(_, operands) => operands,
            _ => &[],
        }
    }

    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        self.operands().iter().for_each(|operand| operand.walk(visit));
    }

    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.operands().iter().any(|operand| operand.any(test))
    }

    /// Replaces every leaf, and simplifies what that brings together.
    pub fn map_leaves(self, replace: &mut impl FnMut(Self) -> Self) -> Self {
        let Self::Apply(operation, operands) = self else { return replace(self) };
        let operands: Vec<_> = operands.into_iter().map(|tree| tree.map_leaves(replace)).collect();
        match <[Self; 2]>::try_from(operands) {
            Ok([left, right]) => left.with(operation, right),
            Err(mut operands) if operands.len() == 1 => operands.remove(0).then(operation),
            Err(operands) => Self::Apply(operation, operands),
        }
    }

    /// The fewest places on the stack in which it can be evaluated (Sethi and Ullman, 1970).
    pub fn depth(&self) -> usize {
        match self {
            Self::Apply(Operation::Dupl, operands) => operands[0].depth().max(2),
            Self::Apply(_, operands) if operands.len() == 2 => {
                let (left, right) = (operands[0].depth(), operands[1].depth());
                left.max(right) + usize::from(left == right)
            }
            Self::Apply(_, operands) => operands
                .iter()
                .zip(0..)
                .map(|(tree, below)| below + tree.depth())
                .max()
                .unwrap_or(0),
            _ => 1,
        }
    }
}

/// The header's constants are numbers by now, so `n + 1` is one too.
fn constant(left: &Tree, operation: Operation, right: &Tree) -> Option<i64> {
    let (&Tree::Whole(left), &Tree::Whole(right)) = (left, right) else { return None };
    match operation {
        Operation::IPlus => left.checked_add(right),
        Operation::IMin => left.checked_sub(right),
        Operation::IMul => left.checked_mul(right),
        _ => None,
    }
}
