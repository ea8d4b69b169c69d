//! The alphabet that the four notations share.

use std::fmt;
use std::sync::Arc;

use super::{Operator, Value};
use crate::base::diagnostics::Span;

/// What stands at a leaf of a tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Datum {
    Name(Arc<str>),
    /// `a'`, which keeps its value from one data set to the next. The name has no prime.
    Parameter(Arc<str>),
    Value(Value),
    /// The `1` of the simplified form: the next value of the data tape.
    Next,
    /// The `2` of the simplified form.
    NextParameter,
    /// `#`: the result of an earlier subprogram, from the store K.
    Intermediate,
    /// A partial result that no operation of an iterated formula gives: that of the pass before.
    Carried,
    Call(Arc<Call>),
}

/// A standard subprogram with its data, as in `F(1,x,1)`.
#[derive(Debug, PartialEq, Eq)]
pub struct Call {
    pub name: String,
    pub arguments: Vec<(Datum, Span)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sign {
    Datum(Datum),
    /// `*`, or `0` in the simplified form.
    Partial,
    Operation(Operator),
    Open,
    Close,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub sign: Sign,
    pub span: Span,
}

impl Datum {
    pub fn is_parameter(&self) -> bool {
        matches!(self, Self::Parameter(_) | Self::NextParameter)
    }

    /// That of a datum or of a parameter.
    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Name(name) | Self::Parameter(name) => Some(name),
            _ => None,
        }
    }
}

impl fmt::Display for Datum {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => formatter.write_str(name),
            Self::Parameter(name) => write!(formatter, "{name}'"),
            Self::Value(value) => formatter.write_str(&value.literal()),
            Self::Next => formatter.write_str("1"),
            Self::NextParameter => formatter.write_str("2"),
            Self::Intermediate => formatter.write_str("#"),
            Self::Carried => formatter.write_str("*"),
            Self::Call(call) => {
                let arguments: Vec<_> = call.arguments.iter().map(|it| it.0.to_string()).collect();
                write!(formatter, "{}({})", call.name, arguments.join(","))
            }
        }
    }
}

impl fmt::Display for Sign {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Datum(datum) => datum.fmt(formatter),
            Self::Operation(operator) => operator.fmt(formatter),
            Self::Partial => formatter.write_str("*"),
            Self::Open => formatter.write_str("("),
            Self::Close => formatter.write_str(")"),
        }
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.sign.fmt(formatter)
    }
}
