//! A simple process: a binary tree of operations (Pawlak, chapter I).
//!
//! The nodes lie in one list, each after its arguments, so no walk recurses and depth costs nothing.

use std::fmt;

use super::{Datum, Operator, Order, Value};
use crate::base::diagnostics::{Diagnostic, Span};

pub type NodeId = usize;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    Datum(Datum),
    Operation { operator: Operator, left: NodeId, right: NodeId },
}

impl fmt::Display for Node {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Datum(datum) => datum.fmt(formatter),
            Self::Operation { operator, .. } => operator.fmt(formatter),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Tree {
    nodes: Vec<(Node, Span)>,
}

/// Takes nodes from the leaves up. Each but the last must become an argument exactly once.
#[derive(Default)]
pub struct TreeBuilder {
    nodes: Vec<(Node, Span)>,
}

impl TreeBuilder {
    pub fn with_capacity(nodes: usize) -> Self {
        Self { nodes: Vec::with_capacity(nodes) }
    }

    pub fn datum(&mut self, datum: Datum, span: Span) -> NodeId {
        self.nodes.push((Node::Datum(datum), span));
        self.nodes.len() - 1
    }

    pub fn operation(
        &mut self,
        operator: Operator,
        left: NodeId,
        right: NodeId,
        span: Span,
    ) -> NodeId {
        self.nodes.push((Node::Operation { operator, left, right }, span));
        self.nodes.len() - 1
    }

    /// J2 names an operation only where its result is used.
    pub(super) fn name_operation(&mut self, id: NodeId, name: Operator, at: Span) {
        if let (Node::Operation { operator, .. }, span) = &mut self.nodes[id] {
            (*operator, *span) = (name, at);
        }
    }

    pub fn finish(self) -> Tree {
        Tree { nodes: self.nodes }
    }
}

impl Tree {
    pub fn root(&self) -> NodeId {
        self.nodes.len() - 1
    }

    /// The number of objects: data and results.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    pub fn operation_count(&self) -> usize {
        self.nodes.len() / 2
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id].0
    }

    pub fn span(&self, id: NodeId) -> Span {
        self.nodes[id].1
    }

    /// The left and the right argument of an operation.
    pub fn arguments(&self, id: NodeId) -> Option<[NodeId; 2]> {
        match *self.node(id) {
            Node::Operation { left, right, .. } => Some([left, right]),
            Node::Datum(_) => None,
        }
    }

    pub fn operator(&self, id: NodeId) -> Option<Operator> {
        match *self.node(id) {
            Node::Operation { operator, .. } => Some(operator),
            Node::Datum(_) => None,
        }
    }

    pub fn datum(&self, id: NodeId) -> Option<&Datum> {
        match self.node(id) {
            Node::Datum(datum) => Some(datum),
            Node::Operation { .. } => None,
        }
    }

    /// The data, in the order of their ids.
    pub fn leaves(&self) -> impl Iterator<Item = (NodeId, &Datum)> {
        (0..self.size()).filter_map(|id| Some((id, self.datum(id)?)))
    }

    pub fn set_datum(&mut self, leaf: NodeId, datum: Datum) {
        self.nodes[leaf].0 = Node::Datum(datum);
    }

    pub fn parents(&self) -> Vec<Option<NodeId>> {
        let mut parents = vec![None; self.size()];
        for id in 0..self.size() {
            for argument in self.arguments(id).into_iter().flatten() {
                parents[argument] = Some(id);
            }
        }
        parents
    }

    pub fn prefix(&self) -> Vec<NodeId> {
        self.downward(|_| false)
    }

    pub fn postfix(&self) -> Vec<NodeId> {
        let mut nodes = self.downward(|_| true);
        nodes.reverse();
        nodes
    }

    /// Every node before its subtrees, of which the left comes first unless `right_first`.
    pub(super) fn downward(&self, right_first: impl Fn([NodeId; 2]) -> bool) -> Vec<NodeId> {
        let (mut nodes, mut waiting) = (Vec::with_capacity(self.size()), vec![self.root()]);
        while let Some(id) = waiting.pop() {
            nodes.push(id);
            if let Some([left, right]) = self.arguments(id) {
                waiting.extend(if right_first([left, right]) {
                    [left, right]
                } else {
                    [right, left]
                });
            }
        }
        nodes
    }

    fn by_levels(&self, right_first: bool) -> Vec<NodeId> {
        let (mut nodes, mut next) = (Vec::with_capacity(self.size()), 0);
        nodes.push(self.root());
        while let Some(&id) = nodes.get(next) {
            if let Some([left, right]) = self.arguments(id) {
                nodes.extend(if right_first { [right, left] } else { [left, right] });
            }
            next += 1;
        }
        nodes
    }

    /// The operations as they are executed: from the highest number down to 1.
    pub fn schedule(&self, order: Order) -> Vec<NodeId> {
        let mut nodes = match order {
            Order::P | Order::DualP => self.by_levels(!order.is_dual()),
            Order::W | Order::DualW => self.downward(|_| order.is_dual()),
        };
        nodes.retain(|&id| self.operator(id).is_some());
        nodes.reverse();
        nodes
    }

    /// The number of each operation, from 1 at the root. Data have 0.
    pub fn numbers(&self, order: Order) -> Vec<usize> {
        let mut numbers = vec![0; self.size()];
        for (index, id) in self.schedule(order).into_iter().rev().enumerate() {
            numbers[id] = index + 1;
        }
        numbers
    }

    /// This tree with another in place of a leaf (chapter III §3).
    pub fn graft(&self, leaf: NodeId, scion: &Self) -> Self {
        let mut builder = TreeBuilder { nodes: scion.nodes.clone() };
        let mut moved = Vec::with_capacity(self.size());
        for (id, (node, span)) in self.nodes.iter().enumerate() {
            moved.push(match *node {
                _ if id == leaf => scion.root(),
                Node::Datum(ref datum) => builder.datum(datum.clone(), *span),
                Node::Operation { operator, left, right } => {
                    builder.operation(operator, moved[left], moved[right], *span)
                }
            });
        }
        builder.finish()
    }

    /// The value of every node, with no machine.
    pub fn values(
        &self,
        mut fetch: impl FnMut(NodeId, &Datum) -> Result<Value, Diagnostic>,
    ) -> Result<Vec<Value>, Diagnostic> {
        let mut values: Vec<Value> = Vec::with_capacity(self.size());
        for (id, (node, span)) in self.nodes.iter().enumerate() {
            values.push(match node {
                Node::Datum(datum) => fetch(id, datum)?,
                Node::Operation { operator, left, right } => {
                    operator.apply(&values[*left], &values[*right], *span)?
                }
            });
        }
        Ok(values)
    }
}
