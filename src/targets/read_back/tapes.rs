//! What is on a machine's tapes at the start.

use super::statement::octal;
use crate::targets::emulator::{Address, Emulator, Word};

/// The sends that fill the sequence `tape`, in which each zone has its length and then its words.
pub fn mount<M: Emulator>(tape: &str, zones: impl Iterator<Item = (Address, Vec<Word>)>) -> String {
    let mut sends = String::new();
    for (zone, mut words) in zones {
        // No transfer is longer than the memory.
        words.truncate(M::CELLS);
        for (offset, word) in std::iter::once(words.len() as Word).chain(words).enumerate() {
            sends += &format!("{} ⇒ {tape} + {zone} × zone_size + {offset}\n", octal(word));
        }
    }
    sends
}
