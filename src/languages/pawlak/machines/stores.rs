//! The memories that every machine is built from: the tape, the queue, the stack, and cells.

use std::collections::{BTreeMap, VecDeque};
use std::fmt::Display;

use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

/// A linear memory that is only read, from the left.
#[derive(Clone, Debug)]
pub struct Tape<T> {
    cells: Vec<T>,
    position: usize,
}

impl<T: Clone> Tape<T> {
    pub fn new(cells: Vec<T>) -> Self {
        Self { cells, position: 0 }
    }

    /// `span` is the symbol that asks for a datum.
    pub fn read(&mut self, span: Span) -> Result<T, Diagnostic> {
        let cell = self.peek().cloned().ok_or_else(|| exhausted(span, self.cells.len()))?;
        self.position += 1;
        Ok(cell)
    }

    pub fn peek(&self) -> Option<&T> {
        self.cells.get(self.position)
    }

    /// How many cells have been read.
    pub fn position(&self) -> usize {
        self.position
    }

    pub fn cells(&self) -> &[T] {
        &self.cells
    }

    pub fn rewind(&mut self) {
        self.position = 0;
    }
}

/// The error of a symbol that asks for one more datum than the `count` that there are.
pub fn exhausted(span: Span, count: usize) -> Diagnostic {
    let reason = match count {
        0 => "there are none".to_owned(),
        1 => "there is only one".to_owned(),
        _ => format!("there are only {count}"),
    };
    Diagnostic::error(span, format!("the data are exhausted: {reason}"))
}

/// A memory without addresses. Reading an item erases it.
#[derive(Clone, Debug)]
pub struct Store<T> {
    name: &'static str,
    /// Whether it gives up the oldest item first, as Pawlak's *linear* memory does, or the newest,
    /// as his *reversible* one does.
    is_queue: bool,
    items: VecDeque<T>,
    capacity: usize,
}

impl<T> Store<T> {
    /// `name` is what messages call it, as in "the store K".
    pub fn new(name: &'static str, is_queue: bool) -> Self {
        Self { name, is_queue, items: VecDeque::new(), capacity: limits::CELLS }
    }

    pub fn stack(name: &'static str) -> Self {
        Self::new(name, false)
    }

    pub fn holding(self, capacity: Option<usize>) -> Self {
        Self { capacity: capacity.unwrap_or(self.capacity), ..self }
    }

    pub fn put(&mut self, item: T, span: Span) -> Result<(), Diagnostic> {
        if self.items.len() >= self.capacity {
            return Err(overflow(span, self.name, self.capacity));
        }
        self.items.push_back(item);
        Ok(())
    }

    pub fn take(&mut self, span: Span) -> Result<T, Diagnostic> {
        let item = if self.is_queue { self.items.pop_front() } else { self.items.pop_back() };
        item.ok_or_else(|| Diagnostic::error(span, format!("underflow: {} is empty", self.name)))
    }

    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    /// From the oldest item to the newest.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> {
        self.items.iter()
    }
}

pub fn overflow(span: Span, name: &str, capacity: usize) -> Diagnostic {
    Diagnostic::error(span, format!("overflow: {name} has a capacity of {capacity}"))
}

/// A memory with addresses, which are numbers or names. A cell is empty until it is written.
#[derive(Clone, Debug)]
pub struct Cells<A, T> {
    cells: BTreeMap<A, T>,
}

impl<A, T> Default for Cells<A, T> {
    fn default() -> Self {
        Self { cells: BTreeMap::new() }
    }
}

impl<A: Ord + Display, T: Clone + Display> Cells<A, T> {
    /// As a trace has it.
    pub fn show(&self, address: &A) -> String {
        self.get(address).map(T::to_string).unwrap_or_default()
    }

    pub fn get(&self, address: &A) -> Option<&T> {
        self.cells.get(address)
    }

    pub fn read(&self, address: &A, span: Span) -> Result<T, Diagnostic> {
        let empty = || Diagnostic::error(span, format!("cell {address} holds nothing"));
        self.get(address).cloned().ok_or_else(empty)
    }

    pub fn write(&mut self, address: A, item: T) {
        self.cells.insert(address, item);
    }

    /// The cells that have been written, in the order of their addresses.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&A, &T)> {
        self.cells.iter()
    }
}
