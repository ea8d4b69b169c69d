//! Which lines make up each subprogram, and which calls can recurse.
//!
//! The language has no brackets around a subprogram: any label can be called, and control may
//! pass from the text of one into another. So a *routine* is a connected part of the flow, with
//! calls left out, and may have several entries.

use std::collections::BTreeMap;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;

use crate::address::program::{
    Expr, Formula, FormulaKind, Item, Label, Name, Names, Outline, Successor, Target, arity,
};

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
    /// The items at which a routine may be entered.
    starts: Vec<usize>,
    /// The items that a computed jump may reach.
    taken: Vec<usize>,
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
            starts: Vec::new(),
            taken: Vec::new(),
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
        routines.taken = taken.iter().map(|&label| routines.position(label)).collect();
        if !taken.is_empty() {
            routines.variable = outline.program.variable_names();
        }

        // A subprogram that nothing calls still has parameters.
        let binds = |&item: &usize| {
            matches!(outline.items[item], Item::Formula(Formula { kind: FormulaKind::Bind(_), .. }))
        };
        let marks = entries.iter().map(|&label| routines.position(label));
        routines.starts = marks.chain((0..outline.items.len()).filter(binds)).collect();
        let mut connected = UnionFind::new(outline.items.len() + 2);
        routines.explore(routines.starts.clone(), &mut |from, to| _ = connected.union(from, to));
        routines.routine_of = connected.into_labeling();

        let past_prologue = |&label| {
            let (first, prologue) = routines.prologue(label);
            first + prologue.len()
        };
        let bodies = entries.iter().map(past_prologue).collect();
        routines.reached_plainly = routines.explore(bodies, &mut |_, _| {});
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

    /// Each way from an item to another. Computed jumps pass through the second item past the last.
    pub fn ways(&self) -> Vec<(usize, usize)> {
        let mut ways = Vec::new();
        self.explore(self.starts.clone(), &mut |from, to| ways.push((from, to)));
        ways
    }

    /// The item of a label that is called or taken.
    pub fn position(&self, label: Label) -> usize {
        self.outline.position(label).expect("a valid program has every label that it calls")
    }

    /// Follows the flow from the start and from `pending`, and tells which items it reaches.
    fn explore(&self, mut pending: Vec<usize>, edge: &mut impl FnMut(usize, usize)) -> Vec<bool> {
        let end = self.outline.items.len();
        let any_label = end + 1;
        let mut reached = vec![false; end + 2];
        pending.push(0);
        while let Some(item) = pending.pop() {
            if item == end || std::mem::replace(&mut reached[item], true) {
                continue;
            }
            // Running off the end stops the program, and ties no two routines together.
            let mut follow = |next| {
                if next != end {
                    edge(item, next);
                    pending.push(next);
                }
            };
            if item == any_label {
                self.taken.iter().copied().for_each(follow);
            } else {
                self.outline.successors(item, &mut |successor| match successor {
                    Successor::Item(next) => follow(next),
                    // With no label to go to, it is how a subprogram reports an error.
                    Successor::Computed if self.taken.is_empty() || self.only_fails(item) => {}
                    Successor::Computed => follow(any_label),
                });
            }
        }
        reached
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
        let mut graph = DiGraph::<(), ()>::new();
        (0..self.routine_of.len() + self.candidates.len()).for_each(|_| _ = graph.add_node(()));
        let mut edge = |from, to| _ = graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
        self.calls(&mut |item, callee, arguments| {
            edge(self.at(item), self.node(callee, arguments))
        });
        for (&arguments, labels) in &self.candidates {
            labels
                .iter()
                .for_each(|&label| edge(self.computed_node(arguments), self.entered_by(label)));
        }
        let mut cycle_of = vec![0; graph.node_count()];
        for (cycle, nodes) in kosaraju_scc(&graph).into_iter().enumerate() {
            nodes.into_iter().for_each(|node| cycle_of[node.index()] = cycle);
        }
        cycle_of
    }
}
