//! The pending calls, and which of them has set each slot.

use super::cell::Cell;
use super::code::Slot;
use crate::base::limits;

/// The slots themselves are the first cells of the slab.
#[derive(Clone)]
pub struct Calls {
    frames: Stack<Frame>,
    /// For each slot, the depth of the call that set it.
    owners: Vec<u32>,
    /// What the slots held before the pending calls set them.
    trail: Stack<Saved>,
}

#[derive(Clone, Copy, Default)]
struct Frame {
    /// The slot that the call set as it began, if any. Most calls set no other, and need no trail.
    first: Saved,
    /// The step after the call.
    back: u32,
    /// The height of the trail when the call was made.
    trail: u32,
}

/// The parts of the cell lie apart, since a packed one is copied through memory.
#[derive(Clone, Copy, Default)]
struct Saved {
    bits: i64,
    tag: u32,
    slot: u32,
    owner: u32,
}

const NO_SLOT: u32 = u32::MAX;

/// It grows only when asked, so that one comparison checks both its room and its limit.
#[derive(Clone, Default)]
struct Stack<T> {
    room: Vec<T>,
    height: usize,
}

impl Calls {
    pub fn new(slots: usize) -> Self {
        const NOBODY: u32 = u32::MAX;
        Self { frames: Stack::default(), owners: vec![NOBODY; slots], trail: Stack::default() }
    }

    /// Makes room for one more call. `None` if too many are pending.
    pub fn prepare_call(&mut self) -> Option<()> {
        self.frames.make_room(limits::CALLS)
    }

    /// Makes room to set a slot. `None` if too many are set.
    pub fn prepare_slot(&mut self, slot: Slot) -> Option<()> {
        if self.is_foreign(slot) { self.trail.make_room(limits::CELLS / 2) } else { Some(()) }
    }

    /// Changes nothing if there is no room.
    #[inline(always)]
    pub fn enter(&mut self, back: usize) -> Option<()> {
        let frame = self.frames.grow()?;
        (frame.back, frame.trail, frame.first.slot) =
            (back as u32, self.trail.height as u32, NO_SLOT);
        Some(())
    }

    /// As [`Self::enter`], and then puts a value in a cell or [binds](Self::bind) a slot.
    #[inline(always)]
    pub fn enter_with(
        &mut self,
        back: usize,
        at: u16,
        value: Cell,
        slab: &mut [Cell],
    ) -> Option<()> {
        let (cell, depth) = (&mut slab[usize::from(at)], self.frames.height as u32 + 1);
        let frame = self.frames.grow()?;
        (frame.back, frame.trail) = (back as u32, self.trail.height as u32);
        match self.owners.get_mut(usize::from(at)) {
            Some(owner) => frame.first = Saved::taking(at.into(), cell, owner, depth),
            None => frame.first.slot = NO_SLOT,
        }
        *cell = value;
        Some(())
    }

    /// The step after the call in hand, if there is one.
    #[inline(always)]
    pub fn way_back(&self) -> Option<usize> {
        Some(self.frames.top()?.back as usize)
    }

    /// Ends the call in hand, if there is one, and returns the step after it.
    #[inline(always)]
    pub fn leave(&mut self, slab: &mut [Cell]) -> Option<usize> {
        let frame = self.frames.top()?;
        frame.first.restore(&mut self.owners, slab);
        while self.trail.height > frame.trail as usize {
            self.trail.top()?.restore(&mut self.owners, slab);
            self.trail.height -= 1;
        }
        let back = frame.back as usize;
        self.frames.height -= 1;
        Some(back)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.frames.room)
            + size_of_val(&*self.owners)
            + size_of_val(&*self.trail.room)
    }

    /// The step after each pending call, from the call in hand outwards.
    #[inline]
    pub fn returns(&self) -> impl ExactSizeIterator<Item = usize> {
        self.frames.room[..self.frames.height].iter().rev().map(|frame| frame.back as usize)
    }

    /// Sets a slot until the call in hand ends. Changes nothing if there is no room.
    #[inline(always)]
    pub fn bind(&mut self, slot: Slot, contents: Cell, slab: &mut [Cell]) -> Option<()> {
        let (depth, owner) = (self.frames.height as u32, self.owners.get_mut(slot)?);
        let cell = &mut slab[slot];
        if *owner != depth {
            let saved = self.trail.grow()?;
            *saved = Saved::taking(slot as u32, cell, owner, depth);
        }
        *cell = contents;
        Some(())
    }

    /// Whether a position in the slab is a slot that the call in hand has not set.
    #[inline]
    pub fn is_foreign(&self, position: usize) -> bool {
        self.owners.get(position).is_some_and(|&owner| owner as usize != self.frames.height)
    }
}

impl Saved {
    /// Hands a slot to the call at this depth.
    #[inline(always)]
    fn taking(slot: u32, cell: &Cell, owner: &mut u32, depth: u32) -> Self {
        Self { bits: cell.bits, tag: cell.tag, slot, owner: std::mem::replace(owner, depth) }
    }

    #[inline(always)]
    fn restore(&self, owners: &mut [u32], slab: &mut [Cell]) {
        if let Some(owner) = owners.get_mut(self.slot as usize) {
            *owner = self.owner;
            slab[self.slot as usize] = Cell { bits: self.bits, tag: self.tag };
        }
    }
}

impl<T: Clone + Default> Stack<T> {
    fn make_room(&mut self, limit: usize) -> Option<()> {
        if self.height == self.room.len() {
            let size = (2 * self.height + 1).min(limit);
            self.room.reserve_exact(size - self.height);
            self.room.resize(size, T::default());
        }
        (self.height < limit).then_some(())
    }

    /// The new top, with whatever it last held.
    #[inline(always)]
    fn grow(&mut self) -> Option<&mut T> {
        let top = self.room.get_mut(self.height)?;
        self.height += 1;
        Some(top)
    }

    #[inline(always)]
    fn top(&self) -> Option<&T> {
        self.room.get(self.height.wrapping_sub(1))
    }
}
