//! Which cells have a place in the slab, the block of memory that a run starts with.
//!
//! The slab holds the slots, the arguments of a call, spare cells for the fast path, and then a window
//! on each sequence: all of it if its extent is known, and otherwise its start.

use std::ops::Range;

use super::cell::sequence_of;
use super::code::Code;
use crate::address::program::{Extent, Mapping, Place, Sequence};

/// The concrete addresses in the window that belong to no array.
const UNDECLARED: u64 = 4096;

/// The cells at the start of the slab that a short number can name. No slab is smaller.
pub const REGISTERS: usize = 1 << u16::BITS;

/// The window on an `array s(*)`, which holds all of most stacks, and how many get one so wide.
const GROWING: (u64, usize) = (2048, 16);

#[derive(Clone)]
pub struct Layout {
    /// The position of the first argument. That of a slot is its number.
    pub arguments: usize,
    /// The cells that no address reaches, for constants and work.
    pub spare: Range<usize>,
    /// By the number of the sequence.
    pub windows: Vec<Window>,
    pub size: usize,
}

/// Neighbouring cells of one sequence.
#[derive(Clone, Copy)]
pub struct Window {
    /// The offset of the first in its sequence.
    pub first: u64,
    /// The position of the first in the slab.
    pub start: u32,
    pub length: u32,
}

impl Window {
    #[inline]
    pub fn position(self, offset: u64) -> Option<usize> {
        let within = offset.wrapping_sub(self.first);
        (within < self.length.into()).then(|| self.start as usize + within as usize)
    }

    pub fn offsets(self) -> Range<u64> {
        self.first..self.first + u64::from(self.length)
    }
}

impl Layout {
    pub fn of(code: &Code, mapping: &Mapping) -> Self {
        let mut extents = vec![0..1; mapping.symbols.names.count() + 1];
        extents[0] = concrete_window(mapping);
        let mut stacks = std::iter::repeat_n(GROWING.0, GROWING.1);
        for (&name, sequence) in mapping.sequences.iter().filter(|(_, s)| s.place.is_none()) {
            let count = match sequence.extent {
                Extent::Cells(count) => count,
                Extent::Growing => stacks.next().unwrap_or(1),
            };
            extents[sequence_of(Place { sequence: Some(name), offset: 0 })] = 0..count;
        }
        let spare = code.slots + code.most_arguments;
        let spare = spare..spare + REGISTERS / 4;
        let window = |offsets: Range<u64>| Window {
            first: offsets.start,
            start: 0,
            length: (offsets.end - offsets.start) as u32,
        };
        let mut windows: Vec<_> = extents.into_iter().map(window).collect();
        // Single cells are the first to become registers, and the cells of labels the last.
        let is_label = [false].into_iter().chain(code.named_labels.iter().map(Option::is_some));
        let mut order: Vec<_> = is_label.zip(&mut windows).collect();
        order.sort_by_key(|(is_label, window)| (*is_label, window.length));
        let mut size = spare.end;
        for (_, window) in order {
            window.start = size as u32;
            size += window.length as usize;
        }
        Self { arguments: code.slots, spare, windows, size: size.max(REGISTERS) }
    }

    #[inline]
    pub fn position(&self, place: Place) -> Option<usize> {
        self.windows.get(sequence_of(place))?.position(place.offset)
    }
}

/// The lowest arrays that are declared with `at`, as far as they lie close together, and the low
/// addresses too if they are among those.
fn concrete_window(mapping: &Mapping) -> Range<u64> {
    let extent = |sequence: &Sequence| match (sequence.place, sequence.extent) {
        (Some(place), Extent::Cells(count)) => Some((place as u64, place as u64 + count)),
        _ => None,
    };
    let mut arrays: Vec<_> = mapping.sequences.values().filter_map(extent).collect();
    arrays.sort_unstable();
    let first =
        arrays.first().map(|array| array.0).filter(|&first| first > UNDECLARED).unwrap_or(0);
    let (mut end, mut spare) = (first, UNDECLARED);
    for (start, next) in arrays {
        let Some(left) = spare.checked_sub(start.saturating_sub(end)) else { break };
        (end, spare) = (end.max(next), left);
    }
    first..end + spare
}
