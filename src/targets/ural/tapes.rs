//! The punched and the magnetic tape, and operation 31 (Yushchenko, chapter VI §4 and §5).

use std::collections::BTreeMap;

use super::instruction::{Instruction, LAST, LONG};
use crate::targets::emulator::{Address, Fault};

/// Numbered zones of short words.
#[derive(Clone, Debug, Default)]
pub struct Tape<const ZONES: Address> {
    pub zones: BTreeMap<Address, Vec<u32>>,
}

impl<const ZONES: Address> Tape<ZONES> {
    pub fn write(&mut self, zone: Address, words: Vec<u32>) -> Result<(), Fault> {
        if !(1..=ZONES).contains(&zone) {
            return Err(Fault::Transfer("the tape has no zone with this number"));
        }
        self.zones.insert(zone, words);
        Ok(())
    }

    fn read(&self, zone: Address, count: usize) -> Result<&[u32], Fault> {
        let words = self.zones.get(&zone).ok_or(Fault::Transfer("nothing is in this zone"))?;
        words.get(..count).ok_or(Fault::Transfer("the zone is shorter than the transfer"))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Tapes {
    pub punched: Tape<127>,
    pub magnetic: Tape<255>,
}

impl Tapes {
    /// Executes `31 first`, `kind zone`, `00 last`.
    pub fn transfer(
        &mut self,
        drum: &mut [u32],
        first: Address,
        order: Instruction,
        last: Instruction,
    ) -> Result<(), Fault> {
        let cells = cells(first, last)?;
        let (zone, long) = (order.field(), first & LONG != 0);
        let words = match order.code() {
            1 => self.punched.read(zone, cells.len())?,
            2 if long => self.magnetic.read(zone, cells.len())?,
            3 if long => return self.magnetic.write(zone, cells.map(|at| drum[at]).collect()),
            2 | 3 => return Err(Fault::Transfer("the magnetic tape needs a long first address")),
            _ => return Err(Fault::Transfer("the kind of a transfer must be 01, 02 or 03")),
        };
        cells.zip(words).for_each(|(at, &word)| drum[at] = word);
        Ok(())
    }
}

/// The short cells that take part in a transfer.
fn cells(first: Address, last: Instruction) -> Result<impl ExactSizeIterator<Item = usize>, Fault> {
    let (long, first, last) = (first & LONG != 0, usize::from(first & LAST), last.0 as usize);
    if !(first..=LAST.into()).contains(&last) {
        return Err(Fault::Transfer("a transfer must end with `00` and its last short address"));
    }
    if long && first % 2 != last % 2 {
        return Err(Fault::Transfer("the addresses of a long transfer must have the same parity"));
    }
    Ok(match (long, first % 2) {
        (false, _) => (first..last + 1).step_by(1),
        (true, 0) => (first..last + 2).step_by(1),
        (true, _) => (first..last + 1).step_by(2),
    })
}
