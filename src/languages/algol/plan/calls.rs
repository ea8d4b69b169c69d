//! What may run again before it has ended, and what a jump may leave.
//!
//! The graph has a node for each symbol and each actual parameter. An edge says that running the
//! one may run the other: so a parameter that is called by name leads to its actuals.

use super::super::bindings::Bindings;
use super::super::symbols::{Context, Id, Role, Symbol, Table, Usage, version_of};
use crate::base::diagnostics::Span;
use crate::base::graph::{FlowGraph, Node};

pub struct Calls {
    symbols: usize,
    is_recursive: Vec<bool>,
    may_jump_out: Vec<bool>,
    /// For each symbol: whether it is a switch whose jumps can be written where it is used.
    pub is_plain_switch: Vec<bool>,
    /// For each symbol: whether it is a label that is reached by leaving calls, or is passed on.
    pub is_remote: Vec<bool>,
    /// The labels that something other than a plain go to mentions, in the order of the text.
    pub indirect_labels: Vec<Span>,
    /// Whether any procedure can recurse.
    pub has_frames: bool,
}

impl Calls {
    pub fn of(table: &Table, bindings: &Bindings) -> Self {
        let is_plain_switch: Vec<_> = table.symbols.iter().map(|s| is_plain(s, table)).collect();
        let is_remote = table.symbols.iter().map(|symbol| {
            let is_near = |context| match context {
                Context::Body(body) => body == symbol.owner || is_plain_switch[body],
                Context::Actual(_) => false,
            };
            symbol.is_label() && !symbol.mentions.iter().all(|mention| is_near(mention.context))
        });
        let (symbols, nodes) = (table.symbols.len(), table.symbols.len() + table.actuals.len());
        let mut calls = Self {
            symbols,
            is_recursive: vec![false; nodes],
            may_jump_out: Vec::new(),
            is_remote: is_remote.collect(),
            is_plain_switch,
            indirect_labels: indirect_labels(table),
            has_frames: false,
        };
        let edges = calls.edges(table, bindings);
        let backwards: Vec<_> = edges.iter().map(|&(from, to)| (to, from)).collect();
        let callers = FlowGraph::from_edges(nodes, &backwards);
        let components = callers.strong_components();
        for (from, to) in edges {
            calls.is_recursive[from] |= components[from] == components[to];
        }
        calls.has_frames = table.ids().any(|id| table[id].is_procedure() && calls.is_recursive[id]);
        calls.may_jump_out = callers.reachable(calls.jumping_out(table));
        calls
    }

    pub fn is_recursive(&self, context: Context) -> bool {
        self.is_recursive[self.node(context)]
    }

    /// Whether a call of a symbol may end in a jump that is still to be made.
    pub fn may_jump_out(&self, symbol: Id) -> bool {
        self.may_jump_out[symbol]
    }

    fn node(&self, context: Context) -> usize {
        match context {
            Context::Body(symbol) => symbol,
            Context::Actual(actual) => self.symbols + actual,
        }
    }

    fn edges(&self, table: &Table, bindings: &Bindings) -> Vec<(usize, usize)> {
        let mut edges = Vec::new();
        let mut edge = |from, to| edges.push((self.node(from), self.node(to)));
        for (id, symbol) in table.symbols.iter().enumerate() {
            symbol.mentions.iter().for_each(|mention| edge(mention.context, Context::Body(id)));
            for &actual in bindings.actuals[id].iter().filter(|_| symbol.is_by_name()) {
                edge(Context::Body(id), Context::Actual(actual));
            }
        }
        for site in &table.sites {
            let callees =
                bindings.callees[site.callee].iter().map(|&each| version_of(each, site.version));
            // A parameter leads to the version that is passed, and not to another.
            if site.version > 0 {
                callees.clone().for_each(|callee| edge(site.context, Context::Body(callee)));
            }
            for index in 0..site.arguments.len() {
                let evaluates = |callee: Id| match &table[callee].role {
                    Role::Procedure { formals, .. } => {
                        formals.clone().nth(index).is_some_and(|id| !table[id].is_by_name())
                    }
                    _ => true,
                };
                if callees.clone().any(evaluates) {
                    edge(site.context, Context::Actual(site.first_actual + index));
                }
            }
        }
        edges
    }

    /// The procedures with a go to that may not be their own affair.
    fn jumping_out(&self, table: &Table) -> Vec<Node> {
        let mut bodies = Vec::new();
        for (id, symbol) in table.symbols.iter().enumerate() {
            for mention in &symbol.mentions {
                let is_direct = symbol.is_label() || self.is_plain_switch[id];
                let is_near = is_direct && mention.body == symbol.owner;
                let is_goto = matches!(mention.usage, Usage::Designated)
                    && !matches!(table[mention.body].role, Role::Switch(_));
                if is_goto && !is_near {
                    bodies.push(Node::new(mention.body));
                }
            }
        }
        bodies
    }
}

fn indirect_labels(table: &Table) -> Vec<Span> {
    let labels = table.symbols.iter().filter(|symbol| symbol.is_label());
    let is_indirect = |label: &&Symbol| {
        label.mentions.iter().any(|mention| mention.context != Context::Body(label.owner))
    };
    let mut spans: Vec<_> = labels.filter(is_indirect).map(|label| label.span).collect();
    spans.sort_unstable();
    spans
}

/// Whether a switch lists only labels of its own procedure, and only that procedure's jumps use it.
fn is_plain(symbol: &Symbol, table: &Table) -> bool {
    let Role::Switch(list) = symbol.role else { return false };
    const MOST_COPIED: usize = 1000;
    let is_near = |label: Id| table[label].owner == symbol.owner;
    list.len() * symbol.mentions.len().saturating_sub(1) <= MOST_COPIED
        && list.iter().all(|entry| table.label_of(entry).is_some_and(is_near))
        && symbol.mentions.iter().all(|mention| mention.context == Context::Body(symbol.owner))
}
