//! A machine's memory as an address mapping, by the names that an image's map and legend give.

use std::collections::BTreeMap;
use std::ops::Range;

use super::emulator::{Address, Word};
use super::encode::Generator;
use super::image::Notes;
use super::monitor::Monitor;
use crate::address::program::{
    Extent, Layout, Mapping, Name, Number, Place, Program, Sequence, Shape, Symbols, Value,
};
use crate::base::diagnostics::Span;
use crate::passes::code::analysis::storage::location_in;
use crate::passes::code::legend::{Cells, Format, Legend, Row};
use crate::passes::code::{Architecture, Reals, Representation};

/// No program that fits a machine has more, whatever a damaged map says.
const MOST_SEQUENCES: usize = 1024;

pub struct Atlas {
    /// It has no cells.
    mapping: Mapping,
    /// The concrete addresses, which are the machine's own, and the cells that have names.
    addresses: BTreeMap<Place, Address>,
    /// The locations of each sequence.
    sequences: BTreeMap<Name, Range<usize>>,
    /// The whole cells of data, each with its format if it is among the results.
    data: BTreeMap<Address, Option<Format>>,
    legend: Legend,
    symbols: Vec<(i64, Value)>,
    numbers: Decoder,
}

/// What an atlas needs of its machine.
struct Decoder {
    limits: Architecture,
    whole: fn(Word) -> i64,
    real: fn(Word) -> f64,
    fraction: fn(Word) -> f64,
    encode: fn(Number) -> Word,
    cell_address: fn(usize) -> Option<Address>,
    is_whole_cell: fn(Address) -> bool,
}

impl Atlas {
    pub(super) fn of<M: Generator>(notes: &Notes, header: Option<&Mapping>) -> Self {
        let concrete = (0..=Address::MAX).filter(|&address| M::width(address).is_some());
        let concrete = concrete.map(|at| (Place { sequence: None, offset: at.into() }, at));
        let mut atlas = Self {
            mapping: Mapping::of(&Program::default()).expect("an empty header is valid"),
            addresses: concrete.collect(),
            sequences: BTreeMap::new(),
            data: BTreeMap::new(),
            legend: notes.legend.clone().unwrap_or_default(),
            symbols: Vec::new(),
            numbers: Decoder {
                limits: *M::ARCHITECTURE,
                whole: M::whole,
                real: M::real,
                fraction: M::fraction,
                encode: M::encode,
                cell_address: M::cell_address,
                is_whole_cell: |address| M::width(address) == M::cell_address(0).and_then(M::width),
            },
        };
        if let Some(legend) = &notes.legend {
            atlas.add_regions(notes);
            atlas.add_results(&legend.rows);
            for (number, text) in &legend.symbols {
                let value = if text == "∅" { Value::Empty } else { atlas.name(text).into() };
                atlas.symbols.push((*number, value));
            }
        }
        header.into_iter().for_each(|header| atlas.add_header(header));
        atlas
    }

    fn name(&mut self, text: &str) -> Name {
        self.mapping.symbols.names.intern(text)
    }

    fn add_regions(&mut self, notes: &Notes) {
        let per_cell = self.numbers.limits.words_per_cell;
        for region in notes.regions.iter().filter(|it| !it.is_code()).take(MOST_SEQUENCES) {
            let (first, last) = region.addresses.clone().into_inner();
            let locations = usize::from(first) / per_cell..usize::from(last) / per_cell + 1;
            let cells: Vec<_> = locations.clone().map_while(self.numbers.cell_address).collect();
            self.data.extend(cells.iter().map(|&address| (address, None)));
            let name = region.holds.strip_prefix("sequence ").filter(|name| !name.contains(','));
            let Some(name) = name.map(|name| self.name(name)) else { continue };
            let places = (0..).map(|offset| Place { sequence: Some(name), offset });
            self.addresses.extend(places.zip(cells));
            let extent = Extent::Cells(locations.len() as u64);
            let sequence =
                Sequence { extent, zeroed: false, shape: None, place: None, span: Span::NONE };
            self.mapping.sequences.insert(name, sequence);
            self.sequences.insert(name, locations);
        }
    }

    fn add_results(&mut self, rows: &[Row]) {
        let mut arrays: BTreeMap<Name, Vec<(Vec<i64>, usize)>> = BTreeMap::new();
        for Row { caption, format, cells } in rows {
            let caption = caption.trim_start_matches('\'');
            let (text, indices) = caption.split_once("_{").unwrap_or((caption, ""));
            let name = text.starts_with(char::is_alphabetic).then(|| self.name(text));
            let locations: Vec<_> = match cells {
                Cells::At(runs) => {
                    runs.iter().cloned().flatten().take(Address::MAX.into()).collect()
                }
                Cells::Reached { first, .. } => {
                    let sequence = name.and_then(|name| self.sequences.get(&name).cloned());
                    sequence.map_or_else(|| vec![*first], Vec::from_iter)
                }
            };
            let cells: Vec<_> =
                locations.iter().copied().map_while(self.numbers.cell_address).collect();
            self.data.extend(cells.iter().map(|&address| (address, Some(*format))));
            let Some(name) = name else { continue };
            if indices.is_empty() {
                let places = (0..).map(|offset| Place { sequence: Some(name), offset });
                self.addresses.extend(places.zip(cells));
                continue;
            }
            let indices = indices.trim_end_matches('}').split(',');
            let Ok(mut indices) =
                indices.map(|it| it.parse::<i32>().map(i64::from)).collect::<Result<Vec<_>, _>>()
            else {
                continue;
            };
            for &location in &locations[..cells.len()] {
                arrays.entry(name).or_default().push((indices.clone(), location));
                indices.last_mut().into_iter().for_each(|last| *last += 1);
            }
        }
        for (name, elements) in arrays {
            if let Some(sequence) = self.mapping.sequences.get_mut(&name) {
                sequence.shape = shape(&elements, &self.sequences[&name]);
            }
        }
    }

    fn add_header(&mut self, header: &Mapping) {
        let text = |name: Name| &header.symbols.names[name];
        for (&name, &number) in &header.constants {
            let name = self.name(text(name));
            self.mapping.constants.insert(name, number);
        }
        for (&name, bits) in &header.parts {
            let name = self.name(text(name));
            self.mapping.parts.insert(name, bits.clone());
        }
        for (&name, declared) in &header.sequences {
            let name = self.symbols().names.find(text(name));
            if let Some(sequence) = name.and_then(|name| self.mapping.sequences.get_mut(&name)) {
                sequence.shape.clone_from(&declared.shape);
            }
        }
    }

    pub fn symbols(&self) -> &Symbols {
        &self.mapping.symbols
    }

    pub fn address(&self, cell: Place) -> Option<Address> {
        self.addresses.get(&cell).copied()
    }

    /// A header that gives each cell what the machine holds now.
    pub fn snapshot(&self, monitor: &dyn Monitor) -> Mapping {
        let cell =
            |(&cell, &address)| Some((cell, self.value(cell, monitor.word(address)?)?, Span::NONE));
        Mapping { cells: self.addresses.iter().filter_map(cell).collect(), ..self.mapping.clone() }
    }

    /// What a word in a cell stands for, if that can be told.
    pub fn value(&self, cell: Place, word: Word) -> Option<Value> {
        let (address, numbers) = (self.address(cell)?, &self.numbers);
        let whole = (numbers.whole)(word);
        let format = match self.data.get(&address) {
            Some(format) => *format,
            None if (numbers.is_whole_cell)(address) => return Some(Value::Whole(whole)),
            None => return Some(Value::Whole(word as i64)),
        };
        let is_fixed = self.legend.reals == Reals::Fixed;
        let real = if is_fixed { (numbers.fraction)(word) } else { (numbers.real)(word) };
        let is_real = match format {
            Some(format) => format.representation == Representation::Real,
            None if is_fixed && whole != 0 => return self.symbol(whole),
            // A real is kept normalised, and a whole number has to be huge to look so.
            None => real != 0.0 && (numbers.encode)(Number::Real(real)) == word,
        };
        let exact = if is_real { Value::Real(real) } else { Value::Whole(whole) };
        let symbol = exact.as_whole().filter(|_| format.is_none_or(|format| format.symbols));
        let number = if is_real { Value::Real(self.legend.as_printed(real)) } else { exact };
        Some(symbol.and_then(|number| self.symbol(number)).unwrap_or(number))
    }

    /// The name or address that a number stands for: by the legend, or else by the cell it leads to.
    fn symbol(&self, number: i64) -> Option<Value> {
        let (name, offset) = match &self.legend.symbol_range {
            Some(range) if range.contains(&number) => {
                let offsets =
                    self.symbols.iter().map(|&(own, it)| (it, number.saturating_sub(own)));
                offsets.min_by_key(|(_, offset)| offset.unsigned_abs())?
            }
            Some(_) => return None,
            None => {
                let location = location_in(number, &self.numbers.limits)?;
                let (&name, own) =
                    self.sequences.iter().find(|(_, own)| own.contains(&location))?;
                (name.into(), (location - own.start) as i64)
            }
        };
        match name {
            Value::Address { base, .. } => Some(Value::Address { base, offset }),
            other => (offset == 0).then_some(other),
        }
    }
}

/// The shape that puts each of these elements at its location.
fn shape(elements: &[(Vec<i64>, usize)], sequence: &Range<usize>) -> Option<Shape> {
    let range = |dimension: usize| {
        let indices = || elements.iter().filter_map(|(indices, _)| indices.get(dimension).copied());
        Some(indices().min()?..=indices().max()?)
    };
    let ranges: Vec<_> = (0..).map_while(range).collect();
    let layouts = [Layout::Rows, Layout::Columns, Layout::UpperRows, Layout::UpperColumns];
    let layouts = layouts.into_iter().take(if ranges.len() == 2 { 4 } else { 2 });
    layouts.map(|layout| Shape { ranges: ranges.clone(), layout }).find(|shape| {
        let lies_right = |(indices, location): &(Vec<i64>, usize)| {
            shape.offset(indices) == Some(*location as i64 - sequence.start as i64)
        };
        shape.last_offset() < sequence.len() as i128 && elements.iter().all(lies_right)
    })
}
