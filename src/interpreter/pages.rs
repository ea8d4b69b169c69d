//! The cells of a sequence that has no known extent.
//!
//! They are kept in pages, so that growth never needs room for a second copy of them all.

use rustc_hash::FxHashMap;

use super::cell::Cell;

/// Cells in a page.
const PAGE: u64 = 1 << 14;

/// What a cell far from the others costs, in ordinary cells.
const FAR_CELL_COST: usize = 8;

/// What a page costs before it holds anything.
const PAGE_COST: usize = 16;

/// A list may grow by this many entries past twice what it holds before they count as far.
const NEAR: usize = 64;

#[derive(Clone, Default)]
pub struct Pages {
    /// From page 0 on.
    near: Vec<Page>,
    far: FxHashMap<u64, Page>,
    /// How many of them hold a cell.
    filled: usize,
}

#[derive(Clone, Default)]
struct Page {
    /// From the first cell of the page on.
    near: Vec<Cell>,
    far: FxHashMap<u16, Cell>,
}

impl Pages {
    /// The room for a cell, if it is near the others.
    #[inline]
    pub fn near(&mut self, offset: u64) -> Option<&mut Cell> {
        let page = self.near.get_mut(usize::try_from(offset / PAGE).ok()?)?;
        page.near.get_mut((offset % PAGE) as usize)
    }

    pub fn load(&self, offset: u64) -> Option<Cell> {
        let (number, index) = (offset / PAGE, (offset % PAGE) as u16);
        let near = usize::try_from(number).ok().and_then(|number| self.near.get(number));
        let page = near.or_else(|| self.far.get(&number))?;
        page.near.get(usize::from(index)).or_else(|| page.far.get(&index))?.if_set()
    }

    /// Pays for any growth out of `room`, and stores nothing if that is too little.
    pub fn store(&mut self, offset: u64, cell: Cell, room: &mut usize) -> Option<()> {
        let page = self.page(offset / PAGE, room)?;
        let is_first = page.near.is_empty() && page.far.is_empty();
        page.store((offset % PAGE) as u16, cell, room)?;
        self.filled += usize::from(is_first);
        Some(())
    }

    fn page(&mut self, number: u64, room: &mut usize) -> Option<&mut Page> {
        if number >= (2 * self.filled + NEAR) as u64 {
            if !self.far.contains_key(&number) {
                *room = room.checked_sub(PAGE_COST)?;
            }
            return Some(self.far.entry(number).or_default());
        }
        for missing in self.near.len() as u64..=number {
            if !self.far.contains_key(&missing) {
                *room = room.checked_sub(PAGE_COST)?;
            }
            self.near.push(self.far.remove(&missing).unwrap_or_default());
        }
        self.near.get_mut(number as usize)
    }

    /// The offsets of the cells that are set, in no order.
    pub fn offsets(&self) -> impl Iterator<Item = u64> {
        let pages = (0..).zip(&self.near).chain(self.far.iter().map(|(&n, page)| (n, page)));
        pages.flat_map(|(number, page)| {
            let near =
                (0..).zip(&page.near).filter_map(|(index, cell)| cell.if_set().and(Some(index)));
            near.chain(page.far.keys().copied()).map(move |index| number * PAGE + u64::from(index))
        })
    }
}

impl Page {
    fn store(&mut self, index: u16, cell: Cell, room: &mut usize) -> Option<()> {
        let (at, length) = (usize::from(index), self.near.len());
        // A run of far cells becomes near once it is long enough to pay for the gap below it.
        if at >= 2 * (length + self.far.len()) + NEAR {
            if !self.far.contains_key(&index) {
                *room = room.checked_sub(FAR_CELL_COST)?;
            }
            self.far.insert(index, cell);
            return Some(());
        }
        if at >= length {
            self.lengthen(at + 1, room)?;
        }
        self.near[at] = cell;
        Some(())
    }

    /// Adds a quarter to spare, so a cell takes at most fifteen bytes, and reaches for the far cells.
    fn lengthen(&mut self, needed: usize, room: &mut usize) -> Option<()> {
        let length = (needed + needed / 4).max(4 * self.far.len()).min(PAGE as usize);
        let added = length - self.near.len();
        *room = room.checked_sub(added)?;
        self.near.reserve_exact(added);
        self.near.resize(length, Cell::UNSET);
        for (index, cell) in self.far.extract_if(|&index, _| usize::from(index) < length) {
            self.near[usize::from(index)] = cell;
            *room += FAR_CELL_COST;
        }
        self.far.shrink_to_fit();
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use proptest::prelude::*;

    use super::{Cell, PAGE, Pages};

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(32))]

        #[test]
        fn pages_hold_what_a_map_would(
            runs in prop::collection::vec(
                (prop_oneof![0..3 * PAGE, 0..90 * PAGE, 0..1u64 << 62], -70..70i64, 1..900i64),
                1..12,
            ),
        ) {
            let (mut pages, mut map, mut room) = (Pages::default(), BTreeMap::new(), usize::MAX / 2);
            for (first, step, count) in runs {
                for offset in (0..count).filter_map(|n| first.checked_add_signed(n * step)) {
                    prop_assert_eq!(pages.load(offset), map.get(&offset).copied());
                    let cell = Cell::whole(map.len() as i64);
                    pages.store(offset, cell, &mut room).unwrap();
                    map.insert(offset, cell);
                }
            }
            let mut offsets: Vec<_> = pages.offsets().collect();
            offsets.sort_unstable();
            let held = offsets.into_iter().map(|offset| (offset, pages.load(offset).unwrap()));
            prop_assert!(held.eq(map));
        }
    }

    #[test]
    fn cells_written_in_either_order_cost_little_more_than_their_number() {
        const COUNT: u64 = 8 * PAGE;
        let orders: [fn(u64) -> u64; 3] = [|n| n, |n| COUNT - 1 - n, |n| (1 << 40) + n];
        for order in orders {
            let (mut pages, mut room) = (Pages::default(), 2 * COUNT as usize);
            for n in 0..COUNT {
                pages.store(order(n), Cell::whole(1), &mut room).unwrap();
            }
            assert!(room as u64 > COUNT - COUNT / 100, "{room}");
        }
    }
}
