//! Loads and stores, by `COMPONENT` and `INDEX`, and the checks that keep them in their arrays.

use super::Operation::{self, Component, ILess, IMin, INLess, Index};
use super::values::Typed;
use super::{Id, Selector, Tree};
use crate::address::program::Place;
use crate::languages::simpoliz::generate::memory::STRIDE;
use crate::passes::code::Reason;
use crate::passes::code::Representation::Whole;
use crate::passes::code::steps::Term;

impl Selector<'_> {
    /// The array of a cell, and its index there.
    pub fn locate(&self, place: Place) -> Option<(usize, i64)> {
        let sequence = self.analysis.storage.index(place.sequence)?.index();
        Some((sequence, place.offset.saturating_sub(self.memory.arrays[sequence].first) as i64))
    }

    /// `operation` is `INDEX` or `COMPONENT`.
    pub fn element(&self, place: Place, operation: Operation) -> Tree {
        let (sequence, index) = self.locate(place).expect("a step's cells have a sequence");
        Tree::Address(Id::Sequence(sequence)).with(operation, Tree::Whole(index))
    }

    pub fn store_at(&mut self, place: Place, value: Tree) {
        self.draft.push(Operation::Assign, [self.element(place, Index), value]);
        if let Some((sequence, index)) = self.locate(place) {
            self.raise_high_water(sequence, Tree::Whole(index), false);
        }
    }

    pub fn load(&mut self, address: Term) -> Typed {
        let homes = self.facts.homes(address);
        let representation =
            homes.first().map_or(Whole, |&home| self.facts.representation_in(home));
        let tree = self.stroke(address, Component).unwrap_or(Tree::Whole(0));
        Typed::new(tree, representation, self.facts.contents(homes))
    }

    pub fn store(&mut self, value: Term, address: Term) {
        let (value, home) = (self.typed(value), self.facts.homes(address).first().copied());
        let value = self.keep(value, home.map_or(Whole, |home| self.facts.representation_in(home)));
        if let Some(address) = self.stroke(address, Index) {
            self.draft.push(Operation::Assign, [address, value]);
        }
    }

    /// `COMPONENT` for a load and `INDEX` for a store, unless no cell can be there.
    fn stroke(&mut self, address: Term, operation: Operation) -> Option<Tree> {
        let homes = self.facts.homes(address).into_iter();
        let sequences: Vec<_> =
            homes.filter_map(|home| Some(self.analysis.storage.index(home)?.index())).collect();
        let address = self.typed(address);
        if address.kinds.bases().iter().any(|name| name.device().is_some()) {
            let message = "SIMPOLIZ cannot reach a device through a computed address";
            self.refuse(message, "name the device in the formula that uses it");
        }
        let (pointer, is_shared) = (self.whole(&address), sequences.len() > 1);
        let index =
            |sequence| pointer.clone().with(IMin, Tree::Whole(self.memory.origin(sequence)));
        let indices: Vec<_> =
            sequences.iter().map(|&sequence| (sequence, index(sequence))).collect();
        for (sequence, index) in &indices {
            self.check_bounds(*sequence, index, is_shared);
            if operation == Index {
                self.raise_high_water(*sequence, index.clone(), is_shared);
            }
        }
        let Some((mut sequence, mut index)) = indices.into_iter().next() else {
            self.fail(Reason::NoSuchCell);
            return None;
        };
        if is_shared {
            sequence = self.memory.arrays.iter().position(|array| array.is_shared)?;
            index = self.location(pointer);
        } else if self.memory.arrays[sequence].length == 1 {
            index = Tree::Whole(0);
        }
        Some(Tree::Address(Id::Sequence(sequence)).with(operation, index))
    }

    /// The distance from the first of the shared arrays: an address without its tag.
    fn location(&self, pointer: Tree) -> Tree {
        if !self.is_wide {
            return pointer.with(IMin, Tree::Whole(self.memory.base));
        }
        let tag =
            pointer.clone().with(Operation::IDiv, Tree::Whole(STRIDE)).then(Operation::Entier);
        pointer.with(IMin, tag.with(Operation::IMul, Tree::Whole(STRIDE)))
    }

    /// Checks the ends that the interpreter does not have.
    fn check_bounds(&mut self, sequence: usize, index: &Tree, may_be_elsewhere: bool) {
        let array = &self.memory.arrays[sequence];
        if !array.is_open {
            return;
        }
        let mut fits = index.clone().with(ILess, Tree::Whole(array.length as i64));
        if may_be_elsewhere && !self.is_wide {
            self.refuse("one stroke reaches a growing sequence and another", "");
        } else if may_be_elsewhere {
            let is_later = index.clone().with(INLess, Tree::Whole(STRIDE / 2));
            fits = fits.with(Operation::Or, is_later);
        } else if array.first > 0 {
            fits = fits.with(Operation::And, index.clone().with(INLess, Tree::Whole(0)));
        }
        let exhausted = |name| Reason::Exhausted(self.steps.mapping.symbols.names[name].to_owned());
        self.require(fits, array.home.map_or(Reason::ConcreteAddress, exhausted));
    }

    fn raise_high_water(&mut self, sequence: usize, index: Tree, may_be_elsewhere: bool) {
        let Some(&mark) = self.high_water.get(&sequence) else { return };
        let mut is_higher = index.clone().with(Operation::IMore, Tree::Value(mark));
        if may_be_elsewhere {
            let length = Tree::Whole(self.memory.arrays[sequence].length as i64);
            is_higher = is_higher.with(Operation::And, index.clone().with(ILess, length));
        }
        let past = self.draft.label("below");
        self.draft.jump_unless(is_higher, past);
        self.draft.assign(mark, index);
        self.draft.mark(past);
    }
}
