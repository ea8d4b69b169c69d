//! From a formula to instructions with addresses.

use std::collections::BTreeMap;

use super::{Class, Code, Command, Fields, Item, Operand, Scheme};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::pawlak::Datum;
use crate::languages::pawlak::machines::data::{Address, Object};
use crate::languages::pawlak::machines::instruction::in_turn;
use crate::languages::pawlak::machines::program::Program;
use crate::languages::pawlak::machines::search::{self, Found};
use crate::languages::pawlak::machines::stores::Store;

/// An argument, with the partial results told apart.
#[derive(Clone, Copy)]
enum Source {
    Datum(usize),
    /// The result of the instruction with this index.
    Result(usize),
}

impl Code {
    /// `program` is in postfix for 1+0+1, and otherwise in the basic notation.
    pub fn compile(
        program: &Program,
        scheme: Scheme,
        shares_memory: bool,
    ) -> Result<Self, Diagnostic> {
        let found: Vec<Found> = search::instructions(program).collect();
        if found.is_empty() {
            let message = "a formula with no operation gives no instruction";
            return Err(Diagnostic::error(program.symbols[0].span, message));
        }
        let offset = if shares_memory { found.len() } else { 0 };
        let sources = sources(program, &found)?;
        let mut loaded = Vec::new();
        let mut settings = BTreeMap::new();
        let fields: Vec<Fields> = match scheme {
            Scheme::Result => {
                let mut results = vec![2 * found.len() + 1; found.len()];
                for (cell, source) in (1..).zip(sources.as_flattened()) {
                    match *source {
                        Source::Datum(index) => loaded.push(index),
                        Source::Result(index) => results[index] = cell,
                    }
                }
                results.into_iter().map(|cell| Fields::Result(cell + offset)).collect()
            }
            Scheme::ResultAndLeft => {
                loaded.extend(0..program.data.len());
                let fields = |(place, _)| {
                    let [left, _] = search::argument_places(program, place);
                    Fields::ResultAndLeft(place + 1 + offset, left + 1 + offset)
                };
                search::operations(program).into_iter().map(fields).collect()
            }
            Scheme::Class(class) => {
                let datum = |index| match program.name(index) {
                    Address::Name(name) if class.reads_data => {
                        if let Object::Value(value) = &program.data[index].1 {
                            settings.insert(name.trim_end_matches('\'').to_owned(), value.clone());
                        }
                        Operand::Cell(Address::Name(name))
                    }
                    _ => {
                        loaded.push(index);
                        let cell = Operand::Cell(Address::Number(loaded.len()));
                        if class.reads_data { cell } else { Operand::Next }
                    }
                };
                of_class(class, &sources, program.dialect.order.is_dual(), datum)?
            }
        };
        let command = |(fields, found): (Fields, &Found)| Command {
            fields,
            operator: found.operation,
            span: found.span,
        };
        let item = |&index: &usize| match &program.data[index] {
            (_, Object::Value(value)) => Item::Datum(Datum::Value(value.clone())),
            (datum @ (Datum::Next | Datum::NextParameter), _) => {
                Item::OnTape(datum.clone(), program.places[index])
            }
            (datum, _) => Item::Datum(datum.clone()),
        };
        Ok(Self {
            scheme,
            order: program.dialect.order,
            shares_memory,
            commands: fields.into_iter().zip(&found).map(command).collect(),
            data: loaded.iter().map(|index| (item(index), Span::NONE)).collect(),
            settings: settings.into_iter().collect(),
        })
    }
}

/// Runs the instructions with their own indices for results.
fn sources(program: &Program, found: &[Found]) -> Result<Vec<[Source; 2]>, Diagnostic> {
    let order = program.dialect.order;
    let mut results = Store::new("C", order.is_transverse());
    let datum = |&index: &usize| Ok::<_, Diagnostic>(Source::Datum(index));
    let mut sources = Vec::new();
    for (index, found) in found.iter().enumerate() {
        sources.push(found.arguments(order.is_dual(), &mut results, datum)?);
        results.put(Source::Result(index), found.span)?;
    }
    Ok(sources)
}

fn of_class(
    class: Class,
    sources: &[[Source; 2]],
    is_dual: bool,
    mut datum: impl FnMut(usize) -> Operand,
) -> Result<Vec<Fields>, Diagnostic> {
    // A result that is read without an address must be written where the reader will come to.
    let mut cells: Vec<usize> = (1..=sources.len()).collect();
    let mut read = 0;
    let mut operand = |source| {
        Ok::<_, Diagnostic>(match source {
            Source::Datum(index) => datum(index),
            Source::Result(index) if class.reads_partials => {
                Operand::Cell(Address::Partial(index + 1))
            }
            Source::Result(index) => {
                read += 1;
                cells[index] = read;
                Operand::Partial
            }
        })
    };
    let pairs =
        sources.iter().map(|&pair| in_turn(is_dual && class.has_store(), pair, &mut operand));
    let pairs: Vec<_> = pairs.collect::<Result<_, _>>()?;
    let fields =
        |(pair, cell)| Fields::Class(pair, class.writes_partials.then_some(Address::Partial(cell)));
    Ok(pairs.into_iter().zip(cells).map(fields).collect())
}
