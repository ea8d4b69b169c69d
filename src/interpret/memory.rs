//! The address mapping of a run: a sequence of cells for each name.

use rustc_hash::FxHashMap;

use crate::diagnostics::{Diagnostic, Span};
use crate::limits;
use crate::program::{Extent, Mapping, Place, Value};

/// What a cell far from the others costs, in ordinary cells.
const FAR_CELL_COST: usize = 4;

/// A sequence may grow by this many cells past twice its length before cells count as far.
const NEAR: usize = 64;

/// Why a cell cannot be read or written.
#[derive(Clone, Copy, Debug)]
pub enum Miss {
    Unset,
    Outside,
    Full,
}

pub struct Memory {
    /// The concrete addresses, then the sequence of each name.
    sequences: Vec<Cells>,
    used: usize,
}

#[derive(Clone, Default)]
struct Cells {
    near: Vec<Option<Value>>,
    far: FxHashMap<u64, Value>,
    /// Whether `near` is the whole extent.
    is_bounded: bool,
    /// From here on, cells that were never written hold 0.
    zero_from: Option<u64>,
}

impl Memory {
    pub fn new(mapping: &Mapping) -> Result<Self, Diagnostic> {
        let sequences = vec![Cells::default(); mapping.symbols.names.count() + 1];
        let mut memory = Self { sequences, used: 0 };
        let mut placed = Vec::new();
        for (&name, sequence) in &mapping.sequences {
            let first = Place { sequence: Some(name), offset: 0 };
            let first = Place::of(mapping.meaning(name)).unwrap_or(first);
            let cells = &mut memory.sequences[index(first)];
            match sequence.extent {
                Extent::Growing => {
                    cells.zero_from = Some(cells.zero_from.unwrap_or(u64::MAX).min(first.offset));
                }
                Extent::Cells(count) if sequence.place.is_some() => {
                    placed.push((first, count, sequence.span))
                }
                Extent::Cells(count) => {
                    cells.near = vec![sequence.zeroed.then_some(Value::Whole(0)); count as usize];
                    cells.is_bounded = true;
                    memory.used += cells.near.len();
                }
            }
        }
        placed.sort();
        let zeros = placed.into_iter().flat_map(|(first, count, span)| {
            (0..count).map(move |offset| (first.after(offset), Value::Whole(0), span))
        });
        for (place, value, span) in zeros.chain(mapping.cells.iter().copied()) {
            memory.store(place, value).map_err(|miss| miss.explain(place, mapping, span))?;
        }
        Ok(memory)
    }

    #[inline]
    pub fn load(&self, place: Place) -> Result<Value, Miss> {
        let cells = self.sequences.get(index(place)).ok_or(Miss::Unset)?;
        match usize::try_from(place.offset).ok().and_then(|offset| cells.near.get(offset)) {
            Some(Some(value)) => Ok(*value),
            None if cells.is_bounded => Err(Miss::Outside),
            _ => {
                let is_zero = cells.zero_from.is_some_and(|first| place.offset >= first);
                let far = cells.far.get(&place.offset).copied();
                far.or(is_zero.then_some(Value::Whole(0))).ok_or(Miss::Unset)
            }
        }
    }

    #[inline]
    pub fn store(&mut self, place: Place, value: Value) -> Result<(), Miss> {
        let offset = usize::try_from(place.offset).unwrap_or(usize::MAX);
        match self.sequences.get_mut(index(place)).and_then(|cells| cells.near.get_mut(offset)) {
            Some(cell) => *cell = Some(value),
            None => self.grow(place, offset, value)?,
        }
        Ok(())
    }

    #[cold]
    fn grow(&mut self, place: Place, offset: usize, value: Value) -> Result<(), Miss> {
        if index(place) >= self.sequences.len() {
            self.sequences.resize(index(place) + 1, Cells::default());
        }
        let cells = &mut self.sequences[index(place)];
        if cells.is_bounded {
            return Err(Miss::Outside);
        }
        // A run of far cells becomes near once it is long enough to pay for the gap below it.
        let is_near = offset < 2 * (cells.near.len() + cells.far.len()) + NEAR;
        self.used += match is_near {
            true => offset + 1 - cells.near.len(),
            false => FAR_CELL_COST * usize::from(!cells.far.contains_key(&place.offset)),
        };
        if self.used > limits::CELLS {
            return Err(Miss::Full);
        }
        if is_near {
            cells.near.resize(offset, None);
            cells.near.push(Some(value));
        } else {
            cells.far.insert(place.offset, value);
        }
        Ok(())
    }

    /// How many cells there are from `first` to the last one written, and at least one.
    ///
    /// Among concrete addresses, a sequence ends where the next one is placed.
    pub fn reached(&self, first: Place, mapping: &Mapping) -> u64 {
        let places = mapping.sequences.values().filter_map(|sequence| Some(sequence.place? as u64));
        let next = places.filter(|&place| first.sequence.is_none() && place > first.offset).min();
        let own = first.offset..next.unwrap_or(u64::MAX);
        let cells = &self.sequences[index(first)];
        let is_written = |&offset: &u64| cells.near[offset as usize].is_some();
        let near = (own.start..own.end.min(cells.near.len() as u64)).rfind(is_written);
        let far = cells.far.keys().copied().filter(|offset| own.contains(offset));
        far.chain(near).max().map_or(1, |last| last - first.offset + 1)
    }
}

fn index(place: Place) -> usize {
    place.sequence.map_or(0, |name| name.index() + 1)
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
