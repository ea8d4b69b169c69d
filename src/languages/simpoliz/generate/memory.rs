//! The arrays of a program in one profile, and the integers that stand for its names.

use std::collections::BTreeMap;

use super::usage::Usage;
use crate::languages::simpoliz::generate::Analysis;
use crate::languages::simpoliz::profile::Profile;
use crate::passes::code::Representation;
use crate::passes::code::analysis::infer::Home;
use crate::passes::code::analysis::storage::{Sequence, Size, Symbol};

/// In the wide profile a name is `BASE + tag × STRIDE + location`, as on the machines. The base is
/// far from round numbers, and a sum of names is still exact as a real.
pub const BASE: i64 = 51 << 42;
pub const STRIDE: i64 = 1 << 26;

/// The cells that sequences with no fixed size get between them, besides those that the text names.
const HISTORICAL_SPARE: u64 = 400;
const WIDE_SPARE: u64 = 1_000_000;

/// Computed concrete addresses reach at least so far below the lowest that the text names.
const CONCRETE_MARGIN: u64 = 4096;

#[derive(Debug)]
pub struct Array {
    pub home: Home,
    /// The offset, in the sequence, of element 0.
    pub first: u64,
    pub length: u64,
    pub representation: Representation,
    /// Whether the program may ask for more cells than it has.
    pub is_open: bool,
    /// Such arrays are declared together and in order, so that one index reaches them all.
    pub is_shared: bool,
}

#[derive(Debug)]
pub struct Memory {
    /// By the index of the sequence.
    pub arrays: Vec<Array>,
    /// Those that are not 0, or are told from others. They ascend with the tag, in the wide profile.
    pub values: BTreeMap<Symbol, i64>,
    /// The lowest integer that a name may be.
    pub base: i64,
    /// How far below a name its addresses may lie.
    pub margin: i64,
    /// Past the highest integer that stands for an address.
    pub end: i64,
}

impl Memory {
    pub fn of(analysis: &Analysis, usage: &Usage, profile: Profile) -> Self {
        let (is_wide, storage) = (profile == Profile::Wide, &analysis.storage);
        let is_open = |sequence: &Sequence| match sequence.size {
            Size::Fixed | Size::Short => false,
            Size::Unknown => sequence.home.is_some_and(|name| usage.indexed.contains(&name)),
            Size::Elastic | Size::Padded => true,
        };
        let open = storage.sequences.iter().filter(|sequence| is_open(sequence)).count() as u64;
        let share = if is_wide { WIDE_SPARE } else { HISTORICAL_SPARE } / open.max(1);
        let array = |sequence: &Sequence| {
            let (home, is_open) = (sequence.home, is_open(sequence));
            let is_shared = usage.shared.contains(&home);
            let first = match *sequence.offsets.start() {
                _ if is_shared => 0,
                lowest if is_open => lowest.saturating_sub(CONCRETE_MARGIN),
                lowest => lowest,
            };
            // A gap parts the end of one array from the start of the next.
            let spare = if is_open { share } else { 2 * u64::from(is_shared) };
            let length = (sequence.offsets.end() - first + 1).saturating_add(spare);
            let representation = analysis.facts.representation_in(home);
            Array { home, first, length, representation, is_open, is_shared }
        };
        let arrays: Vec<_> = storage.sequences.iter().map(array).collect();

        let (mut locations, mut next) = (BTreeMap::new(), 0_i64);
        let mut take = |cells: u64| {
            let after = next.saturating_add_unsigned(cells).min(STRIDE);
            std::mem::replace(&mut next, after)
        };
        for array in arrays.iter().filter(|array| array.is_shared) {
            locations.insert(array.home, take(array.length));
        }
        let mut values = BTreeMap::new();
        for (&symbol, tag) in storage.symbols.iter().zip(0..) {
            let home = match symbol {
                Symbol::Name(name) if !usage.distinct.contains(&name) => continue,
                Symbol::Name(name) => storage.index(Some(name)).map(|index| &arrays[index]),
                Symbol::Empty | Symbol::Operation(_) => None,
            };
            let location = home.and_then(|array| locations.get(&array.home).copied());
            let value = match is_wide {
                true => BASE + tag * STRIDE + location.unwrap_or(0),
                false => location.unwrap_or_else(|| take(home.map_or(0, |array| array.length) + 2)),
            };
            values.insert(symbol, value);
        }
        if is_wide {
            let end = BASE + storage.symbols.len() as i64 * STRIDE;
            return Self { arrays, values, base: BASE, margin: STRIDE / 4, end };
        }
        // Names that meet numbers take the top of the range, and the trial shows whether any number
        // comes so high. A concrete address is its own location, so it allows no such move.
        let is_raised = usage.is_mixed && !usage.shared.contains(&None);
        let base = if is_raised { (profile.largest_integer() - next).max(0) } else { 0 };
        values.values_mut().for_each(|value| *value += base);
        Self { arrays, values, base, margin: 1, end: base + next }
    }

    pub fn value(&self, symbol: Symbol) -> i64 {
        self.values.get(&symbol).copied().unwrap_or(0)
    }

    /// The integer that is the address of an array's element 0.
    pub fn origin(&self, sequence: usize) -> i64 {
        let array = &self.arrays[sequence];
        array.home.map_or(array.first as i64, |name| self.value(Symbol::Name(name)))
    }
}
