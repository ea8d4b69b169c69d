//! The memory of partial results, in the ways that it can be built (chapter V §3, chapter XV).

use super::control::{primed, spaced};
use super::data::Object;
use super::stores::{Store, overflow};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::pawlak::Order;

const NAME: &str = "the memory of partial results";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construction {
    /// A queue whose cells are written once, as a punched tape's are.
    Tape,
    /// A queue that reuses its cells, with a counter for reading and one for writing.
    Ring,
    /// A stack with one counter.
    Counter,
    /// A stack that is read and written at its first cell, and moves all its contents.
    ShiftRegister,
}

impl Construction {
    pub const NAMES: [(Self, &str); 4] = [
        (Self::Tape, "tape"),
        (Self::Ring, "ring"),
        (Self::Counter, "counter"),
        (Self::ShiftRegister, "shift-register"),
    ];

    pub fn suits(self, order: Order) -> bool {
        matches!(self, Self::Tape | Self::Ring) == order.is_transverse()
    }
}

/// The sizes and the make of a machine's memories. What is not given is ample.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hardware {
    /// Cells of the memory that takes the results.
    pub capacity: Option<usize>,
    /// Cells of each index stack.
    pub index_capacity: Option<usize>,
    pub construction: Option<Construction>,
    /// The significant digits of the small machine.
    pub digits: Option<u32>,
}

pub struct Partials {
    pub store: Store<Object>,
    construction: Construction,
    capacity: Option<usize>,
    written: usize,
    /// All that a tape has been given.
    punched: Vec<Object>,
}

impl Partials {
    pub fn new(order: Order, Hardware { capacity, construction, .. }: Hardware) -> Self {
        let construction = construction.unwrap_or(match (order.is_transverse(), capacity) {
            (true, None) => Construction::Tape,
            (true, Some(_)) => Construction::Ring,
            (false, _) => Construction::Counter,
        });
        let store = Store::new(NAME, order.is_transverse()).holding(capacity);
        Self { store, construction, capacity, written: 0, punched: Vec::new() }
    }

    pub fn put(&mut self, result: Object, span: Span) -> Result<(), Diagnostic> {
        if self.construction == Construction::Tape {
            if self.capacity == Some(self.written) {
                return Err(overflow(span, NAME, self.written).with_note("a tape reuses no cell"));
            }
            self.punched.push(result.clone());
        }
        self.written += 1;
        self.store.put(result, span)
    }

    /// Its cells from the first. In a queue the one that is read next has a prime.
    pub fn show(&self) -> String {
        let read = self.written - self.store.len();
        match (self.construction, self.capacity) {
            (Construction::Tape, _) => spaced(primed(&self.punched, read)),
            (Construction::Ring, capacity) => {
                let size = capacity.unwrap_or(usize::MAX).clamp(1, self.written.max(1));
                let mut cells = vec!["_".to_owned(); size];
                let live = primed(&self.store.iter().collect::<Vec<_>>(), 0);
                (read..).zip(live).for_each(|(count, entry)| cells[count % size] = entry);
                spaced(cells)
            }
            (Construction::Counter, _) => spaced(self.store.iter()),
            (Construction::ShiftRegister, _) => spaced(self.store.iter().rev()),
        }
    }
}
