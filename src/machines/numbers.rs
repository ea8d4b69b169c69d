//! How a machine's cells hold the numbers of generated code.

use super::emulator::{Address, Emulator, Word};
use super::legend::Words;
use crate::program::Number;

/// The two representations. The word of all zeros is 0 in both.
pub trait Numbers: Emulator {
    /// The word for a number in the machine's range; for a real, the nearest.
    fn encode(number: Number) -> Word;

    fn whole(word: Word) -> i64;

    fn real(word: Word) -> f64;

    /// The address that names the whole cell at a location, if there is such a cell.
    fn cell_address(location: usize) -> Option<Address>;
}

/// A machine's memory, as a legend reads it.
pub struct Memory<'a, M>(pub &'a M);

impl<M: Numbers> Words for Memory<'_, M> {
    fn whole(&self, word: Word) -> i64 {
        M::whole(word)
    }

    fn real(&self, word: Word) -> f64 {
        M::real(word)
    }

    fn cell(&self, location: usize) -> Option<Word> {
        M::cell_address(location).map(|address| self.0.examine(address))
    }
}
