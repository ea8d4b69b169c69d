//! A view of a program as steps of one operation each, which the analyses of values work on.
//!
//! A pass reads it from the program, and may write it back. It never passes from one to the next.

pub mod dispatch;
mod read;
pub mod size;
pub mod webs;
mod write;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::Reason;
use super::legend::Manner;
use crate::address::program::{
    Extent, Function, Label, Mapping, Name, Operator, Place, Relation, Value,
};
use crate::base::diagnostics::Span;
use crate::base::graph::{Dominators, FlowGraph, Liveness, Node, Uses};
use crate::base::ids::id;

/// Enough effort for the liveness of nearly every program that fits a machine.
const SPARE_EFFORT: usize = 1_000_000;

id! {
    /// A cell that no stroke can reach or, once they are split, one of its [webs].
    Variable
}

/// The user's program, or one routine.
#[derive(Debug)]
pub struct Steps {
    /// Initial values come first. There is at most one stop, and it is last.
    pub all: Vec<Step>,
    pub variables: usize,
    /// The cell of the program that a variable stands for, if there is one.
    pub owners: FxHashMap<Variable, Name>,
    /// Its `cells` are those of the sequences only.
    pub mapping: Mapping,
    /// The labels that a computed value might equal.
    pub open_labels: Vec<Label>,
    /// Those that get half a cell for each number.
    pub short_sequences: BTreeSet<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Term {
    Literal(Value),
    Variable(Variable),
    Memory(Place),
}

#[derive(Clone, Copy, Debug)]
pub enum Source {
    /// Data from the header, which is never folded into the code.
    Initial(Value),
    Copy(Term),
    Load(Term),
    Unary(Function, Term),
    Binary(Term, Operator, Term),
}

#[derive(Clone, Debug)]
pub struct Step {
    pub kind: StepKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StepKind {
    Mark(Label),
    Assign {
        source: Source,
        to: Term,
    },
    Store {
        value: Term,
        address: Term,
    },
    Jump(Label),
    Branch {
        left: Term,
        relation: Relation,
        right: Term,
        target: Label,
    },
    /// Until `targets` are known, they are all of [`Steps::open_labels`].
    JumpTo {
        value: Term,
        targets: Option<Vec<Label>>,
    },
    Print(Term, Manner),
    /// With the first cell of each row of results.
    Stop(Vec<Term>),
    /// Only in a routine.
    Fail(Reason),
}

impl Term {
    pub fn variable(self) -> Option<Variable> {
        match self {
            Self::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    pub fn literal(self) -> Option<Value> {
        match self {
            Self::Literal(value) => Some(value),
            _ => None,
        }
    }
}

/// The body of `StepKind::reads` and of its twin for changes in place.
macro_rules! reads {
    ($kind:expr) => {
        match $kind {
            Self::Assign {
                source: Source::Copy(term) | Source::Load(term) | Source::Unary(_, term),
                ..
            }
            | Self::JumpTo { value: term, .. }
            | Self::Print(term, _) => vec![term],
            Self::Assign { source: Source::Binary(left, _, right), .. }
            | Self::Branch { left, right, .. }
            | Self::Store { value: left, address: right } => vec![left, right],
            Self::Stop(results) => results.into_iter().collect(),
            Self::Assign { source: Source::Initial(_), .. }
            | Self::Mark(_)
            | Self::Jump(_)
            | Self::Fail(_) => Vec::new(),
        }
    };
}

impl StepKind {
    pub fn reads(&self) -> impl Iterator<Item = Term> {
        reads!(self).into_iter().copied()
    }

    pub fn reads_mut(&mut self) -> Vec<&mut Term> {
        reads!(self)
    }

    pub fn writes(&self) -> Option<Term> {
        match self {
            Self::Assign { to, .. } => Some(*to),
            _ => None,
        }
    }

    /// The address through which the step loads or stores.
    pub fn address(&self) -> Option<Term> {
        match self {
            Self::Assign { source: Source::Load(address), .. } | Self::Store { address, .. } => {
                Some(*address)
            }
            _ => None,
        }
    }
}

impl Steps {
    pub fn variables(&self) -> impl Iterator<Item = Variable> + use<> {
        (0..self.variables).map(Variable::new)
    }

    pub fn fresh_variable(&mut self) -> Variable {
        self.variables += 1;
        Variable::new(self.variables - 1)
    }

    /// A node for each step, and a last one through which jumps with unknown targets pass.
    fn graph(&self) -> FlowGraph {
        let mark = |(index, step): (usize, &Step)| match step.kind {
            StepKind::Mark(label) => Some((label, index)),
            _ => None,
        };
        let marks: FxHashMap<_, _> = self.all.iter().enumerate().filter_map(mark).collect();
        let marked = |labels: &[Label]| -> Vec<_> {
            labels.iter().filter_map(|label| marks.get(label).copied()).collect()
        };
        let successors = |(index, step): (usize, &Step)| match &step.kind {
            StepKind::Jump(target) => marked(&[*target]),
            StepKind::Branch { target, .. } => [marked(&[*target]), vec![index + 1]].concat(),
            StepKind::JumpTo { targets: Some(targets), .. } => marked(targets),
            StepKind::JumpTo { targets: None, .. } => vec![self.all.len()],
            StepKind::Stop(_) | StepKind::Fail(_) => Vec::new(),
            _ => vec![index + 1],
        };
        FlowGraph::new(
            self.all.iter().enumerate().map(successors).chain([marked(&self.open_labels)]),
        )
    }

    pub fn drop_unreachable(&mut self) {
        let mut reached = self.graph().reachable([Node::ENTRY]).into_iter();
        self.all.retain(|_| reached.next() == Some(true));
    }

    /// For each step, whether every run that ends well takes it.
    pub fn inevitable(&self) -> Vec<bool> {
        let graph = self.graph();
        let stop = self.all.iter().position(|step| matches!(step.kind, StepKind::Stop(_)));
        let (dominators, reached) = (Dominators::of(&graph), graph.reachable([Node::ENTRY]));
        let stop = stop.map(Node::new).filter(|&stop| reached[stop]);
        graph.nodes().map(|node| stop.is_none_or(|stop| dominators.dominates(node, stop))).collect()
    }

    pub fn liveness(&self) -> Liveness<Variable> {
        Liveness::of(self.graph(), &self.uses())
    }

    pub fn bounded_liveness(&self) -> Liveness<Variable> {
        Liveness::bounded(self.graph(), &self.uses(), SPARE_EFFORT)
    }

    fn uses(&self) -> Uses<Variable> {
        let mut uses = Uses::default();
        for (index, Step { kind, .. }) in self.all.iter().enumerate() {
            let at = |term: Term| Some((Node::new(index), term.variable()?));
            uses.reads.extend(kind.reads().filter_map(at));
            uses.writes.extend(kind.writes().and_then(at));
        }
        uses
    }

    /// Every value that the text or the header spells out.
    pub fn literals(&self) -> impl Iterator<Item = Value> {
        let of_step = |step: &Step| match step.kind {
            StepKind::Assign { source: Source::Initial(value), .. } => vec![value],
            _ => step.kind.reads().filter_map(Term::literal).collect(),
        };
        self.all.iter().flat_map(of_step).chain(self.mapping.cells.iter().map(|cell| cell.1))
    }

    /// The names of the labels that computed jumps may lead to.
    pub fn computed_targets(&self) -> impl Iterator<Item = Name> {
        let labels = self.all.iter().flat_map(|step| match &step.kind {
            StepKind::JumpTo { targets, .. } => targets.as_ref().unwrap_or(&self.open_labels),
            _ => &[][..],
        });
        labels.filter_map(|label| match *label {
            Label::Name(name) => Some(name),
            Label::Number(_) => None,
        })
    }

    /// The last cell that the header fills in the sequence of `origin`, and no earlier than that.
    pub fn last_filled(&self, origin: Place) -> Place {
        let mapping = &self.mapping;
        let placed = mapping.sequences.values().filter_map(|array| match array.extent {
            Extent::Cells(cells) => Some(Place::of(Value::Whole(array.place?))?.after(cells - 1)),
            Extent::Growing => None,
        });
        let filled = mapping.cells.iter().map(|cell| cell.0).chain(placed);
        filled.filter(|place| place.sequence == origin.sequence).fold(origin, Place::max)
    }

    /// Every cell of a sequence that a step names directly.
    pub fn places(&self) -> impl Iterator<Item = Place> {
        let terms = self.all.iter().flat_map(|step| step.kind.reads().chain(step.kind.writes()));
        terms.filter_map(|term| match term {
            Term::Memory(place) => Some(place),
            _ => None,
        })
    }
}
