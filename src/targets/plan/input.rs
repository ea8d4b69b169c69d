//! The input of `Read` and `ReadChar`, as tables in the image.

use crate::address::program::{Device, Extent, Mapping, Name, Place, Program, Sequence, Value};
use crate::base::console::{self, Failure};
use crate::base::diagnostics::{Diagnostic, Span};

/// Tables with an entry for each position in the input. The last entry is `∅`.
#[derive(Clone, Copy, Debug)]
pub struct Input {
    /// The cell that holds the current position.
    pub cursor: Name,
    pub end: i64,
    pub numbers: Name,
    pub characters: Name,
    /// Where a program uses both devices, positions count characters. This table then has the
    /// position past each number, or -1 where no number stands.
    pub past_numbers: Option<Name>,
}

impl Input {
    /// Adds the tables to a mapping. It cuts them short past `most` entries, which cannot fit.
    pub fn tabulate(
        program: &Program,
        mapping: &mut Mapping,
        text: &str,
        most: usize,
    ) -> Result<Self, Diagnostic> {
        let (mut reads_number, mut reads_character) = (None, false);
        program.walk_expressions(&mut |expression| match expression.input_device() {
            Some(Device::Read) => reads_number = reads_number.or(Some(expression.span)),
            Some(Device::ReadChar) => reads_character = true,
            _ => {}
        });
        let (starts, characters): (Vec<_>, Vec<_>) = (text.char_indices())
            .take(if reads_character { most } else { 0 })
            .map(|(start, character)| (start, Value::Whole(u32::from(character).into())))
            .unzip();
        let (numbers, past_numbers) = match reads_number {
            None => (Vec::new(), None),
            Some(span) if !reads_character => (all_numbers(text, most, span)?, None),
            Some(_) => {
                let (numbers, past) = numbers_at(text, &starts);
                (numbers, Some(past))
            }
        };

        let end = numbers.len().max(characters.len()) as i64;
        let mut table = |mut values: Vec<Value>, last: Value| {
            values.push(last);
            declare(mapping, values, reads_number.unwrap_or(Span::NONE))
        };
        Ok(Self {
            end,
            cursor: table(Vec::new(), Value::Whole(0)),
            numbers: table(numbers, Value::Empty),
            characters: table(characters, Value::Empty),
            past_numbers: past_numbers.map(|past| table(past, Value::Whole(end))),
        })
    }
}

fn all_numbers(text: &str, most: usize, span: Span) -> Result<Vec<Value>, Diagnostic> {
    let mut rest = text.as_bytes();
    let numbers = std::iter::from_fn(|| console::read_number(&mut rest, span).transpose());
    let explain = |failure| match failure {
        Failure::Program(diagnostic) => diagnostic,
        Failure::Stream(error) => Diagnostic::error(span, error.to_string()),
    };
    numbers.take(most).map(|number| number.map(Value::from).map_err(explain)).collect()
}

/// What `Read` gives from each character on, and the position that it then has.
fn numbers_at(text: &str, starts: &[usize]) -> (Vec<Value>, Vec<Value>) {
    let read = |&start: &usize| {
        let mut rest = &text.as_bytes()[start..];
        let Ok(number) = console::read_number(&mut rest, Span::NONE) else {
            return (Value::Empty, Value::Whole(-1));
        };
        let past = starts.partition_point(|&start| start < text.len() - rest.len());
        (number.map_or(Value::Empty, Value::from), Value::Whole(past as i64))
    };
    starts.iter().map(read).unzip()
}

fn declare(mapping: &mut Mapping, values: Vec<Value>, span: Span) -> Name {
    let name = mapping.symbols.names.fresh("input");
    let extent = Extent::Cells(values.len() as u64);
    let sequence = Sequence { extent, zeroed: false, shape: None, place: None, span };
    mapping.sequences.insert(name, sequence);
    for (offset, value) in (0..).zip(values) {
        mapping.cells.push((Place { sequence: Some(name), offset }, value, span));
    }
    name
}
