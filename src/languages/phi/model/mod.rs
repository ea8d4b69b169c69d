//! A checked description: names resolved, widths known, simultaneous operators grouped.
//!
//! The simulator, the lowering and the design all start from here, and none can find an error of
//! the text in it. Bit 0 of a variable is its leftmost and most significant.

mod sources;

use std::ops::Range;

pub use self::sources::{
    CELL, Circuit, Function, Memory, Operand, Source, UserFunction, cell_widths,
};
use super::bits::Bits;
use crate::address::program::Program;
use crate::base::diagnostics::Span;

/// An index into [`Model::variables`].
pub type VariableId = usize;
/// An index into [`Algorithm::states`].
pub type StateId = usize;

/// The algorithms of one file, and what they share.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub variables: Vec<Variable>,
    pub algorithms: Vec<Algorithm>,
    /// What a run prints at its end.
    pub outputs: Vec<Field>,
    /// The named parts of variables.
    pub parts: Vec<Field>,
    /// The external labels, each name once.
    pub signals: Vec<String>,
    pub circuits: Vec<Circuit>,
    pub memories: Vec<Memory>,
    pub user_functions: Vec<UserFunction>,
    /// The user's subprograms, linked, with the header that holds their state. It has no results,
    /// and is entered only by calls.
    pub subprograms: Program,
}

#[derive(Clone, Debug)]
pub struct Variable {
    /// Unique in the model: where algorithms have private namesakes, these are `1.X` and `2.X`.
    pub name: String,
    pub width: u32,
    /// Its value before the first tick.
    pub initial: Bits,
    /// Some algorithm lists it as an input, or as its start signal.
    pub is_input: bool,
    /// Some algorithm lists it as a register.
    pub is_register: bool,
    pub span: Span,
}

/// Adjacent bits of a variable. A part is resolved to one of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slice {
    pub variable: VariableId,
    /// The number of its leftmost bit.
    pub first: u32,
    pub width: u32,
}

/// A slice, with the name that results and traces give it: `P1`, `КОП`, `P1(0÷5)`.
#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    pub slice: Slice,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Algorithm {
    /// One bit.
    pub start: Slice,
    /// The last is `СТОП`. People count them from 1.
    pub operators: Vec<Operator>,
    /// A run begins at the first, and `СТОП` returns there.
    pub states: Vec<State>,
    /// In the order of the text, which is their priority.
    pub checks: Vec<Check>,
    /// The input labels, in the order of their section, which is their priority.
    pub entries: Vec<Entry>,
    /// The operators that end blocks.
    pub block_exits: Vec<usize>,
    /// The word `АЛГОРИТМ`.
    pub span: Span,
}

/// The operators that run in one tick: one, or several that are simultaneous.
#[derive(Clone, Debug)]
pub struct State {
    /// At most one of them is a jump, a branch, a check or `СТОП`. Without one the next state follows.
    pub operators: Range<usize>,
    /// The state waits until each of these has passed.
    pub delays: Vec<Constraint>,
    /// The state fails if it starts after any of these has passed.
    pub deadlines: Vec<Constraint>,
    /// Whether a constraint counts from here.
    pub is_timed: bool,
    /// The checks whose region holds this state, in order.
    pub watched_by: Vec<usize>,
    /// As a trace shows it: `4 ОТРИЦАНИЕ: НЕ P2 → P1`.
    pub caption: String,
}

/// A number of ticks of τ, from the latest start of a state. It is void until that state has run.
#[derive(Clone, Copy, Debug)]
pub struct Constraint {
    pub since: StateId,
    pub ticks: u64,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Operator {
    pub label: Option<String>,
    pub action: Action,
    /// In the usual spelling, without the label.
    pub text: String,
    pub state: StateId,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Action {
    /// Every destination has the width of the source, and no two in a state overlap.
    Transfer(Source, Vec<Field>),
    /// `0 → …`, for destinations of any widths.
    Clear(Vec<Field>),
    Jump(StateId),
    /// `НА` to an output label, an index into [`Model::signals`]. It is no jump.
    Request(usize),
    Branch(Branch),
    /// Branches as that one of [`Algorithm::checks`] says, and arms it on target 0.
    BeginCheck(usize),
    EndCheck(usize),
    Stop,
}

#[derive(Clone, Debug)]
pub struct Branch {
    pub source: Source,
    /// The source, in the usual spelling.
    pub text: String,
    /// One for each bit from the left. A single bit has two: for 1, then for 0.
    pub targets: Vec<StateId>,
}

#[derive(Clone, Debug)]
pub struct Check {
    pub label: String,
    pub branch: Branch,
    /// The operator that begins it.
    pub operator: usize,
}

/// An input label.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// An index into [`Model::signals`].
    pub signal: usize,
    pub state: StateId,
}

/// What the outside does at the start of a tick.
#[derive(Clone, Debug)]
pub struct Event {
    /// From 1.
    pub tick: u64,
    pub change: Change,
}

#[derive(Clone, Debug)]
pub enum Change {
    Set(Slice, Bits),
    /// A memory, an address and a word.
    Store(usize, u32, Bits),
    /// An index into [`Model::signals`].
    Request(usize),
}

impl Model {
    /// For each variable, whether some operator assigns any of its bits.
    pub fn assigned(&self) -> Vec<bool> {
        let mut assigned = vec![false; self.variables.len()];
        let operators = self.algorithms.iter().flat_map(|algorithm| &algorithm.operators);
        for variable in operators.flat_map(|operator| operator.action.writes()) {
            assigned[variable] = true;
        }
        assigned
    }

    /// For each signal, whether some operator requests it.
    pub fn requested(&self) -> Vec<bool> {
        let mut requested = vec![false; self.signals.len()];
        for operator in self.algorithms.iter().flat_map(|algorithm| &algorithm.operators) {
            if let Action::Request(signal) = operator.action {
                requested[signal] = true;
            }
        }
        requested
    }

    /// How many bits of its variable lie to the right of a slice.
    pub fn shift(&self, slice: Slice) -> u32 {
        self.variables[slice.variable].width - slice.first - slice.width
    }
}

impl Algorithm {
    pub fn operators_of(&self, state: StateId) -> &[Operator] {
        &self.operators[self.states[state].operators.clone()]
    }

    /// How an operator chooses, if it is a branch or begins a check.
    pub fn branch<'a>(&'a self, action: &'a Action) -> Option<&'a Branch> {
        match action {
            Action::Branch(branch) => Some(branch),
            Action::BeginCheck(check) => Some(&self.checks[*check].branch),
            _ => None,
        }
    }

    /// The targets that an operator chooses among, if it is a jump of any kind.
    pub fn targets<'a>(&'a self, action: &'a Action) -> Option<&'a [StateId]> {
        match action {
            Action::Jump(target) => Some(std::slice::from_ref(target)),
            Action::Stop => Some(&[]),
            _ => Some(&self.branch(action)?.targets),
        }
    }

    /// What an operator computes, if anything.
    pub fn source<'a>(&'a self, action: &'a Action) -> Option<&'a Source> {
        match action {
            Action::Transfer(source, _) => Some(source),
            _ => Some(&self.branch(action)?.source),
        }
    }

    /// What its operators compute, in their order.
    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        self.operators.iter().filter_map(|operator| self.source(&operator.action))
    }

    /// The variables that an operator reads.
    pub fn reads<'a>(&'a self, action: &'a Action) -> impl Iterator<Item = VariableId> {
        self.source(action).into_iter().flat_map(Source::variables)
    }

    /// The states that β⁰, β¹, … lead to. `СТОП` has none.
    pub fn successors(&self, state: StateId) -> Vec<StateId> {
        let jump = self.operators_of(state).iter().find_map(|it| self.targets(&it.action));
        jump.map_or_else(|| vec![state + 1], <[_]>::to_vec)
    }
}

impl Operator {
    /// As traces and graphs show the operator with this index.
    pub fn numbered(&self, index: usize) -> String {
        let label = self.label.as_ref().map(|label| format!("{label}: ")).unwrap_or_default();
        format!("{} {label}{}", index + 1, self.text)
    }
}

impl Action {
    pub fn destinations(&self) -> &[Field] {
        match self {
            Self::Transfer(_, destinations) | Self::Clear(destinations) => destinations,
            _ => &[],
        }
    }

    /// The variables that its destinations lie in.
    pub fn writes(&self) -> impl Iterator<Item = VariableId> {
        self.destinations().iter().map(|field| field.slice.variable)
    }
}
