//! Which lines make up each subprogram, and which calls can recurse.
//!
//! The language has no brackets around a subprogram: any label can be called, and control may
//! pass from the text of one into another. So a *routine* is a connected part of the flow, with
//! calls left out, and may have several entries.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;

use crate::address::program::{
    Expr, Formula, FormulaKind, Item, Label, Name, Names, Outline, Target, arity,
};
use crate::base::graph::{FlowGraph, Node};

/// A routine, by one of its items.
pub type Routine = usize;

pub struct Routines<'a> {
    outline: &'a Outline<'a>,
    routine_of: Vec<Routine>,
    /// The labels that a computed call may reach, by the number of arguments.
    candidates: BTreeMap<usize, Vec<Label>>,
    /// The cycle of calls that each routine is in, then that of the computed calls of each arity.
    cycle_of: Vec<usize>,
    reached_plainly: Vec<bool>,
    /// Of the items, with calls left out.
    pub(super) graph: FlowGraph,
    /// The names that need not stand for themselves.
    variable: FxHashSet<Name>,
}

impl<'a> Routines<'a> {
    pub fn of(outline: &'a Outline<'a>) -> Self {
        let taken: Vec<_> = outline.program.taken_labels();
        let mut routines = Self {
            outline,
            routine_of: Vec::new(),
            candidates: BTreeMap::new(),
            cycle_of: Vec::new(),
            reached_plainly: Vec::new(),
            graph: FlowGraph::default(),
            variable: FxHashSet::default(),
        };
        let mut called = Vec::new();
        routines.calls(&mut |_, callee, arguments| called.push((callee.clone(), arguments)));
        for (_, arguments) in
            called.iter().filter(|(callee, _)| matches!(callee, Target::Computed(_)))
        {
            let fits = |label: &&Label| arity(routines.prologue(**label).1) == *arguments;
            if !routines.candidates.contains_key(arguments) {
                let fitting = taken.iter().filter(fits).copied().collect();
                routines.candidates.insert(*arguments, fitting);
            }
        }
        let named = called.iter().filter_map(|(callee, _)| match callee {
            Target::Label(label) => Some(label),
            Target::Computed(_) => None,
        });
        let entries: Vec<_> =
            named.chain(routines.candidates.values().flatten()).copied().collect();
        if !taken.is_empty() {
            routines.variable = outline.program.variable_names();
        }

        // A subprogram that nothing calls still has parameters.
        let binds = |&item: &usize| {
            matches!(outline.items[item], Item::Formula(Formula { kind: FormulaKind::Bind(_), .. }))
        };
        let marks = entries.iter().map(|&label| routines.position(label));
        let starts = marks.chain((0..outline.items.len()).filter(binds)).chain([0]);
        let edges = routines.edges(&taken);
        let graph = FlowGraph::from_edges(outline.computed() + 1, &edges);
        let reached = graph.reachable(starts.map(Node::new));
        let mut connected = UnionFind::new(graph.node_count());
        for &(from, to) in edges.iter().filter(|&&(from, _)| reached[from]) {
            connected.union(from, to);
        }
        routines.routine_of = connected.into_labeling();

        let past_prologue = |&label| {
            let (first, prologue) = routines.prologue(label);
            first + prologue.len()
        };
        let bodies = entries.iter().map(past_prologue).chain([0]);
        routines.reached_plainly = graph.reachable(bodies.map(Node::new));
        routines.graph = graph;
        routines.cycle_of = routines.cycles();
        routines
    }

    pub fn at(&self, item: usize) -> Routine {
        self.routine_of[item]
    }

    pub fn entered_by(&self, label: Label) -> Routine {
        self.at(self.position(label))
    }

    /// The first item of a label's prologue, and its formulas.
    pub fn prologue(&self, label: Label) -> (usize, &'a [Formula]) {
        self.outline.prologue(self.position(label))
    }

    /// The labels that computed calls may reach, by the number of arguments.
    pub fn candidates(&self) -> &BTreeMap<usize, Vec<Label>> {
        &self.candidates
    }

    /// Whether control can get to an item of a prologue in some other way than by a call.
    pub fn is_reached_plainly(&self, item: usize) -> bool {
        self.reached_plainly[item]
    }

    /// Whether a call at `item` may run the caller's routine again before it returns.
    pub fn may_reenter(&self, item: usize, callee: &Target, arguments: usize) -> bool {
        self.cycle_of[self.at(item)] == self.cycle_of[self.node(callee, arguments)]
    }

    /// Visits each call: its item, its callee and the number of its arguments.
    pub fn calls(&self, visit: &mut impl FnMut(usize, &'a Target, usize)) {
        for (index, item) in self.outline.items.iter().enumerate() {
            if let Item::Formula(formula) = item {
                formula.walk(&mut |formula| {
                    if let FormulaKind::Call { callee, arguments } = &formula.kind {
                        visit(index, callee, arguments.len());
                    }
                });
            }
        }
    }

    /// The item of a label that is called or taken.
    pub fn position(&self, label: Label) -> usize {
        self.outline.position(label).expect("a valid program has every label that it calls")
    }

    /// The edges between items, with calls left out.
    fn edges(&self, taken: &[Label]) -> Vec<(usize, usize)> {
        let (end, computed) = (self.outline.items.len(), self.outline.computed());
        let mut edges = self.outline.edges();
        // Running off the end ties no two routines together. Nor does a computed jump with no label
        // to go to, which is how a subprogram reports an error.
        let fails = |item| taken.is_empty() || self.only_fails(item);
        edges.retain(|&(item, next)| next != end && !(next == computed && fails(item)));
        edges.extend(taken.iter().map(|&label| (computed, self.position(label))));
        edges
    }

    /// Whether the one computed jump of an item ends `error_… ⇒ cell; 'cell`.
    fn only_fails(&self, item: usize) -> bool {
        let formula = |item: usize| match self.outline.items[item] {
            Item::Formula(formula) => Some(formula),
            Item::Mark(_) => None,
        };
        let Some(own) = formula(item) else { return false };
        let (send, jump) = match &own.kind {
            FormulaKind::Predicate { upper, lower, .. } => match (&upper[..], &lower[..]) {
                ([send, jump], []) => (Some(send), jump),
                _ => return false,
            },
            // A loop that ends between the two leads to the jump with any value in the cell.
            _ if item > self.outline.line_start(self.outline.line_of(item)) => {
                (formula(item - 1), own)
            }
            _ => return false,
        };
        let Some((value, address)) = send.and_then(Formula::as_send) else { return false };
        let is_error = value.as_name().is_some_and(|name| {
            self.outline.program.names[name].starts_with(Names::ERROR_PREFIX)
                && self.outline.position(Label::Name(name)).is_none()
                && !self.variable.contains(&name)
        });
        let through = |cell| FormulaKind::Jump(Target::Computed(Expr::cell(cell, jump.span)));
        is_error && address.as_name().is_some_and(|cell| jump.kind == through(cell))
    }

    /// The node of the call graph that a call goes to.
    fn node(&self, callee: &Target, arguments: usize) -> usize {
        match callee {
            Target::Label(label) => self.entered_by(*label),
            Target::Computed(_) => self.computed_node(arguments),
        }
    }

    fn computed_node(&self, arguments: usize) -> usize {
        self.routine_of.len() + self.candidates.range(..arguments).count()
    }

    fn cycles(&self) -> Vec<usize> {
        let mut edges = Vec::new();
        self.calls(&mut |item, callee, arguments| {
            edges.push((self.at(item), self.node(callee, arguments)));
        });
        for (&arguments, labels) in &self.candidates {
            let computed = self.computed_node(arguments);
            edges.extend(labels.iter().map(|&label| (computed, self.entered_by(label))));
        }
        let count = self.routine_of.len() + self.candidates.len();
        FlowGraph::from_edges(count, &edges).strong_components()
    }
}
