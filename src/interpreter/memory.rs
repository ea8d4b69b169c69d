//! The address mapping of a run: a sequence of cells for each name.

use super::cell::{Cell, sequence_of};
use super::layout::Layout;
use super::pages::Pages;
use crate::address::program::{Extent, Mapping, Name, Place, Value};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

/// Why a cell cannot be read or written.
#[derive(Clone, Copy, Debug)]
pub enum Miss {
    Unset,
    Outside,
    Full,
}

#[derive(Clone)]
pub struct Memory {
    pub layout: Layout,
    pub slab: Vec<Cell>,
    pub beyond: Beyond,
}

/// What the sequences hold beyond their windows in the slab.
#[derive(Clone)]
pub struct Beyond {
    /// By the number of the sequence.
    rests: Vec<Rest>,
    /// The cells that may still be added.
    room: usize,
}

#[derive(Clone, Default)]
struct Rest {
    pages: Pages,
    /// Whether the window is the whole extent.
    is_bounded: bool,
    /// From here on, cells that were never written hold 0.
    zero_from: Option<u64>,
}

impl Memory {
    /// The spare cells of the layout start with `spare`.
    pub fn new(mapping: &Mapping, layout: Layout, spare: &[Cell]) -> Result<Self, Diagnostic> {
        let mut slab = [Cell::UNSET].repeat(layout.size);
        slab[layout.spare.start..][..spare.len()].copy_from_slice(spare);
        let rests = layout.windows.iter().map(|_| Rest::default()).collect();
        let mut memory = Self { layout, slab, beyond: Beyond { rests, room: limits::CELLS } };
        let mut paged = Vec::new();
        for (&name, sequence) in &mapping.sequences {
            let first = Place { sequence: Some(name), offset: 0 };
            let first = Place::of(mapping.meaning(name)).unwrap_or(first);
            let rest = &mut memory.beyond.rests[sequence_of(first)];
            let Extent::Cells(count) = sequence.extent else {
                rest.zero_from = Some(rest.zero_from.unwrap_or(u64::MAX).min(first.offset));
                continue;
            };
            rest.is_bounded = sequence.place.is_none();
            let ends = [first, first.after(count - 1)].map(|end| memory.layout.position(end));
            let [Some(start), Some(last)] = ends else {
                paged.push((first, count, sequence.span));
                continue;
            };
            memory.beyond.room -= count as usize;
            if sequence.zeroed {
                memory.slab[start..=last].fill(Cell::whole(0));
            }
        }
        paged.sort();
        let zeros = paged.into_iter().flat_map(|(first, count, span)| {
            (0..count).map(move |offset| (first.after(offset), Value::Whole(0), span))
        });
        for (place, value, span) in zeros.chain(mapping.cells.iter().copied()) {
            memory.store(place, value).map_err(|miss| miss.explain(place, mapping, span))?;
        }
        Ok(memory)
    }

    #[inline]
    pub fn load(&self, place: Place) -> Result<Value, Miss> {
        let cell = match self.layout.position(place).map(|position| self.slab[position]) {
            Some(cell) if cell != Cell::UNSET => cell,
            Some(_) => self.beyond.rests[sequence_of(place)].unwritten(place.offset)?,
            None => self.beyond.load(sequence_of(place), place.offset)?,
        };
        cell.value().ok_or(Miss::Unset)
    }

    #[inline]
    pub fn store(&mut self, place: Place, value: Value) -> Result<(), Miss> {
        match self.layout.position(place) {
            Some(position) => self.slab[position] = value.into(),
            None => self.beyond.store(sequence_of(place), place.offset, value.into())?,
        }
        Ok(())
    }

    /// No less than the cells take. Those of declared arrays count twice.
    pub fn bytes(&self) -> usize {
        let cells = self.slab.len() + (limits::CELLS - self.beyond.room);
        cells * size_of::<Cell>() + size_of_val(&*self.beyond.rests)
    }

    /// The cells of a sequence that have been given a value, in order.
    pub fn written(&self, sequence: Option<Name>) -> impl Iterator<Item = Place> {
        let number = sequence_of(Place { sequence, offset: 0 });
        let rest = self.beyond.rests.get(number);
        let mut below: Vec<_> = rest.into_iter().flat_map(|rest| rest.pages.offsets()).collect();
        below.sort_unstable();
        let first = self.layout.windows.get(number).map_or(0, |window| window.first);
        let above = below.split_off(below.partition_point(|&offset| offset < first));
        let offsets = below.into_iter().chain(self.written_in_window(number)).chain(above);
        offsets.map(move |offset| Place { sequence, offset })
    }

    /// How many cells there are from `first` to the last one written, and at least one.
    ///
    /// Among concrete addresses, a sequence ends where the next one is placed.
    pub fn reached(&self, first: Place, mapping: &Mapping) -> u64 {
        let places = mapping.sequences.values().filter_map(|sequence| Some(sequence.place? as u64));
        let next = places.filter(|&place| first.sequence.is_none() && place > first.offset).min();
        let own = first.offset..next.unwrap_or(u64::MAX);
        let beyond = self.beyond.rests[sequence_of(first)].pages.offsets();
        let written = self.written_in_window(sequence_of(first)).chain(beyond);
        let last = written.filter(|offset| own.contains(offset)).max();
        last.map_or(1, |last| last - first.offset + 1)
    }

    fn written_in_window(&self, sequence: usize) -> impl Iterator<Item = u64> {
        self.layout.windows.get(sequence).into_iter().flat_map(|window| {
            let cells = window.offsets().zip(&self.slab[window.start as usize..]);
            cells.filter_map(|(offset, cell)| cell.if_set().and(Some(offset)))
        })
    }
}

impl Beyond {
    /// The room for a cell, if it is found at once.
    #[inline]
    pub fn near(&mut self, sequence: usize, offset: u64) -> Option<&mut Cell> {
        self.rests.get_mut(sequence)?.pages.near(offset)
    }

    #[inline(never)]
    pub fn load(&self, sequence: usize, offset: u64) -> Result<Cell, Miss> {
        let rest = self.rests.get(sequence).ok_or(Miss::Unset)?;
        if rest.is_bounded {
            return Err(Miss::Outside);
        }
        rest.pages.load(offset).map_or_else(|| rest.unwritten(offset), Ok)
    }

    #[inline(never)]
    pub fn store(&mut self, sequence: usize, offset: u64, cell: Cell) -> Result<(), Miss> {
        // A compound label is a name that the run has made.
        if sequence >= self.rests.len() {
            self.rests.resize_with(sequence + 1, Rest::default);
        }
        let rest = &mut self.rests[sequence];
        if rest.is_bounded {
            return Err(Miss::Outside);
        }
        rest.pages.store(offset, cell, &mut self.room).ok_or(Miss::Full)
    }
}

impl Rest {
    fn unwritten(&self, offset: u64) -> Result<Cell, Miss> {
        let is_zero = self.zero_from.is_some_and(|first| offset >= first);
        is_zero.then_some(Cell::whole(0)).ok_or(Miss::Unset)
    }
}

impl Miss {
    #[cold]
    pub fn explain(self, place: Place, mapping: &Mapping, span: Span) -> Diagnostic {
        let cell = place.show(&mapping.symbols);
        let address = cell.trim_matches(['(', ')']);
        let declared = place.sequence.and_then(|name| Some((name, mapping.sequences.get(&name)?)));
        match (self, declared) {
            (Self::Full, _) => limits::too_many_cells(span),
            (Self::Outside, Some((name, sequence)))
                if let Extent::Cells(count) = sequence.extent =>
            {
                let name = &mapping.symbols.names[name];
                Diagnostic::error(span, format!("{address} lies outside `{name}`"))
                    .with_related(sequence.span, format!("its last cell is {name}+{}", count - 1))
                    .with_help(format!("for more room, declare `array {name}({})`", place.offset))
            }
            _ => Diagnostic::error(span, format!("the cell {address} was never set")).with_help(
                format!("send a value to it first, or give one in the header: `'{cell} = 0`"),
            ),
        }
    }
}
