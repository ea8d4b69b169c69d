//! A parse tree, as one vector in which each node stands before its parts.

use std::ops::Range;
use std::rc::Rc;

pub(super) struct Entry<R> {
    pub rule: R,
    pub start: usize,
    pub end: usize,
    /// The index of the first entry that is no part of this one.
    pub past: usize,
}

struct Tree<'a, R> {
    text: &'a str,
    entries: Vec<Entry<R>>,
}

/// A match of a rule. It may end with spaces.
#[derive(Clone)]
pub struct Node<'a, R> {
    tree: Rc<Tree<'a, R>>,
    index: usize,
}

/// Nodes side by side.
pub struct Nodes<'a, R> {
    tree: Rc<Tree<'a, R>>,
    indices: Range<usize>,
}

impl<'a, R: Copy> Node<'a, R> {
    pub fn rule(&self) -> R {
        self.entry().rule
    }

    pub fn start(&self) -> usize {
        self.entry().start
    }

    pub fn end(&self) -> usize {
        self.entry().end
    }

    pub fn as_str(&self) -> &'a str {
        &self.tree.text[self.start()..self.end()]
    }

    pub fn into_children(self) -> Nodes<'a, R> {
        Nodes { indices: self.index + 1..self.entry().past, tree: self.tree }
    }

    fn entry(&self) -> &Entry<R> {
        &self.tree.entries[self.index]
    }
}

impl<'a, R> Nodes<'a, R> {
    pub(super) fn of(entries: Vec<Entry<R>>, text: &'a str) -> Self {
        Self { indices: 0..entries.len(), tree: Rc::new(Tree { text, entries }) }
    }

    /// Each node, then all that is below it.
    pub fn with_descendants(self) -> impl Iterator<Item = Node<'a, R>> {
        self.indices.map(move |index| Node { tree: Rc::clone(&self.tree), index })
    }
}

impl<'a, R> Iterator for Nodes<'a, R> {
    type Item = Node<'a, R>;

    fn next(&mut self) -> Option<Self::Item> {
        let index = self.indices.next()?;
        self.indices.start = self.tree.entries[index].past;
        Some(Node { tree: Rc::clone(&self.tree), index })
    }
}
