//! Sets and maps for the keys that a long program has many of.
//!
//! Names are numbered in the order of the text, so a walk over the lines runs along these tables,
//! where it would leap about in a hash table that has outgrown the cache.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::{Label, Name};

#[derive(Clone, Default)]
pub struct NameSet(FixedBitSet);

impl NameSet {
    pub fn contains(&self, name: &Name) -> bool {
        self.0.contains(name.index())
    }

    pub fn remove(&mut self, name: &Name) {
        if self.contains(name) {
            self.0.remove(name.index());
        }
    }

    pub fn retain(&mut self, keep: impl FnMut(&Name) -> bool) {
        *self = self.iter().filter(keep).collect();
    }

    /// In the order of their indices.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Name> {
        self.0.ones().map(|index| Name(index as u32))
    }
}

impl FromIterator<Name> for NameSet {
    fn from_iter<I: IntoIterator<Item = Name>>(names: I) -> Self {
        let mut bits = FixedBitSet::new();
        for name in names {
            if name.index() >= bits.len() {
                bits.grow((name.index() + 1).next_power_of_two());
            }
            bits.insert(name.index());
        }
        Self(bits)
    }
}

pub struct LabelMap<T> {
    named: Vec<Option<T>>,
    numbered: FxHashMap<i64, Option<T>>,
}

impl<T> Default for LabelMap<T> {
    fn default() -> Self {
        Self { named: Vec::new(), numbered: FxHashMap::default() }
    }
}

impl<T> LabelMap<T> {
    pub fn get(&self, label: Label) -> Option<&T> {
        match label {
            Label::Name(name) => self.named.get(name.index())?.as_ref(),
            Label::Number(number) => self.numbered.get(&number)?.as_ref(),
        }
    }

    /// The place of a label's value, which is `None` at first.
    pub fn slot(&mut self, label: Label) -> &mut Option<T> {
        match label {
            Label::Name(name) => {
                self.named.resize_with(self.named.len().max(name.index() + 1), || None);
                &mut self.named[name.index()]
            }
            Label::Number(number) => self.numbered.entry(number).or_default(),
        }
    }
}
