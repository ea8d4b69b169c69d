//! The pending calls, and which of them has set each slot.

use super::cell::Cell;
use super::code::Slot;
use crate::limits;

/// The slots themselves are the first cells of the slab.
#[derive(Clone)]
pub struct Calls {
    frames: Vec<Frame>,
    /// For each slot, the depth of the call that set it.
    owners: Vec<u32>,
    /// What the slots held before the pending calls set them.
    trail: Vec<Saved>,
}

#[derive(Clone, Copy)]
struct Frame {
    /// The step after the call.
    back: u32,
    /// The length of the trail when the call was made.
    trail: u32,
}

#[derive(Clone, Copy)]
struct Saved {
    contents: Cell,
    slot: u32,
    owner: u32,
}

impl Calls {
    pub fn new(slots: usize) -> Self {
        const NOBODY: u32 = u32::MAX;
        Self { frames: Vec::new(), owners: vec![NOBODY; slots], trail: Vec::new() }
    }

    /// Makes room for one more call and, if it can, one slot. `None` if too many calls are pending.
    pub fn prepare_call(&mut self) -> Option<()> {
        make_room(&mut self.trail, limits::CELLS / 2);
        make_room(&mut self.frames, limits::CALLS)
    }

    /// Makes room to set a slot. `None` if too many are set.
    pub fn prepare_slot(&mut self, slot: Slot) -> Option<()> {
        if self.is_foreign(slot) { make_room(&mut self.trail, limits::CELLS / 2) } else { Some(()) }
    }

    /// Whether a call and one slot need no preparing.
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.frames.len() < self.frames.capacity() && self.trail.len() < self.trail.capacity()
    }

    /// Changes nothing if there is no room.
    #[inline(always)]
    pub fn enter(&mut self, back: usize) -> Option<()> {
        push_in_room(&mut self.frames, Frame { back: back as u32, trail: self.trail.len() as u32 })
    }

    /// Ends the call in hand, if there is one, and returns the step after it.
    #[inline(always)]
    pub fn leave(&mut self, slab: &mut [Cell]) -> Option<usize> {
        let frame = self.frames.pop()?;
        for _ in frame.trail as usize..self.trail.len() {
            let Saved { contents, slot, owner } = self.trail.pop()?;
            slab[slot as usize] = contents;
            self.owners[slot as usize] = owner;
        }
        Some(frame.back as usize)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.frames) + size_of_val(&*self.owners) + size_of_val(&*self.trail)
    }

    /// The step after each pending call, from the call in hand outwards.
    #[inline]
    pub fn returns(&self) -> impl ExactSizeIterator<Item = usize> {
        self.frames.iter().rev().map(|frame| frame.back as usize)
    }

    /// Sets a slot until the call in hand ends. Changes nothing if there is no room.
    #[inline(always)]
    pub fn bind(&mut self, slot: Slot, contents: Cell, slab: &mut [Cell]) -> Option<()> {
        let (depth, owner) = (self.frames.len() as u32, &mut self.owners[slot]);
        let cell = &mut slab[slot];
        if *owner != depth {
            let saved = Saved { contents: *cell, slot: slot as u32, owner: *owner };
            push_in_room(&mut self.trail, saved)?;
            *owner = depth;
        }
        *cell = contents;
        Some(())
    }

    #[inline]
    pub fn is_slot(&self, position: usize) -> bool {
        position < self.owners.len()
    }

    /// Whether a position in the slab is a slot that the call in hand has not set.
    #[inline]
    pub fn is_foreign(&self, position: usize) -> bool {
        self.owners.get(position).is_some_and(|&owner| owner as usize != self.frames.len())
    }
}

/// The capacity of a stack never passes its limit, so one comparison checks both.
fn make_room<T>(stack: &mut Vec<T>, limit: usize) -> Option<()> {
    let length = stack.len();
    if length == stack.capacity() {
        stack.reserve_exact((length + 1).min(limit - length));
    }
    (length < limit).then_some(())
}

#[inline(always)]
fn push_in_room<T>(stack: &mut Vec<T>, item: T) -> Option<()> {
    if stack.len() == stack.capacity() {
        return None;
    }
    stack.push(item);
    Some(())
}
