//! The names and the shape that one algorithm has in the Address program.

use super::own_name;
use crate::address::build::{cell, send};
use crate::address::program::{Condition, Formula, Name, Names, Relation};
use crate::base::limits;
use crate::languages::phi::model::{Action, Algorithm, Constraint, Entry, Model, StateId};

pub struct Unit<'a> {
    pub algorithm: &'a Algorithm,
    /// From 1, where there are several algorithms.
    pub number: Option<usize>,
    pub states: Vec<StateNames>,
    /// The input labels that can be requested, each with the cell that holds its request.
    pub entries: Vec<(Entry, Name)>,
    /// Whether each state is entered twice in a tick: first for its checks and requests, and then,
    /// when all the algorithms have made theirs, to act.
    pub has_two_phases: bool,
    /// The cell with its own time, τ.
    pub clock: Name,
    /// The cells with the label of its current state, and with that of the state's second phase.
    pub state: Name,
    pub action: Name,
    /// The cells that tell whether it is interrupted, why, and at which state it is to go on.
    pub interrupted: Name,
    pub cause: Name,
    pub resume: Name,
    /// The labels after its first phase, at its turn to act, and after an interruption.
    pub decided: Name,
    pub act: Name,
    pub divert: Name,
}

pub struct StateNames {
    /// The labels of its two phases.
    pub label: Name,
    pub acts: Name,
    /// The cell with the time of its latest start.
    pub began: Name,
    /// The cell and the subprogram of the check that it begins. No state begins two.
    pub armed: Name,
    pub watch: Name,
}

impl<'a> Unit<'a> {
    pub fn new(model: &'a Model, index: usize, is_raised: &[bool], names: &mut Names) -> Self {
        let algorithm = &model.algorithms[index];
        let number = (model.algorithms.len() > 1).then_some(index + 1);
        let prefix = number.map_or(String::new(), |number| format!("{number}_"));
        let mut states = Vec::new();
        for first in algorithm.states.iter().map(|state| state.operators.start) {
            let label = match &algorithm.operators[first].label {
                Some(label) => own_name(label, names),
                None => names.intern(&format!("op{prefix}{}", first + 1)),
            };
            let [acts, began, armed, watch] = ["acts", "began", "armed", "watch"]
                .map(|suffix| names.intern(&format!("{}_{suffix}", &names[label])));
            states.push(StateNames { label, acts, began, armed, watch });
        }
        let entries = algorithm.entries.iter().zip(1..).filter(|(it, _)| is_raised[it.signal]);
        let entries: Vec<_> =
            entries.map(|(it, at)| (*it, names.intern(&format!("asked{prefix}{at}")))).collect();
        let requests = algorithm.operators.iter().any(|it| matches!(it.action, Action::Request(_)));
        let decides = requests || !algorithm.checks.is_empty();
        let has_two_phases = decides && (number.is_some() || !entries.is_empty());
        let mut own = |stem| names.intern(&format!("{stem}{}", prefix.trim_end_matches('_')));
        Self {
            algorithm,
            number,
            states,
            entries,
            has_two_phases,
            clock: own("τ"),
            state: own("state"),
            action: own("action"),
            interrupted: own("interrupted"),
            cause: own("cause"),
            resume: own("resume"),
            decided: own("decided"),
            act: own("act"),
            divert: own("divert"),
        }
    }

    /// Those of the state that begins a check.
    pub fn of_check(&self, check: usize) -> &StateNames {
        &self.states[self.algorithm.operators[self.algorithm.checks[check].operator].state]
    }

    pub fn going_to(&self, state: StateId) -> Formula {
        send(self.states[state].label, self.state)
    }

    pub fn can_be_interrupted(&self) -> bool {
        !self.entries.is_empty() || !self.algorithm.checks.is_empty()
    }

    /// The formulas that end every check.
    pub fn disarming(&self) -> impl Iterator<Item = Formula> {
        (0..self.algorithm.checks.len()).map(|check| send(0, self.of_check(check).armed))
    }

    /// The condition that the ticks since a constraint's state stand in a relation to its own.
    pub fn elapsed(&self, constraint: &Constraint, relation: Relation) -> Condition {
        let began = cell(self.states[constraint.since].began);
        let since = cell(self.clock) - &began;
        began.is(Relation::Greater, 0).and(since.is(relation, constraint.ticks as i64))
    }

    /// The condition under which a state waits, if it ever does.
    pub fn waiting(&self, state: StateId) -> Option<Condition> {
        // So many are refused anyway, and more would make too deep a tree.
        let delays = self.algorithm.states[state].delays.iter().take(limits::OPERATIONS);
        delays.map(|delay| self.elapsed(delay, Relation::Less)).reduce(Condition::or)
    }
}
