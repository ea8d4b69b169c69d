//! A data tape with its markers taken out (Pawlak, chapter IX §3).

use std::sync::Arc;

use super::inputs::Item;
use crate::base::diagnostics::Span;
use crate::languages::pawlak::Datum;

pub type Data = Vec<(Datum, Span)>;

#[derive(Default)]
pub struct MarkedTape {
    pub data: Data,
    pub parameter_sets: Vec<ParameterSet>,
    /// How many data come before each `end`.
    pub ends: Vec<usize>,
}

/// What follows a `p`.
pub struct ParameterSet {
    /// How many data come before it.
    pub position: usize,
    pub values: Data,
    pub span: Span,
}

impl MarkedTape {
    /// For a program with no parameters, `p` and `d` are names like any other.
    pub fn new(items: &[(Item, Span)], has_parameters: bool) -> Self {
        let (mut tape, mut is_in_parameters) = (Self::default(), false);
        for (item, span) in items {
            let datum = match item {
                Item::Name(name) if &**name == "end" => {
                    tape.ends.push(tape.data.len());
                    continue;
                }
                Item::Name(name) if has_parameters && matches!(&**name, "p" | "d") => {
                    is_in_parameters = &**name == "p";
                    let set =
                        ParameterSet { position: tape.data.len(), values: Vec::new(), span: *span };
                    tape.parameter_sets.extend(is_in_parameters.then_some(set));
                    continue;
                }
                Item::Name(name) | Item::Quoted(name) => Datum::Name(Arc::clone(name)),
                Item::Value(value) => Datum::Value(value.clone()),
            };
            match tape.parameter_sets.last_mut().filter(|_| is_in_parameters) {
                Some(set) => set.values.push((datum, *span)),
                None => tape.data.push((datum, *span)),
            }
        }
        tape
    }

    /// The parameters in force once so many data have been read.
    pub fn parameters_at(&self, position: usize) -> Option<&ParameterSet> {
        let passed = self.parameter_sets.partition_point(|set| set.position <= position);
        self.parameter_sets[..passed].last()
    }

    /// Where the data stop, for a reader at this position.
    pub fn end_after(&self, position: usize) -> usize {
        let passed = self.ends.partition_point(|&end| end <= position);
        self.ends.get(passed).copied().unwrap_or(self.data.len())
    }
}
