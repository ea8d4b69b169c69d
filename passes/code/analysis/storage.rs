//! The sequences that a program needs, and the words that stand for its names.
//!
//! The value of a symbol is `BASE + tag × stride + location`. Sums of such values stay linear,
//! the stroke sees only the location, and the tag keeps apart the end of one sequence and the
//! start of the next.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use super::infer::{Facts, Home};
use crate::address::program::{Extent, Name, Operation, Place, Value};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::passes::code::steps::Steps;
use crate::passes::code::{Architecture, Cell, Footprint, SequenceId, Tag};

/// Far from the round numbers and the powers that programs are fond of.
const BASE: i64 = 51 << 20;

/// A value that is not a number, without its offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Name(Name),
    Empty,
    Operation(Operation),
}

impl Symbol {
    pub fn of(value: Value) -> Option<Self> {
        match value {
            Value::Address { base, .. } => base.name().map(Self::Name),
            Value::Empty => Some(Self::Empty),
            Value::Operation(operation) => Some(Self::Operation(operation)),
            Value::Whole(_) | Value::Real(_) => None,
        }
    }

    pub fn value(self) -> Value {
        match self {
            Self::Name(name) => name.into(),
            Self::Empty => Value::Empty,
            Self::Operation(operation) => Value::Operation(operation),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    Fixed,
    /// Fixed, with two numbers to a cell.
    Short,
    /// The header does not say, so it has the cells that the text names.
    Unknown,
    /// It also takes a share of the memory left over.
    Elastic,
    /// Concrete addresses that are computed, and may lie around those that the text names.
    Padded,
}

#[derive(Clone, Debug)]
pub struct Sequence {
    pub home: Home,
    /// The offsets that it must have. Only the concrete sequence can start above 0.
    pub offsets: RangeInclusive<u64>,
    pub size: Size,
}

impl Sequence {
    pub fn cells(&self) -> usize {
        let numbers = self.offsets.end() - self.offsets.start() + 1;
        let cells = if self.size == Size::Short { numbers.div_ceil(2) } else { numbers };
        usize::try_from(cells).unwrap_or(usize::MAX)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Storage {
    /// In the order of their homes.
    pub sequences: Vec<Sequence>,
    /// In ascending order. The index of a symbol is its tag.
    pub symbols: Vec<Symbol>,
    pub stride: i64,
}

impl Storage {
    pub fn of(steps: &Steps, facts: &Facts, machine: &Architecture) -> Result<Self, Diagnostic> {
        let sequences = sequences(steps, facts);
        let compounds = facts.compounds.values().flatten().map(|compound| compound.name);
        let growing = steps.mapping.sequences.iter().filter(|(_, s)| s.extent == Extent::Growing);
        // A jump may keep a target whose last mention has proved unreachable.
        let names = compounds.chain(growing.map(|(&name, _)| name)).chain(steps.computed_targets());
        let symbols: BTreeSet<_> =
            steps.literals().filter_map(Symbol::of).chain(names.map(Symbol::Name)).collect();
        let storage =
            Self { sequences, symbols: symbols.into_iter().collect(), ..Self::empty(machine) };
        storage.check(machine)?;
        Ok(storage)
    }

    pub fn empty(machine: &Architecture) -> Self {
        Self { stride: stride(machine), ..Self::default() }
    }

    pub fn check(&self, machine: &Architecture) -> Result<(), Diagnostic> {
        let data = self.cells().saturating_mul(machine.words_per_cell);
        Footprint { data, ..Footprint::default() }.check(machine)?;
        // The sum of two addresses must still be exact as a real.
        let most =
            ((1 << (machine.mantissa_bits.min(machine.whole_bits) - 1)) - BASE) / self.stride;
        if self.symbols.len() as i64 > most {
            let (name, count) = (machine.name, self.symbols.len());
            let message = format!("the {name} can tell {most} names apart as values, not {count}");
            return Err(Diagnostic::error(Span::NONE, message));
        }
        Ok(())
    }

    pub fn sequences(&self) -> impl Iterator<Item = (SequenceId, &Sequence)> {
        self.sequences.iter().enumerate().map(|(index, own)| (SequenceId::new(index), own))
    }

    pub fn tags(&self) -> impl Iterator<Item = Tag> {
        (0..self.symbols.len()).map(Tag::new)
    }

    pub fn index(&self, home: Home) -> Option<SequenceId> {
        self.sequences
            .binary_search_by_key(&home, |sequence| sequence.home)
            .ok()
            .map(SequenceId::new)
    }

    pub fn cell(&self, place: Place) -> Option<Cell> {
        Some(Cell::Element { sequence: self.index(place.sequence)?, offset: place.offset })
    }

    /// The sequence of the name with this tag.
    pub fn sequence_of(&self, tag: Tag) -> Option<SequenceId> {
        let Symbol::Name(name) = self.symbols[tag] else { return None };
        self.sequences().find(|(_, sequence)| sequence.home == Some(name)).map(|(id, _)| id)
    }

    /// Likewise, if its size is known before memory is laid out.
    pub fn fixed_sequence(&self, tag: Tag) -> Option<SequenceId> {
        self.sequence_of(tag).filter(|&id| self.sequences[id].size == Size::Fixed)
    }

    pub fn longest(&self) -> usize {
        self.sequences.iter().map(Sequence::cells).max().unwrap_or(0)
    }

    pub fn tag(&self, symbol: Symbol) -> Tag {
        Tag::new(self.symbols.binary_search(&symbol).expect("each symbol of the steps has a tag"))
    }

    pub fn value(&self, tag: Tag, location: usize) -> i64 {
        BASE + tag.index() as i64 * self.stride + location as i64
    }

    /// The whole numbers that stand for symbols, and for addresses near them.
    pub fn symbol_range(&self) -> RangeInclusive<i64> {
        BASE - self.stride / 2..=self.value(Tag::new(self.symbols.len()), 0) - self.stride / 2
    }

    /// The words that stand for a symbol and the addresses near it. Gaps lie between such bands.
    pub fn band(&self, tag: Tag) -> RangeInclusive<i64> {
        let (centre, radius) = (self.value(tag, 0), self.band_radius());
        centre - radius..=centre + radius
    }

    pub fn band_radius(&self) -> i64 {
        self.stride / 8 * 3
    }

    /// No short step leads across a gap, or between a band and the numbers.
    pub fn is_short_step(&self, step: i64) -> bool {
        step.unsigned_abs() < self.stride.unsigned_abs() / 16
    }

    pub fn cells(&self) -> usize {
        self.sequences.iter().map(Sequence::cells).fold(0, usize::saturating_add)
    }
}

fn stride(machine: &Architecture) -> i64 {
    1 << machine.location_bits.max(16)
}

/// The location that a number leads to, if it looks like the value of one of the first symbols.
pub fn location_in(number: i64, machine: &Architecture) -> Option<usize> {
    const TAGS: i64 = 64;
    let stride = stride(machine);
    (BASE..BASE + TAGS * stride).contains(&number).then(|| ((number - BASE) % stride) as usize)
}

/// Only those that the steps can touch.
fn sequences(steps: &Steps, facts: &Facts) -> Vec<Sequence> {
    let mapping = &steps.mapping;
    let addresses = steps.all.iter().filter_map(|step| step.kind.address());
    let stroked: BTreeSet<_> = addresses.flat_map(|address| facts.homes(address)).collect();
    let mut used = stroked.clone();
    used.extend(steps.places().map(|place| place.sequence));

    let mut named: BTreeMap<Home, RangeInclusive<u64>> = BTreeMap::new();
    let mut name = |Place { sequence, offset }| {
        let first = if sequence.is_some() { 0 } else { offset };
        let known = named.entry(sequence).or_insert(first..=offset);
        *known = first.min(*known.start())..=offset.max(*known.end());
    };
    steps.places().chain(mapping.cells.iter().map(|cell| cell.0)).for_each(&mut name);
    for (&array, sequence) in &mapping.sequences {
        let first = match sequence.place {
            Some(address) => Place { sequence: None, offset: address.unsigned_abs() },
            None => Place { sequence: Some(array), offset: 0 },
        };
        name(first);
        if let Extent::Cells(cells) = sequence.extent {
            name(first.after(cells - 1));
        }
    }

    let mut arrays = mapping.sequences.values();
    let concrete_grows =
        arrays.any(|array| array.place.is_some() && array.extent == Extent::Growing);
    let sequence = |home: Home| {
        let extent = home.map(|name| mapping.sequences.get(&name).map(|known| known.extent));
        let size = match extent {
            Some(None) => Size::Unknown,
            _ if home.is_some_and(|name| steps.short_sequences.contains(&name)) => Size::Short,
            _ if !stroked.contains(&home) => Size::Fixed,
            Some(Some(Extent::Cells(_))) => Size::Fixed,
            None if !concrete_grows => Size::Padded,
            None | Some(Some(Extent::Growing)) => Size::Elastic,
        };
        Sequence { home, offsets: named.get(&home).cloned().unwrap_or(0..=0), size }
    };
    used.into_iter().map(sequence).collect()
}
