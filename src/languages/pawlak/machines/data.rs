//! What a machine computes with, and how the data of a run reach the symbols that stand for them.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::stores::Tape;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::Text;
use crate::languages::pawlak::notation::comment_start;
pub use crate::languages::pawlak::source::inputs::Values;
use crate::languages::pawlak::source::inputs::{self, Inputs};
use crate::languages::pawlak::value::span_of;
use crate::languages::pawlak::{Datum, Notation, Value};

/// What a cell holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Object {
    Value(Value),
    /// A datum that has no value, in a run on symbols alone.
    Symbol(Datum),
    /// A result in such a run.
    Result,
}

impl Object {
    /// As it stands among operations.
    pub fn literal(&self) -> String {
        match self {
            Self::Value(value) => value.literal(),
            _ => self.to_string(),
        }
    }
}

impl fmt::Display for Object {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(value) => value.fmt(formatter),
            Self::Symbol(datum) => datum.fmt(formatter),
            Self::Result => formatter.write_str("*"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Address {
    Number(usize),
    Name(Arc<str>),
    /// `*3`, the third cell of those that are kept for partial results.
    Partial(usize),
}

impl fmt::Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Name(name) => name.fmt(formatter),
            Self::Partial(number) => write!(formatter, "*{number}"),
        }
    }
}

/// The data of a run.
pub struct Supply {
    pub tape: Tape<(Value, Span)>,
    pub parameters: Tape<(Value, Span)>,
    /// A parameter is here without its prime.
    pub settings: FxHashMap<String, Value>,
    /// The names that had no setting, and so took a value from a tape.
    taken: FxHashMap<String, Value>,
    /// Whether a datum for which there is no value stays a symbol.
    pub allows_symbols: bool,
}

impl Default for Supply {
    fn default() -> Self {
        Self::new(Vec::new(), Vec::new(), FxHashMap::default())
    }
}

impl Supply {
    pub fn new(tape: Values, parameters: Values, settings: FxHashMap<String, Value>) -> Self {
        let (tape, parameters) = (Tape::new(tape), Tape::new(parameters));
        Self { tape, parameters, settings, taken: FxHashMap::default(), allows_symbols: false }
    }

    pub fn is_empty(&self) -> bool {
        !self.has_tapes() && self.settings.is_empty()
    }

    pub fn has_tapes(&self) -> bool {
        !self.tape.cells().is_empty() || !self.parameters.cells().is_empty()
    }

    /// Takes what a symbol stands for. The symbols must come in the order of the data tape.
    pub fn object(&mut self, datum: &Datum, span: Span) -> Result<Object, Diagnostic> {
        match self.value(datum, span) {
            Err(_) if self.allows_symbols => Ok(Object::Symbol(datum.clone())),
            value => value.map(Object::Value),
        }
    }

    /// What a `1` or a `2` would take if it were the one at `place`, from 1.
    pub fn object_at(
        &mut self,
        datum: &Datum,
        place: usize,
        span: Span,
    ) -> Result<Object, Diagnostic> {
        loop {
            let tape = if *datum == Datum::NextParameter { &self.parameters } else { &self.tape };
            if tape.position() >= place {
                return Ok(Object::Value(tape.cells()[place - 1].0.clone()));
            }
            if let symbol @ Object::Symbol(_) = self.object(datum, span)? {
                return Ok(symbol);
            }
        }
    }

    fn value(&mut self, datum: &Datum, span: Span) -> Result<Value, Diagnostic> {
        let name = match datum {
            Datum::Value(value) => return Ok(value.clone()),
            Datum::Next => return Ok(self.tape.read(span)?.0),
            Datum::NextParameter => {
                let exhausted = |_| Diagnostic::error(span, "the parameters are exhausted");
                return Ok(self.parameters.read(span).map_err(exhausted)?.0);
            }
            Datum::Name(name) | Datum::Parameter(name) => name,
            _ => return Err(Diagnostic::error(span, format!("`{datum}` needs a larger program"))),
        };
        let spelled = datum.to_string();
        if let Some(value) = self.settings.get(&**name).or(self.taken.get(&spelled)) {
            return Ok(value.clone());
        }
        let is_parameter = matches!(datum, Datum::Parameter(_));
        if (if is_parameter { &self.parameters } else { &self.tape }).cells().is_empty() {
            return Err(Diagnostic::error(span, format!("`{datum}` has no value"))
                .with_help(format!("give it one, as in `--set \"{name} = 5\"`")));
        }
        let next = if is_parameter { Datum::NextParameter } else { Datum::Next };
        let value = self.value(&next, span)?;
        self.taken.insert(spelled, value.clone());
        Ok(value)
    }

    /// Prepares for another pass over the same program, if the last one leaves data for it.
    pub fn has_another_pass(&mut self) -> bool {
        let goes_on = self.tape.position() > 0 && self.tape.peek().is_some();
        if goes_on {
            self.parameters.rewind();
            self.taken.clear();
        }
        goes_on
    }

    /// A warning for each tape that was not read to its end.
    pub fn unread(&self) -> Vec<Diagnostic> {
        let warn = |(tape, what): (&Tape<(Value, Span)>, &str)| {
            let (read, all) = (tape.position(), tape.cells().len());
            let message = format!("the program takes only {read} of the {all} {what}");
            Some(Diagnostic::warning(tape.peek()?.1, message))
        };
        [(&self.tape, "data"), (&self.parameters, "parameters")]
            .into_iter()
            .filter_map(warn)
            .collect()
    }
}

/// The lines that hold more than a comment, without it.
pub fn lines(text: &str, span: Span) -> impl Iterator<Item = (&str, Span)> {
    let bare = text
        .lines()
        .map(|line| line[..comment_start(line, Notation::Bracketed).unwrap_or(line.len())].trim());
    bare.filter(|line| !line.is_empty()).map(move |line| (line, span_of(line, text, span)))
}

/// Reads a line such as `a = 5; b = 7`, in which a cell may also be named by its number.
pub fn settings(line: &str, span: Span) -> Result<Vec<(String, Value)>, Diagnostic> {
    let mut found = Vec::new();
    for part in line.split(';').map(str::trim).filter(|part| !part.is_empty()) {
        let span = span_of(part, line, span);
        if let Some((cell, value)) = part.split_once('=')
            && let (Ok(cell), Some(value)) =
                (cell.trim().parse::<usize>(), Value::parse(value.trim()))
        {
            found.push((cell.to_string(), value));
            continue;
        }
        for ((name, span), values) in inputs::settings(part, span, true)? {
            let [(value, _)] = &values[..] else {
                return Err(Diagnostic::error(span, format!("here `{name}` takes one value")));
            };
            found.push((name, value.clone()));
        }
    }
    Ok(found)
}

/// The rows of a table, one after another.
pub fn table_values(table: &Text) -> Result<Values, Diagnostic> {
    let mut inputs = Inputs::default();
    let values = inputs.add_table(None, table, |_| true)?;
    if !inputs.named.is_empty() {
        return Err(Diagnostic::error(
            table.1.part(0..0),
            "this table becomes a tape, so it can have no headings",
        ));
    }
    Ok(values)
}
