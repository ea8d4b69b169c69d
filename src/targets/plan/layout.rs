//! Places the data of a plan in the memory that the code leaves free.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

use super::storage::{Sequence, Size, Storage, Symbol};
use super::{Anchor, Cell, Label, Literal, Machine, Origin, Reals, Representation};
use crate::address::program::{Number, Symbols};
use crate::targets::legend::{self, Format, Legend, Manner};

/// All of a plan that is not code.
#[derive(Debug)]
pub struct Data {
    pub storage: Storage,
    pub work_cells: usize,
    /// The cells that stay free at the top, so that an address a little past a sequence is one too.
    pub margin: usize,
    /// A later entry for a cell wins.
    pub initial: Vec<(Cell, Literal)>,
    /// The tags of the labels that carry the location of their code.
    pub entries: BTreeMap<usize, Label>,
    /// In ascending order.
    pub prints: Vec<(Format, Manner)>,
    pub rows: Vec<Row>,
    /// By tag.
    spellings: Vec<String>,
    /// What a memory map calls each sequence.
    captions: Vec<String>,
    mantissa_bits: u32,
    prints_decimal: bool,
}

/// A line of results.
#[derive(Debug)]
pub struct Row {
    pub caption: String,
    pub format: Format,
    pub first: Cell,
    pub reach: Reach,
}

#[derive(Debug)]
pub enum Reach {
    At(Vec<u64>),
    /// Up to the address in `mark`. The first cell has the address `origin`.
    UpTo {
        mark: Cell,
        origin: Literal,
    },
}

/// A plan's data, placed in memory.
#[derive(Debug)]
pub struct Layout {
    /// The locations that do not start as 0, in order. The variant of a number is its
    /// representation; the back end rounds a real to its mantissa.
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

#[derive(Debug)]
struct Placed {
    location: usize,
    cells: usize,
    offsets: RangeInclusive<u64>,
    /// The address that the offset 0 has for the program.
    origin: i64,
}

impl Data {
    pub fn new(
        storage: Storage,
        symbols: &Symbols,
        prints: impl IntoIterator<Item = (Format, Manner)>,
        machine: &Machine,
    ) -> Self {
        let caption = |sequence: &Sequence| match sequence.home {
            Some(name) if sequence.size == Size::Short => {
                format!("sequence {}, in short cells", &symbols.names[name])
            }
            Some(name) => format!("sequence {}", &symbols.names[name]),
            None => "concrete addresses".to_owned(),
        };
        Self {
            captions: storage.sequences.iter().map(caption).collect(),
            spellings: storage.symbols.iter().map(|symbol| symbols.show(symbol.value())).collect(),
            prints: prints.into_iter().collect(),
            mantissa_bits: machine.mantissa_bits,
            prints_decimal: machine.prints_decimal,
            storage,
            work_cells: 0,
            margin: 0,
            initial: Vec::new(),
            entries: BTreeMap::new(),
            rows: Vec::new(),
        }
    }

    pub fn cells(&self) -> usize {
        self.storage.cells().saturating_add(self.work_cells + self.margin)
    }

    /// The cells that the legend reads, or the first of each run of them.
    pub fn result_cells(&self) -> Vec<Cell> {
        let cells = |row: &Row| match row.reach {
            Reach::UpTo { mark, .. } => mark,
            Reach::At(_) => row.first,
        };
        self.rows.iter().map(cells).collect()
    }

    pub fn visit_cells(&mut self, visit: &mut impl FnMut(&mut Cell)) {
        self.initial.iter_mut().for_each(|(cell, _)| visit(cell));
        for row in &mut self.rows {
            visit(&mut row.first);
            if let Reach::UpTo { mark, .. } = &mut row.reach {
                visit(mark);
            }
        }
    }

    pub fn lay_out(&self, free: Range<usize>, entries: BTreeMap<Label, usize>) -> Layout {
        let mut sequences = self.place_sequences(&free);
        let mut locations = vec![0; self.spellings.len()];
        self.entries
            .iter()
            .for_each(|(&tag, label)| locations[tag] = entries.get(label).copied().unwrap_or(0));
        for (sequence, placed) in self.storage.sequences.iter().zip(&mut sequences) {
            let symbol = sequence.home.map(Symbol::Name);
            if let Some(tag) = symbol.and_then(|s| self.storage.symbols.binary_search(&s).ok()) {
                locations[tag] = placed.location;
                placed.origin = self.storage.value(tag, placed.location);
            }
        }
        let values = locations.iter().enumerate().map(|(tag, &at)| self.storage.value(tag, at));
        let cells = |placed: &Placed| placed.location..placed.location + placed.cells;
        let mut map = vec![(free.start..free.start + self.work_cells, "work cells".to_owned())];
        map.extend(sequences.iter().map(cells).zip(self.captions.iter().cloned()));
        let mut layout = Layout {
            map,
            contents: Vec::new(),
            legend: Legend::default(),
            first_work_cell: free.start,
            sequences,
            symbols: values.collect(),
            entries,
        };
        let word =
            |&(cell, literal): &(Cell, Literal)| (layout.location(cell), layout.value(literal));
        let words: BTreeMap<_, _> = self.initial.iter().map(word).collect();
        layout.contents = words.into_iter().filter(|(_, word)| word.as_f64() != 0.0).collect();
        layout.legend = self.legend(&layout);
        layout
    }

    fn place_sequences(&self, free: &Range<usize>) -> Vec<Placed> {
        // Concrete addresses often only seem to be computed, so a `(*)` sequence gets more.
        let weight = |sequence: &Sequence| match sequence.size {
            Size::Elastic => 3,
            Size::Padded => 1,
            Size::Fixed | Size::Short | Size::Unknown => 0,
        };
        let weights = self.storage.sequences.iter().map(weight).sum::<usize>().max(1);
        let spare = free.len().saturating_sub(self.cells());
        let mut next = free.start + self.work_cells;
        let place = |sequence: &Sequence| {
            let share = spare * weight(sequence) / weights;
            let (first, last, more) =
                (*sequence.offsets.start(), *sequence.offsets.end(), share as u64);
            let below = if first <= more - more / 8 { first } else { more / 2 };
            let (location, cells) = (next, sequence.cells() + share);
            next += cells;
            Placed { location, cells, offsets: first - below..=last + (more - below), origin: 0 }
        };
        self.storage.sequences.iter().map(place).collect()
    }

    fn legend(&self, layout: &Layout) -> Legend {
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
        let formats = self.prints.iter().map(|print| print.0);
        let shows_symbols =
            formats.chain(self.rows.iter().map(|row| row.format)).any(|format| format.symbols);
        let symbols = layout.symbols.iter().copied().zip(self.spellings.iter().cloned());
        Legend {
            reals: Reals::Float,
            mantissa_bits: self.mantissa_bits,
            prints_decimal: self.prints_decimal,
            prints: self.prints.clone(),
            symbol_range: shows_symbols.then(|| self.storage.symbol_range()),
            symbols: symbols.filter(|_| shows_symbols).collect(),
            rows: self.rows.iter().map(row).collect(),
        }
    }
}

impl Layout {
    /// For an indexed cell, that which the index is added to.
    pub fn location(&self, cell: Cell) -> usize {
        match cell {
            Cell::Work(work) => self.first_work_cell + work,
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
        let ends = |sequence: usize| {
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
