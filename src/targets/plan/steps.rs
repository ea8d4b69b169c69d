//! A program as untyped steps of one operation each, which the analyses work on.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::Reason;
use super::flow::{self, Effect, Graph, Liveness};
use crate::address::program::{
    Extent, Function, Label, Mapping, Name, Operator, Place, Relation, Value,
};
use crate::base::diagnostics::Span;
use crate::targets::legend::Manner;

/// The user's program, or one routine.
#[derive(Debug)]
pub struct Unit {
    /// Initial values come first. There is at most one stop, and it is last.
    pub steps: Vec<Step>,
    pub variables: usize,
    /// The cell of the program that a variable stands for, if there is one.
    pub owners: FxHashMap<usize, Name>,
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
    /// A cell that no stroke can reach.
    Variable(usize),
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
    /// Until `targets` are known, they are all of [`Unit::open_labels`].
    JumpTo {
        value: Term,
        targets: Option<Vec<Label>>,
    },
    Print(Term, Manner),
    /// With the first cell of each row of results.
    Stop(Vec<Term>),
    Fail(Reason),
}

pub fn address(name: Name, offset: i64) -> Value {
    match name.into() {
        Value::Address { base, .. } => Value::Address { base, offset },
        other => other,
    }
}

impl Term {
    pub fn variable(self) -> Option<usize> {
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

impl Unit {
    /// A node for each step, and a last one through which jumps with unknown targets pass.
    fn graph(&self) -> Graph {
        let mark = |(index, step): (usize, &Step)| match step.kind {
            StepKind::Mark(label) => Some((label, index)),
            _ => None,
        };
        let marks: FxHashMap<_, _> = self.steps.iter().enumerate().filter_map(mark).collect();
        let marked = |labels: &[Label]| -> Vec<_> {
            labels.iter().filter_map(|label| marks.get(label).copied()).collect()
        };
        let successors = |(index, step): (usize, &Step)| match &step.kind {
            StepKind::Jump(target) => marked(&[*target]),
            StepKind::Branch { target, .. } => [marked(&[*target]), vec![index + 1]].concat(),
            StepKind::JumpTo { targets: Some(targets), .. } => marked(targets),
            StepKind::JumpTo { targets: None, .. } => vec![self.steps.len()],
            StepKind::Stop(_) | StepKind::Fail(_) => Vec::new(),
            _ => vec![index + 1],
        };
        self.steps.iter().enumerate().map(successors).chain([marked(&self.open_labels)]).collect()
    }

    pub fn drop_unreachable(&mut self) {
        let reached = flow::reachable(&self.graph(), [0]);
        flow::retain_flagged(&mut self.steps, &reached);
    }

    /// Whether every run that ends well takes a step.
    pub fn is_inevitable(&self, index: usize) -> bool {
        let mut graph = self.graph();
        graph[index].clear();
        let reached = flow::reachable(&graph, [0]);
        let mut others = self.steps.iter().enumerate().filter(|&(other, _)| other != index);
        !others.any(|(other, step)| reached[other] && matches!(step.kind, StepKind::Stop(_)))
    }

    pub fn liveness(&self) -> Liveness {
        Liveness::of(self.graph(), &self.effects())
    }

    pub fn bounded_liveness(&self) -> Liveness {
        Liveness::bounded(self.graph(), &self.effects())
    }

    fn effects(&self) -> Vec<Effect> {
        let effect = |step: &Step| Effect {
            reads: step.kind.reads().filter_map(Term::variable).collect(),
            writes: step.kind.writes().and_then(Term::variable),
        };
        self.steps.iter().map(effect).chain([Effect::default()]).collect()
    }

    /// Every value that the text or the header spells out.
    pub fn literals(&self) -> impl Iterator<Item = Value> {
        let of_step = |step: &Step| match step.kind {
            StepKind::Assign { source: Source::Initial(value), .. } => vec![value],
            _ => step.kind.reads().filter_map(Term::literal).collect(),
        };
        self.steps.iter().flat_map(of_step).chain(self.mapping.cells.iter().map(|cell| cell.1))
    }

    /// The names of the labels that computed jumps may lead to.
    pub fn computed_targets(&self) -> impl Iterator<Item = Name> {
        let labels = self.steps.iter().flat_map(|step| match &step.kind {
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
        let terms = self.steps.iter().flat_map(|step| step.kind.reads().chain(step.kind.writes()));
        terms.filter_map(|term| match term {
            Term::Memory(place) => Some(place),
            _ => None,
        })
    }
}
