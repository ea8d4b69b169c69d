//! Joins steps of one operation each into trees that fit the stack.

use rustc_hash::FxHashMap;

use super::tree::{Draft, Id, Statement, Tree};
use crate::diagnostics::Span;
use crate::languages::simpoliz::operation::Operation;

/// The values that the historical stack holds.
pub const STACK: usize = 6;

/// These bound the recursion over a tree, and the search for clashes.
const MOST_NODES: usize = 400;
const MOST_WAITING: usize = 32;

/// Computes each value that is used once at its use, unless something between may change it.
///
/// A value that would take a seventh place on the stack there stays in its cell: that is the spill.
pub fn fold(draft: &mut Draft) {
    let statements = std::mem::take(&mut draft.statements);
    let mut mentions: FxHashMap<Id, [usize; 2]> = FxHashMap::default();
    for statement in &statements {
        let Statement::Do(tree, _) = statement else { continue };
        tree.walk(&mut |node| match *node {
            Tree::Address(id) => mentions.entry(id).or_default()[0] += 1,
            Tree::Value(id) => mentions.entry(id).or_default()[1] += 1,
            _ => {}
        });
    }
    for kept in &draft.kept {
        mentions.remove(kept);
    }
    let mut folder = Folder { draft, waiting: Vec::new() };
    for statement in statements {
        match statement {
            Statement::Do(tree, span) => {
                folder.add(tree, span, |id| mentions.get(&id) == Some(&[1, 1]))
            }
            Statement::Mark(label) => {
                folder.release(|_| true);
                folder.draft.mark(label);
            }
        }
    }
}

struct Folder<'a> {
    draft: &'a mut Draft,
    /// Assignments that are put off. Nothing has changed what their values read.
    waiting: Vec<(Id, Tree, Span)>,
}

impl Folder<'_> {
    fn add(&mut self, tree: Tree, span: Span, is_used_once: impl Fn(Id) -> bool) {
        let Tree::Apply(operation, mut operands) = self.take_in(tree) else { return };
        match (operation, &operands[..]) {
            (Operation::Assign, &[Tree::Address(to @ Id::Variable(variable)), _]) => {
                let cells = std::mem::take(&mut self.draft.variables);
                let reads_cell = |node: &Tree| {
                    matches!(*node,
                    Tree::Value(Id::Variable(other)) if cells[other] == cells[variable])
                };
                self.release(|value| value.any(&reads_cell));
                self.draft.variables = cells;
                if is_used_once(to) && self.waiting.len() < MOST_WAITING {
                    return self.waiting.push((to, operands.swap_remove(1), span));
                }
            }
            (Operation::Assign, _) => self.release(|value| value.any(&reads_memory)),
            (Operation::Else, [_, Tree::Address(Id::Failure(_))]) => {}
            _ => self.release(|_| true),
        }
        self.draft.span = span;
        self.draft.push(operation, operands);
    }

    /// Puts into a statement the waiting values that it reads, as far as they fit.
    fn take_in(&mut self, mut tree: Tree) -> Tree {
        for (variable, value, span) in std::mem::take(&mut self.waiting) {
            let read = Tree::Value(variable);
            if !tree.any(&|node| *node == read) {
                self.waiting.push((variable, value, span));
                continue;
            }
            let mut put = |leaf| if leaf == read { value.clone() } else { leaf };
            let (joined, mut nodes) = (tree.clone().map_leaves(&mut put), 0);
            joined.walk(&mut |_| nodes += 1);
            if joined.depth() <= STACK && nodes <= MOST_NODES {
                tree = joined;
            } else {
                self.draft.span = span;
                self.draft.assign(variable, value);
            }
        }
        tree
    }

    fn release(&mut self, is_due: impl Fn(&Tree) -> bool) {
        for (variable, value, span) in self.waiting.extract_if(.., |(_, value, _)| is_due(value)) {
            self.draft.span = span;
            self.draft.assign(variable, value);
        }
    }
}

fn reads_memory(node: &Tree) -> bool {
    matches!(
        node,
        Tree::Apply(Operation::Component, _) | Tree::Value(Id::Sequence(_) | Id::Linked(_))
    )
}
