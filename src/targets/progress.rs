//! The inner loop of a run, which steps a machine for as long as nothing else needs doing.

use std::ops::ControlFlow::{Break, Continue};

use super::emulator::{Address, Emulator, Event};

/// How far a run has come.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub steps: u64,
    /// The address of the instruction last executed.
    pub last: Address,
    /// The last that had a source, which inside a routine is the call.
    pub blamed: Address,
}

impl Progress {
    pub fn at(start: Address) -> Self {
        Self { steps: 0, last: start, blamed: start }
    }

    /// Executes up to `most` instructions, and fewer if one has an event or leads to `until`.
    ///
    /// It is not inlined, so that the loop has the host's registers to itself.
    #[inline(never)]
    pub fn advance<M: Emulator>(
        &mut self,
        machine: &mut M,
        most: u64,
        until: Option<Address>,
        has_source: &[bool],
    ) -> Option<Event> {
        let (has_source, until) = (&has_source[..M::CELLS], until.map_or(M::CELLS, usize::from));
        let (mut left, mut event) = (most, None);
        while left > 0 {
            left -= 1;
            self.last = machine.counter();
            if has_source[usize::from(self.last) % M::CELLS] {
                self.blamed = self.last;
            }
            match machine.step() {
                Continue(()) if usize::from(machine.counter()) != until => {}
                Continue(()) => break,
                Break(happened) => {
                    event = Some(happened);
                    break;
                }
            }
        }
        self.steps += most - left;
        event
    }
}
