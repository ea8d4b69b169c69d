//! Places the data of typed code in memory, and writes the legend.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

use super::Code;
use super::data::{Data, Reach, Row};
use crate::address::program::Number;
use crate::passes::code::analysis::storage::{Sequence, Size};
use crate::passes::code::legend::{self, Legend};
use crate::passes::code::{
    Anchor, Cell, Label, Literal, Origin, Reals, Representation, SequenceId,
};

/// The data, placed in memory.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The locations that do not start as 0, in order. The variant of a number is its
    /// representation; the machine rounds a real to its mantissa.
    pub contents: Vec<(usize, Number)>,
    pub legend: Legend,
    /// The locations of the work cells and of each sequence, with what they hold.
    pub map: Vec<(Range<usize>, String)>,
    first_work_cell: usize,
    sequences: Vec<Placed>,
    /// By tag.
    symbols: Vec<i64>,
    entries: BTreeMap<Label, usize>,
}

#[derive(Clone, Debug)]
struct Placed {
    location: usize,
    cells: usize,
    offsets: RangeInclusive<u64>,
    /// The address that the offset 0 has for the program.
    origin: i64,
}

impl Layout {
    /// The sequences take the locations `free`, of which there are enough.
    pub fn of(
        code: &Code,
        first_work_cell: usize,
        free: Range<usize>,
        entries: BTreeMap<Label, usize>,
    ) -> Self {
        let (data, storage) = (&code.data, &code.data.storage);
        let (mut sequences, mut symbols) = (place_sequences(data, &free), Vec::new());
        for tag in storage.tags() {
            let sequence = storage.sequence_of(tag).map(|sequence| &mut sequences[sequence]);
            let entry = data.entries.get(&tag).and_then(|label| entries.get(label)).copied();
            let location = sequence.as_ref().map(|placed| placed.location).or(entry);
            symbols.push(storage.value(tag, location.unwrap_or(0)));
            if let Some(placed) = sequence {
                placed.origin = symbols[tag];
            }
        }
        let work_cells = first_work_cell..first_work_cell + data.work_cells;
        let mut map = vec![(work_cells, "work cells".to_owned())];
        for (id, sequence) in storage.sequences() {
            let holds = match &data.sequence_names[id] {
                Some(name) if sequence.size == Size::Short => {
                    format!("sequence {name}, in short cells")
                }
                Some(name) => format!("sequence {name}"),
                None => "concrete addresses".to_owned(),
            };
            let Placed { location, cells, .. } = sequences[id];
            map.push((location..location + cells, holds));
        }
        let (contents, own) = (Vec::new(), Legend::default());
        let mut layout =
            Self { contents, legend: own, map, first_work_cell, sequences, symbols, entries };
        let word =
            |&(cell, literal): &(Cell, Literal)| (layout.location(cell), layout.value(literal));
        let words: BTreeMap<_, _> = data.initial.iter().map(word).collect();
        layout.contents = words.into_iter().filter(|(_, word)| word.as_f64() != 0.0).collect();
        layout.legend = legend(code, &layout);
        layout
    }

    /// For an indexed cell, that which the index is added to.
    pub fn location(&self, cell: Cell) -> usize {
        match cell {
            Cell::Work(work) => self.first_work_cell + work.index(),
            Cell::Element { sequence, offset } => {
                let placed = &self.sequences[sequence];
                placed.location + (offset - placed.offsets.start()) as usize
            }
            Cell::Indexed { origin, .. } => {
                origin.map_or(0, |Origin { sequence, offset, .. }| {
                    self.sequences[sequence].location.saturating_add_signed(offset as isize)
                })
            }
        }
    }

    /// The variant of the number is its representation.
    pub fn value(&self, literal: Literal) -> Number {
        match literal {
            Literal::Number(number) => number,
            Literal::Linked { anchor, offset, representation } => {
                let value = self.anchor(anchor) + offset;
                match representation {
                    Representation::Whole => Number::Whole(value),
                    Representation::Real => Number::Real(value as f64),
                }
            }
        }
    }

    fn anchor(&self, anchor: Anchor) -> i64 {
        let ends = |sequence: SequenceId| {
            let Placed { offsets, origin, .. } = &self.sequences[sequence];
            [offsets.start(), offsets.end()].map(|&offset| origin + offset as i64)
        };
        match anchor {
            Anchor::Symbol(tag) => self.symbols[tag],
            Anchor::Entry(label) => self.entries[&label] as i64,
            Anchor::First(sequence) => ends(sequence)[0],
            Anchor::Last(sequence) => ends(sequence)[1],
            Anchor::Relocation(sequence) => {
                self.sequences[sequence].location as i64 - ends(sequence)[0]
            }
        }
    }
}

fn place_sequences(data: &Data, free: &Range<usize>) -> Vec<Placed> {
    // Concrete addresses often only seem to be computed, so a `(*)` sequence gets more.
    let weight = |sequence: &Sequence| match sequence.size {
        Size::Elastic => 3,
        Size::Padded => 1,
        Size::Fixed | Size::Short | Size::Unknown => 0,
    };
    let weights = data.storage.sequences.iter().map(weight).sum::<usize>().max(1);
    let spare = free.len().saturating_sub(data.storage.cells() + data.margin);
    let mut next = free.start;
    let place = |sequence: &Sequence| {
        let share = spare * weight(sequence) / weights;
        let (first, last, more) =
            (*sequence.offsets.start(), *sequence.offsets.end(), share as u64);
        let below = if first <= more - more / 8 { first } else { more / 2 };
        let (location, cells) = (next, sequence.cells() + share);
        next += cells;
        Placed { location, cells, offsets: first - below..=last + (more - below), origin: 0 }
    };
    data.storage.sequences.iter().map(place).collect()
}

fn legend(code: &Code, layout: &Layout) -> Legend {
    let (data, machine) = (&code.data, code.architecture);
    let row = |row: &Row| {
        let first = layout.location(row.first);
        let cells = match &row.reach {
            Reach::At(offsets) => {
                legend::Cells::at(offsets.iter().map(|&offset| first + offset as usize))
            }
            Reach::UpTo { mark, origin } => legend::Cells::Reached {
                first,
                mark: layout.location(*mark),
                origin: layout.value(*origin).as_f64() as i64,
            },
        };
        legend::Row { caption: row.caption.clone(), format: row.format, cells }
    };
    let formats = data.prints.iter().map(|print| print.0);
    let shows_symbols =
        formats.chain(data.rows.iter().map(|row| row.format)).any(|format| format.symbols);
    let symbols = layout.symbols.iter().copied().zip(data.spellings.iter().cloned());
    Legend {
        reals: code.reals,
        mantissa_bits: match code.reals {
            Reals::Float => machine.mantissa_bits,
            Reals::Fixed => machine.fraction_bits,
        },
        prints_decimal: machine.prints_decimal,
        prints: data.prints.clone(),
        symbol_range: shows_symbols.then(|| data.storage.symbol_range()),
        symbols: symbols.filter(|_| shows_symbols).collect(),
        rows: data.rows.iter().map(row).collect(),
    }
}
