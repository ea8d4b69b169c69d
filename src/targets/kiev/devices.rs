//! The punched tape and the drum.

use std::collections::BTreeMap;
use std::ops::Range;

use super::instruction::LAST;
use super::word::from_decimal;
use crate::targets::emulator::{Address, Fault, Word};

/// Numbered zones of words.
#[derive(Clone, Debug, Default)]
pub struct Tape {
    pub zones: BTreeMap<Address, Vec<Word>>,
}

impl Tape {
    pub fn punch(&mut self, zone: Address, words: Vec<Word>) {
        self.zones.insert(zone, words);
    }

    pub fn words(&self, zone: Address, count: usize) -> Result<Vec<Word>, Fault> {
        let words = self.zones.get(&zone).ok_or(Fault::Transfer("nothing is in this zone"))?;
        let words = words.get(..count).map(<[Word]>::to_vec);
        words.ok_or(Fault::Transfer("the zone is shorter than the transfer"))
    }

    /// Decimal numbers, converted to binary.
    pub fn numbers(&self, zone: Address, count: usize) -> Result<Vec<Word>, Fault> {
        let numbers: Option<_> = self.words(zone, count)?.into_iter().map(from_decimal).collect();
        numbers.ok_or(Fault::Transfer("a word on the tape has a digit that is not decimal"))
    }
}

/// Numbered tracks, each with a word for every position that a field can name.
#[derive(Clone, Debug, Default)]
pub struct Drum {
    /// By track and position. The rest is +0.
    words: BTreeMap<(Address, Address), Word>,
    head: Option<Head>,
}

#[derive(Clone, Copy, Debug)]
struct Head {
    writes: bool,
    track: Address,
    position: Address,
}

impl Drum {
    pub fn prepare(&mut self, [mode, track, position]: [Address; 3]) -> Result<(), Fault> {
        if mode > 1 {
            return Err(Fault::Transfer("the drum is prepared with 0 to read, or 1 to write"));
        }
        self.head = Some(Head { writes: mode == 1, track, position });
        Ok(())
    }

    pub fn write(&mut self, words: &[Word]) -> Result<(), Fault> {
        let (track, positions) = self.pass(true, words.len())?;
        self.words.extend(positions.zip(words).map(|(at, &word)| ((track, at), word)));
        Ok(())
    }

    pub fn read(&mut self, count: usize) -> Result<Vec<Word>, Fault> {
        let (track, positions) = self.pass(false, count)?;
        Ok(positions.map(|at| self.words.get(&(track, at)).copied().unwrap_or(0)).collect())
    }

    /// Moves the head over some words, and gives their track and positions.
    fn pass(&mut self, writes: bool, count: usize) -> Result<(Address, Range<Address>), Fault> {
        let head = self.head.as_mut().filter(|head| head.writes == writes);
        let head = head.ok_or(Fault::Transfer("the drum is not prepared for this transfer"))?;
        let positions = head.position..head.position + count as Address;
        if positions.end > LAST + 1 {
            return Err(Fault::Transfer("the transfer runs past the end of the track"));
        }
        head.position = positions.end;
        Ok((head.track, positions))
    }
}
