//! The machines whose instructions hold addresses (chapter XIII, appendix §§2–3).

mod compile;
mod execute;
mod read;

use std::fmt;

pub use self::execute::run;
use super::control::spaced;
use super::data::Address;
use crate::base::diagnostics::Span;
use crate::languages::pawlak::{Datum, Operator, Order, Value};

/// Which of three things a machine does by address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Class {
    pub reads_data: bool,
    pub reads_partials: bool,
    pub writes_partials: bool,
}

impl Class {
    /// Whether partial results lie on a stack or in a queue.
    fn has_store(self) -> bool {
        !self.reads_partials && !self.writes_partials
    }
}

/// Which addresses an instruction holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scheme {
    /// 0+0+1.
    Result,
    /// 1+0+1.
    ResultAndLeft,
    Class(Class),
}

impl Scheme {
    pub fn has_store(self) -> bool {
        matches!(self, Self::Class(class) if class.has_store())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Operand {
    Cell(Address),
    /// `1`, the next datum.
    Next,
    /// `0`, the next partial result.
    Partial,
}

#[derive(Clone, Debug)]
enum Fields {
    Result(usize),
    ResultAndLeft(usize, usize),
    Class([Operand; 2], Option<Address>),
}

#[derive(Clone, Debug)]
struct Command {
    fields: Fields,
    operator: Operator,
    span: Span,
}

/// An entry of the line `data`.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Item {
    Datum(Datum),
    /// `?3` is the third value of the data tape, and `?3'` the third parameter.
    OnTape(Datum, usize),
}

pub struct Code {
    scheme: Scheme,
    /// It matters only to a machine with a store.
    order: Order,
    /// Whether the program takes the first cells of the working memory.
    shares_memory: bool,
    commands: Vec<Command>,
    /// The data that have no name in the instructions, in the sequence in which they are loaded.
    data: Vec<(Item, Span)>,
    settings: Vec<(String, Value)>,
}

impl Code {
    pub fn order(&self) -> Order {
        self.order
    }

    /// The cells that the program takes.
    fn offset(&self) -> usize {
        if self.shares_memory { self.commands.len() } else { 0 }
    }

    /// The arguments of instruction `number`, from 1, and its result's cell if it has one.
    fn decode(&self, number: usize) -> ([Operand; 2], Option<Address>) {
        let cells = |left, right, result| {
            (
                [left, right].map(|cell| Operand::Cell(Address::Number(cell))),
                Some(Address::Number(result)),
            )
        };
        let even = 2 * number + self.offset();
        match &self.commands[number - 1].fields {
            &Fields::Result(result) => cells(even - 1, even, result),
            &Fields::ResultAndLeft(result, left) => cells(left, result - 1, result),
            Fields::Class(operands, None) if !self.scheme.has_store() => {
                (operands.clone(), Some(Address::Partial(number)))
            }
            Fields::Class(operands, result) => (operands.clone(), result.clone()),
        }
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cell(address) => address.fmt(formatter),
            Self::Next => formatter.write_str("1"),
            Self::Partial => formatter.write_str("0"),
        }
    }
}

impl fmt::Display for Command {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let operator = self.operator;
        match &self.fields {
            Fields::Result(result) => write!(formatter, "{operator}{result}"),
            Fields::ResultAndLeft(result, left) => write!(formatter, "{operator}{result},{left}"),
            Fields::Class([left, right], None) => write!(formatter, "{left} {right} {operator}"),
            Fields::Class([left, right], Some(result)) => {
                write!(formatter, "{left} {right} {result} {operator}")
            }
        }
    }
}

/// The text that [`Code::read`] takes.
impl fmt::Display for Code {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.scheme.has_store() && self.order != Order::W {
            writeln!(formatter, "order {}", self.order)?;
        }
        if self.shares_memory {
            writeln!(formatter, "{}", read::SHARED_MEMORY)?;
        }
        match self.scheme {
            Scheme::Class(_) => {
                self.commands.iter().try_for_each(|it| writeln!(formatter, "{it}"))?
            }
            _ => writeln!(formatter, "{}", spaced(&self.commands))?,
        }
        let item = |(item, _): &(Item, Span)| match item {
            Item::Datum(Datum::Value(value)) if value.as_rational().is_some() => value.to_string(),
            Item::Datum(datum) => datum.to_string(),
            Item::OnTape(Datum::NextParameter, place) => format!("?{place}'"),
            Item::OnTape(_, place) => format!("?{place}"),
        };
        if (1..).zip(&self.data).any(|(place, (item, _))| *item != Item::OnTape(Datum::Next, place))
        {
            writeln!(formatter, "data {}", spaced(self.data.iter().map(item)))?;
        }
        self.settings.iter().try_for_each(|(name, value)| writeln!(formatter, "{name} = {value}"))
    }
}
