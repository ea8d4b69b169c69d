//! Joins steps of one operation each into trees that fit the stack.

use rustc_hash::FxHashMap;

use super::tree::{Draft, Id, Statement, Tree};
use crate::base::diagnostics::Span;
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
    let mut mentions: FxHashMap<Id, Mentions> = FxHashMap::default();
    for statement in &statements {
        let Statement::Do(tree, _) = statement else { continue };
        tree.walk(&mut |node| match *node {
            Tree::Address(id) => mentions.entry(id).or_default().writes += 1,
            Tree::Value(id) => mentions.entry(id).or_default().reads += 1,
            _ => {}
        });
    }
    for kept in &draft.kept {
        mentions.remove(kept);
    }
    let mut folder = Folder { draft, mentions, waiting: Vec::new() };
    for statement in statements {
        match statement {
            Statement::Do(tree, span) => folder.add(tree, span),
            Statement::Mark(label) => {
                folder.release(|_| true);
                folder.draft.mark(label);
            }
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Mentions {
    writes: usize,
    reads: usize,
}

/// An assignment that is put off. Nothing has changed what its value reads.
struct Waiting {
    to: Id,
    value: Tree,
    reads_left: usize,
    span: Span,
}

struct Folder<'a> {
    draft: &'a mut Draft,
    mentions: FxHashMap<Id, Mentions>,
    waiting: Vec<Waiting>,
}

impl Folder<'_> {
    fn add(&mut self, tree: Tree, span: Span) {
        let Tree::Apply(operation, mut operands) = self.take_in(tree) else { return };
        match (operation, &operands[..]) {
            (Operation::Assign, &[Tree::Address(to @ Id::Variable(variable)), ref value]) => {
                let cells = std::mem::take(&mut self.draft.variables);
                let reads_cell = |node: &Tree| matches!(*node, Tree::Value(Id::Variable(other)) if cells[other] == cells[variable]);
                self.release(|value| value.any(&reads_cell));
                self.draft.variables = cells;
                // A copy costs nothing to repeat.
                let Mentions { writes, reads } =
                    self.mentions.get(&to).copied().unwrap_or_default();
                let is_cheap = reads == 1 || reads > 1 && value.operands().is_empty();
                if writes == 1 && is_cheap && self.waiting.len() < MOST_WAITING {
                    let value = operands.swap_remove(1);
                    return self.waiting.push(Waiting { to, value, reads_left: reads, span });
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
        for mut waiting in std::mem::take(&mut self.waiting) {
            let read = Tree::Value(waiting.to);
            if !tree.any(&|node| *node == read) {
                self.waiting.push(waiting);
                continue;
            }
            let (mut reads, mut nodes) = (0, 0);
            let joined = tree.clone().map_leaves(&mut |leaf| {
                reads += usize::from(leaf == read);
                if leaf == read { waiting.value.clone() } else { leaf }
            });
            joined.walk(&mut |_| nodes += 1);
            if joined.depth() > STACK || nodes > MOST_NODES {
                waiting.write(self.draft);
                continue;
            }
            tree = joined;
            waiting.reads_left -= reads;
            self.waiting.extend((waiting.reads_left > 0).then_some(waiting));
        }
        tree
    }

    fn release(&mut self, is_due: impl Fn(&Tree) -> bool) {
        for waiting in self.waiting.extract_if(.., |waiting| is_due(&waiting.value)) {
            waiting.write(self.draft);
        }
    }
}

impl Waiting {
    fn write(self, draft: &mut Draft) {
        draft.span = self.span;
        draft.assign(self.to, self.value);
    }
}

fn reads_memory(node: &Tree) -> bool {
    matches!(
        node,
        Tree::Apply(Operation::Component, _) | Tree::Value(Id::Sequence(_) | Id::Linked(_))
    )
}
