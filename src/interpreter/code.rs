//! A program with its names and labels resolved.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::address::program::{
    Device, Formula, Function, Name, Operator, Outline, Place, Relation, Value,
};
use crate::base::diagnostics::Span;

/// A point in the code, as an index into [`Code::spots`]. The first ones are the outline's items.
pub type Spot = usize;

/// A place for something that belongs to one call: a `→` parameter, or the state of a loop.
pub type Slot = usize;

pub struct Code<'a> {
    pub outline: Outline<'a>,
    pub steps: Vec<Step<'a>>,
    /// The step at each spot.
    pub spots: Vec<usize>,
    pub slots: usize,
    /// How many arguments the longest call has.
    pub most_arguments: usize,
    /// The item of the label that each name is, by the name's index.
    pub named_labels: Vec<Option<usize>>,
    pub numbered_labels: FxHashMap<i64, usize>,
    /// For the item of each label, where a call enters and how many arguments it takes.
    pub entries: Vec<(Spot, usize)>,
    /// Where each loop takes its next element.
    pub next_elements: Vec<Spot>,
    /// The parameters of subprograms, then those of loops in the order of the text.
    pub bindings: Vec<Binding>,
}

/// A name that `→` binds.
pub struct Binding {
    pub name: Name,
    pub slot: Slot,
    /// The steps that see a loop's parameter. That of a subprogram is seen in the call that set it.
    pub scope: Option<Range<usize>>,
}

impl Code<'_> {
    /// Where the formula at item `from` goes when it jumps to item `to`.
    #[inline]
    pub fn jump(&self, from: usize, to: usize) -> Spot {
        self.outline.continued_loop(from, to).map_or(to, |index| self.next_elements[index])
    }

    /// Where control goes from a step that may only lead round the entry of a subprogram.
    pub fn past_glue(&self, step: usize) -> usize {
        match self.steps.get(step) {
            Some(Step { action: Action::Go(spot), counts: false, .. }) => self.spots[*spot],
            _ => step,
        }
    }

    /// Whether a step with a position may lead to one with none, as what is left of the call of a
    /// linked routine does.
    pub fn leaves_source(&self, step: usize) -> bool {
        let span = |step: usize| self.steps.get(step).map(|step| step.formula.span);
        let is_linked = |step| span(step) == Some(Span::NONE);
        let leads_there = match self.steps[step].action {
            Action::Go(spot) => is_linked(self.spots[spot]),
            Action::Unless(_, spot) => is_linked(self.spots[spot]) || is_linked(step + 1),
            Action::Send(..) => is_linked(step + 1),
            _ => false,
        };
        leads_there && !is_linked(step)
    }

    /// The item of the label that a value is.
    #[inline]
    pub fn label(&self, value: Value) -> Option<usize> {
        match value {
            Value::Address { base, offset: 0 } => *self.named_labels.get(base.name()?.index())?,
            _ => self.numbered_labels.get(&value.as_whole()?).copied(),
        }
    }
}

pub struct Step<'a> {
    pub action: Action,
    pub formula: &'a Formula,
    /// Of the steps of one formula, only one counts for `--stats` and `--limit`.
    pub counts: bool,
}

pub enum Action {
    Send(Node, Destination),
    Exchange(Destination, Destination),
    Print(Node),
    Go(Spot),
    /// A jump from the given item to a computed label.
    GoTo(Node, usize),
    /// A jump from the given item by a computed number of lines.
    GoBy(Node, usize),
    /// Goes to the spot that the whole number in a slot selects.
    Switch(Slot, Vec<Spot>),
    Unless(Test, Spot),
    Call(Callee, Vec<Node>),
    Return,
    Stop,
    /// A `∅ → x` that control reaches without a call.
    Rebind(Slot),
}

pub enum Callee {
    Item(usize),
    Computed(Node),
}

pub enum Destination {
    Cell(Node),
    Part(Node, Bits),
    Slot(Slot),
    Device(Device),
}

#[derive(Clone, Copy)]
pub struct Bits {
    pub lowest: u32,
    pub mask: i64,
}

impl Bits {
    #[inline]
    pub fn of(self, word: i64) -> i64 {
        (word >> self.lowest) & self.mask
    }

    #[inline]
    pub fn replaced(self, word: i64, part: i64) -> i64 {
        word & !(self.mask << self.lowest) | part << self.lowest
    }
}

pub struct Node {
    pub kind: NodeKind,
    pub span: Span,
}

pub enum NodeKind {
    Value(Value),
    Cell(Place),
    Slot(Slot),
    /// What the call in hand has bound the name to, or else what the name means by itself.
    Parameter(Slot, Value),
    /// An argument of the call that is being entered.
    Argument(usize),
    Input(Device),
    Contents(Box<Node>),
    Ranked(Box<[Node; 2]>),
    Part(Box<Node>, Bits),
    Unary(Function, Box<Node>),
    Binary(Operator, Box<[Node; 2]>),
    /// The array, its address and the indices.
    Element(Name, Value, Vec<Node>),
    /// What is wanted, then the first address, the step and the last.
    Search(Box<[Node; 4]>),
    Apply(Box<[Node; 3]>),
}

pub enum Test {
    Always,
    Compare(Node, Relation, Node),
    Not(Box<Test>),
    And(Box<[Test; 2]>),
    Or(Box<[Test; 2]>),
    /// An element is not past the last, in the direction of the step.
    Within {
        element: Node,
        step: Node,
        last: Node,
    },
}
