//! A list for each of many things, all in one vector.

use std::ops::Index;

use super::ids::Id;

#[derive(Debug)]
pub struct Lists<T> {
    /// Where each list starts, and where the last ends.
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Lists<T> {
    /// Puts each item at the end of the list with its index, which is below `count`.
    pub fn of(count: usize, pairs: impl IntoIterator<Item = (impl Id, T)>) -> Self {
        let pairs: Vec<_> =
            pairs.into_iter().map(|(list, item)| (list.index() as u32, item)).collect();
        let mut starts = vec![0; count + 1];
        for &(list, _) in &pairs {
            starts[list as usize] += 1;
        }
        for list in 0..count {
            starts[list + 1] += starts[list];
        }
        // Each list fills from its end, which so becomes its start.
        let mut items: Vec<_> = pairs.iter().map(|&(_, item)| item).collect();
        for &(list, item) in pairs.iter().rev() {
            starts[list as usize] -= 1;
            items[starts[list as usize] as usize] = item;
        }
        Self { starts, items }
    }
}

impl<T, I: Id> Index<I> for Lists<T> {
    type Output = [T];

    /// Past the count, every list is empty.
    fn index(&self, list: I) -> &[T] {
        let list = list.index();
        let Some(&end) = self.starts.get(list + 1) else { return &[] };
        &self.items[self.starts[list] as usize..end as usize]
    }
}
