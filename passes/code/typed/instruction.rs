//! The instructions of typed code: all that a selector has to implement.

use crate::address::program::{Number, Relation};
use crate::base::diagnostics::Span;
use crate::base::ids::id;
use crate::passes::code::Reason;
use crate::passes::code::routines::Routine;

/// How a word is to be read. The word of all zeros is 0 in both.
///
/// Where [`super::Code::reals`] says so, a real is a native fraction, and is never converted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Representation {
    Whole,
    Real,
}

/// Room for one word of either representation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Cell {
    /// Out of reach of [`Action::Load`] and [`Action::Store`].
    Work(Work),
    /// A cell of a sequence, which they may reach.
    Element { sequence: SequenceId, offset: u64 },
    /// The cell of a sequence that an index has come to: so far from the origin, if there is one.
    Indexed { index: Index, origin: Option<Origin> },
}

/// A part of an address that the machine adds by itself, from a register or an index cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Index {
    /// Below the number of index cells, if the machine has any, and else unique.
    pub number: usize,
    /// What [`Action::Repeat`] adds to it.
    pub stride: i64,
    /// Whether it starts from [`Action::Point`], and not from 0.
    pub is_pointed: bool,
    /// Whether a cell is written through it.
    pub is_written: bool,
}

/// A place in a sequence, or a little outside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Origin {
    pub sequence: SequenceId,
    pub offset: i64,
    /// Whether the sequence has two numbers to a cell.
    pub is_short: bool,
}

id! {
    /// A place in the code.
    Label
}

id! {
    /// A cell that no stroke can reach.
    Work
}

id! {
    /// A sequence that has cells in memory.
    SequenceId
}

id! {
    /// A name, `∅` or `op(…)` that is used as a value.
    Tag
}

/// A constant. Equal literals can share a word, whose value the layout gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    /// In the machine's range. The variant of the number is its representation.
    Number(Number),
    Linked {
        anchor: Anchor,
        offset: i64,
        representation: Representation,
    },
}

/// A whole number that is known only when memory is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Anchor {
    /// The value of a name, `∅` or `op(…)`, by its tag.
    Symbol(Tag),
    /// The location of an entry.
    Entry(Label),
    /// The lowest address of a sequence, as the program sees it.
    First(SequenceId),
    /// The highest.
    Last(SequenceId),
    /// What to add to a concrete address, in this sequence, to get its location.
    Relocation(SequenceId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Cell(Cell),
    Literal(Literal),
}

/// An operation on two words. A result out of range stops the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    Add(Representation),
    Subtract(Representation),
    Multiply(Representation),
    /// Of reals or, if those are fractions, of two whole numbers too. A divisor of 0 stops the machine with [`Reason::DivisionByZero`].
    Divide,
    /// Of a whole number ≥ 0 by one > 0, rounded down.
    Quotient,
    /// Of whole numbers ≥ 0, as are the next two.
    And,
    Or,
    Xor,
}

/// What an instruction does. The cell `to` may be one of the operands.
#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    /// Marks a place. Control may arrive here from anywhere.
    Label(Label),
    /// As `Label`, but the place must have a location: it starts on the boundary of a cell.
    Entry(Label),
    /// Copies a word.
    Move {
        from: Operand,
        to: Cell,
    },
    Compute {
        primitive: Primitive,
        left: Operand,
        right: Operand,
        to: Cell,
    },
    /// The real nearest to a whole number: exact, if that fits the mantissa.
    Float {
        from: Operand,
        to: Cell,
    },
    /// A real rounded down to a whole number. A result out of range stops the machine.
    Floor {
        from: Operand,
        to: Cell,
    },
    /// Copies the word at a location. `address` is a whole number ≥ 0 whose low
    /// `location_bits` are that location; its other bits mean nothing.
    /// With an origin it is a distance from there.
    Load {
        address: Operand,
        origin: Option<Origin>,
        to: Cell,
    },
    /// Copies a word to a location, given as for `Load`.
    Store {
        from: Operand,
        address: Operand,
        origin: Option<Origin>,
    },
    /// Until routines are linked: calls one, and keeps that of its results which has this position.
    Call {
        routine: Routine,
        arguments: Vec<Operand>,
        result: Option<(usize, Cell)>,
    },
    /// Starts an index at a location, given as for `Load`.
    Point {
        index: Index,
        address: Operand,
    },
    /// Starts a loop that goes back so many times. Its label is the next one.
    Loop {
        indices: Vec<Index>,
        repeats: Operand,
    },
    /// Ends that loop: while a repeat is left, steps the indices and jumps.
    Repeat {
        indices: Vec<Index>,
        target: Label,
    },
    Jump(Label),
    /// Jumps if the relation holds. It never overflows, and all zeros are equal.
    Branch {
        representation: Representation,
        left: Operand,
        relation: Relation,
        right: Operand,
        target: Label,
    },
    /// Jumps to a location, given as for `Load`. It is that of one of the entries `targets`.
    JumpVia {
        address: Operand,
        targets: Vec<Label>,
    },
    /// Prints one word, for the legend to decode.
    Print {
        representation: Representation,
        from: Operand,
        /// The legend's way to read it. Only a machine that prints in decimal has to pass it on.
        code: usize,
    },
    /// Ends the run well.
    Halt,
    /// Ends the run with an error.
    Fail(Reason),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Instruction {
    pub action: Action,
    /// The user's text, or [`Span::NONE`] in a routine.
    pub span: Span,
}

impl From<Cell> for Operand {
    fn from(cell: Cell) -> Self {
        Self::Cell(cell)
    }
}

impl From<Literal> for Operand {
    fn from(literal: Literal) -> Self {
        Self::Literal(literal)
    }
}

impl Primitive {
    pub fn representation(self) -> Representation {
        match self {
            Self::Add(own) | Self::Subtract(own) | Self::Multiply(own) => own,
            Self::Divide => Representation::Real,
            Self::Quotient | Self::And | Self::Or | Self::Xor => Representation::Whole,
        }
    }
}

impl Cell {
    /// The cell so many further on in the same sequence, or else this one, 0 further on.
    pub fn after(self, cells: u64) -> Option<Self> {
        match self {
            Self::Element { sequence, offset } => {
                Some(Self::Element { sequence, offset: offset.checked_add(cells)? })
            }
            _ => (cells == 0).then_some(self),
        }
    }

    pub fn work(self) -> Option<Work> {
        match self {
            Self::Work(work) => Some(work),
            Self::Element { .. } | Self::Indexed { .. } => None,
        }
    }

    /// Whether the two may be one cell. An index can come to any cell of any sequence.
    pub fn may_alias(self, other: Self) -> bool {
        match (self, other) {
            (Self::Work(_), _) | (_, Self::Work(_)) => self == other,
            (Self::Element { .. }, Self::Element { .. }) => self == other,
            (Self::Indexed { .. }, _) | (_, Self::Indexed { .. }) => true,
        }
    }
}

impl Origin {
    /// Of the sequence.
    pub fn first_cell(self) -> Cell {
        Cell::Element { sequence: self.sequence, offset: 0 }
    }
}

impl Index {
    /// One that only counts the passes of a loop.
    pub fn counter(number: usize) -> Self {
        Self { number, stride: 0, is_pointed: false, is_written: false }
    }

    /// One that belongs to no loop.
    pub fn pointer(number: usize, is_written: bool) -> Self {
        Self { number, stride: 0, is_pointed: true, is_written }
    }
}

impl Operand {
    pub fn cell(self) -> Option<Cell> {
        match self {
            Self::Cell(cell) => Some(cell),
            Self::Literal(_) => None,
        }
    }

    pub fn known_whole(self) -> Option<i64> {
        match self {
            Self::Literal(Literal::Number(Number::Whole(whole))) => Some(whole),
            _ => None,
        }
    }

    pub fn whole(value: i64) -> Self {
        Self::Literal(Literal::Number(Number::Whole(value)))
    }

    pub fn real(value: f64) -> Self {
        Self::Literal(Literal::Number(Number::Real(value)))
    }
}

/// The body of `Action::operands` and of its twin for changes in place.
macro_rules! operands {
    ($action:expr) => {
        match $action {
            Self::Move { from, .. }
            | Self::Float { from, .. }
            | Self::Floor { from, .. }
            | Self::Print { from, .. }
            | Self::Load { address: from, .. }
            | Self::Point { address: from, .. }
            | Self::Loop { repeats: from, .. }
            | Self::JumpVia { address: from, .. } => [Some(from), None],
            Self::Compute { left, right, .. }
            | Self::Branch { left, right, .. }
            | Self::Store { from: left, address: right, .. } => [Some(left), Some(right)],
            Self::Label(_)
            | Self::Entry(_)
            | Self::Call { .. }
            | Self::Jump(_)
            | Self::Repeat { .. }
            | Self::Halt
            | Self::Fail(_) => [None, None],
        }
        .into_iter()
        .flatten()
    };
}

/// Likewise for `Action::destination`.
macro_rules! destination {
    ($action:expr) => {
        match $action {
            Self::Move { to, .. }
            | Self::Compute { to, .. }
            | Self::Float { to, .. }
            | Self::Floor { to, .. }
            | Self::Load { to, .. }
            | Self::Call { result: Some((_, to)), .. } => Some(to),
            _ => None,
        }
    };
}

impl Action {
    /// What the action reads.
    pub fn operands(&self) -> impl Iterator<Item = Operand> {
        let arguments = if let Self::Call { arguments, .. } = self { &arguments[..] } else { &[] };
        operands!(self).chain(arguments).copied()
    }

    /// How many times the action may read a cell: as an operand, under another spelling, or
    /// through an address.
    pub fn possible_reads(&self, cell: Cell) -> usize {
        let named = self.operands().filter_map(Operand::cell).filter(|own| own.may_alias(cell));
        let is_loaded = matches!(self, Self::Load { .. }) && cell.work().is_none();
        named.count() + usize::from(is_loaded)
    }

    pub fn work_read(&self) -> impl Iterator<Item = Work> {
        self.operands().filter_map(Operand::cell).filter_map(Cell::work)
    }

    pub fn replace_operand(&mut self, old: Operand, new: Operand) {
        for operand in operands!(self).filter(|operand| **operand == old) {
            *operand = new;
        }
    }

    /// The address through which the action loads or stores a whole cell.
    pub fn address(&self) -> Option<Operand> {
        match *self {
            Self::Load { address, origin, .. } | Self::Store { address, origin, .. } => {
                Some(address).filter(|_| origin.is_none_or(|origin| !origin.is_short))
            }
            _ => None,
        }
    }

    /// Makes a load or a store into a move from or to the cell that it reaches.
    pub fn stroke_at(&mut self, cell: Cell) {
        match *self {
            Self::Load { to, .. } => *self = Self::Move { from: cell.into(), to },
            Self::Store { from, .. } => *self = Self::Move { from, to: cell },
            _ => {}
        }
    }

    pub fn writes_sequence(&self) -> bool {
        matches!(self, Self::Store { .. })
            || self.destination().is_some_and(|to| to.work().is_none())
    }

    pub fn may_write(&self, cell: Cell) -> bool {
        match self {
            Self::Store { .. } => cell.work().is_none(),
            _ => self.destination().is_some_and(|to| to.may_alias(cell)),
        }
    }

    pub fn is_label(&self) -> bool {
        self.label().is_some()
    }

    /// The label that the action marks.
    pub fn label(&self) -> Option<Label> {
        match *self {
            Self::Label(label) | Self::Entry(label) => Some(label),
            _ => None,
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        self.operands().filter_map(Operand::cell).chain(self.destination())
    }

    /// Visits every cell that the action names, for changes in place.
    pub fn visit_cells(&mut self, visit: &mut impl FnMut(&mut Cell)) {
        for operand in operands!(&mut *self) {
            if let Operand::Cell(cell) = operand {
                visit(cell);
            }
        }
        if let Some(cell) = self.destination_mut() {
            visit(cell);
        }
    }

    /// The cell that the action writes, other than through an address.
    pub fn destination(&self) -> Option<Cell> {
        destination!(self).copied()
    }

    pub fn destination_mut(&mut self) -> Option<&mut Cell> {
        destination!(self)
    }

    /// The labels to which the action may jump.
    pub fn targets(&self) -> &[Label] {
        match self {
            Self::Jump(target) | Self::Branch { target, .. } | Self::Repeat { target, .. } => {
                std::slice::from_ref(target)
            }
            Self::JumpVia { targets, .. } => targets,
            _ => &[],
        }
    }

    /// Whether the next instruction can run after this one.
    pub fn falls_through(&self) -> bool {
        !matches!(self, Self::Jump(_) | Self::JumpVia { .. } | Self::Halt | Self::Fail(_))
    }
}
