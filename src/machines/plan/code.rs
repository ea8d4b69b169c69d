//! The instructions of a plan: all that a back end has to implement.

use std::fmt;

use crate::diagnostics::Span;
use crate::program::{Number, Relation};

/// How a word is to be read. The word of all zeros is 0 in both.
///
/// Where [`super::Plan::reals`] says so, a real is a native fraction, and is never converted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Representation {
    Whole,
    Real,
}

/// Room for one word of either representation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Cell {
    /// Out of reach of [`Action::Load`] and [`Action::Store`].
    Work(usize),
    /// A cell of a sequence, which they may reach.
    Element { sequence: usize, offset: u64 },
}

/// A place in the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Label(pub usize);

/// A constant. Equal literals can share a word, whose value [`super::Layout::value`] gives.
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
    Symbol(usize),
    /// The location of an entry.
    Entry(Label),
    /// The lowest address of a sequence, as the program sees it.
    First(usize),
    /// The highest.
    Last(usize),
    /// What to add to a concrete address, in this sequence, to get its location.
    Relocation(usize),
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
    /// Of whole numbers ≥ 0.
    And,
    /// Of whole numbers ≥ 0. Only where [`super::Machine::extras`] has it.
    Or,
    /// Likewise.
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
    /// [`super::Machine::location_bits`] are that location; its other bits mean nothing.
    Load {
        address: Operand,
        to: Cell,
    },
    /// Copies a word to a location, given as for `Load`.
    Store {
        from: Operand,
        address: Operand,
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
        /// The legend's way to read it. Only a back end that prints in decimal has to pass it on.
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

/// Why a machine stops short. It displays as the message of a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Reason {
    Overflow,
    DivisionByZero,
    /// An operation has no value for its operands.
    Undefined,
    LargeAngle,
    NoSuchLabel,
    NoSuchCompound,
    NoSuchCell,
    NotANumber,
    /// This `(*)` sequence is full.
    Exhausted(String),
    /// This name, which has no known extent, is indexed.
    NoExtent(String),
    ConcreteAddress,
    /// A `(*)` sequence at concrete addresses is full.
    ConcreteExhausted,
    DigitsLost,
    UnitsLost,
    NotAFraction,
    NumberLikeName,
}

impl Reason {
    /// Whether the message of a stop, which is all that an image keeps of it, tells of a limit of
    /// the machine, where the interpreter would go on.
    pub fn is_limit(message: &str) -> bool {
        let name = message.split('`').nth(1).unwrap_or_default();
        let limits = [
            Self::Overflow,
            Self::NoSuchCompound,
            Self::Exhausted(name.to_owned()),
            Self::NoExtent(name.to_owned()),
            Self::ConcreteAddress,
            Self::DigitsLost,
            Self::UnitsLost,
            Self::NotAFraction,
            Self::NumberLikeName,
        ];
        limits.iter().any(|limit| limit.to_string() == message)
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Overflow => "overflow: the result is too large for the machine",
            Self::DivisionByZero => "division by zero",
            Self::Undefined => "the operation has no value for these operands",
            Self::LargeAngle => "the machine cannot reduce an angle past 1.6e6 accurately",
            Self::NoSuchLabel => "the jump goes to a value that labels no line",
            Self::NoSuchCompound => "the machine has no word for this compound label",
            Self::NoSuchCell => "the value is not the address of a cell that was ever set",
            Self::NotANumber => "the input has something else where a number should be",
            Self::Exhausted(name) => {
                return write!(formatter, "the machine has no more memory for `{name}`");
            }
            Self::NoExtent(name) => {
                return write!(
                    formatter,
                    "`{name}` is indexed, but no `array` line gives its size"
                );
            }
            Self::ConcreteAddress => "the machine has no cell for this concrete address",
            Self::ConcreteExhausted => "the machine's memory has run out",
            Self::DigitsLost => "a whole number has too many digits to be kept among reals",
            Self::UnitsLost => "a real is too large for the machine to know its last digits",
            Self::NotAFraction => {
                "overflow: a whole number is kept among reals, but is not a fraction"
            }
            Self::NumberLikeName => "a number kept among names is too like one to tell them apart",
        })
    }
}

impl From<Cell> for Operand {
    fn from(cell: Cell) -> Self {
        Self::Cell(cell)
    }
}

impl Cell {
    pub(super) fn work(self) -> Option<usize> {
        match self {
            Self::Work(work) => Some(work),
            Self::Element { .. } => None,
        }
    }
}

impl Operand {
    pub fn cell(self) -> Option<Cell> {
        match self {
            Self::Cell(cell) => Some(cell),
            Self::Literal(_) => None,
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
            | Self::JumpVia { address: from, .. } => [Some(from), None],
            Self::Compute { left, right, .. }
            | Self::Branch { left, right, .. }
            | Self::Store { from: left, address: right } => [Some(left), Some(right)],
            Self::Label(_) | Self::Entry(_) | Self::Jump(_) | Self::Halt | Self::Fail(_) => {
                [None, None]
            }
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
            | Self::Load { to, .. } => Some(to),
            _ => None,
        }
    };
}

impl Action {
    /// What the action reads.
    pub fn operands(&self) -> impl Iterator<Item = Operand> {
        operands!(self).copied()
    }

    /// Visits every cell that the action names, for changes in place.
    pub(super) fn visit_cells(&mut self, visit: &mut impl FnMut(&mut Cell)) {
        for operand in operands!(&mut *self) {
            if let Operand::Cell(cell) = operand {
                visit(cell);
            }
        }
        self.destination_mut().into_iter().for_each(visit);
    }

    /// The cell that the action writes, other than through an address.
    pub fn destination(&self) -> Option<Cell> {
        destination!(self).copied()
    }

    pub(super) fn destination_mut(&mut self) -> Option<&mut Cell> {
        destination!(self)
    }

    /// The labels to which the action may jump.
    pub fn targets(&self) -> &[Label] {
        match self {
            Self::Jump(target) | Self::Branch { target, .. } => std::slice::from_ref(target),
            Self::JumpVia { targets, .. } => targets,
            _ => &[],
        }
    }

    /// Whether the next instruction can run after this one.
    pub fn falls_through(&self) -> bool {
        !matches!(self, Self::Jump(_) | Self::JumpVia { .. } | Self::Halt | Self::Fail(_))
    }
}
