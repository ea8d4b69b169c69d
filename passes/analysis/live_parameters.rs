//! Which `→` parameters may still be read at each call, and from each entry on.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Routine, Routines};
use crate::address::program::{FormulaKind, Item, Label, Name, Outline};
use crate::base::graph::{Node, Uses, live_ranges};

/// Subprograms that share some lines are one routine, so a routine can have thousands of
/// parameters, of which a call needs only a few.
///
/// The effort is bounded, and a parameter that exceeds it counts as live throughout its routine.
#[derive(Default)]
pub struct LiveParameters {
    /// By the line.
    at_calls: FxHashMap<usize, BTreeSet<Name>>,
    /// By the item.
    at_entries: FxHashMap<usize, BTreeSet<Name>>,
    throughout: FxHashMap<Routine, BTreeSet<Name>>,
}

impl LiveParameters {
    /// `entries` are the labels that are called. The start of the program is an entry too.
    pub fn of(outline: &Outline, routines: &Routines, entries: &[Label]) -> Self {
        let (mut live, (parameters, uses)) = (Self::default(), uses(outline, routines));
        if uses.reads.is_empty() {
            return live;
        }
        let mut is_call = vec![false; routines.graph.node_count()];
        routines.calls(&mut |item, _, _| is_call[item] = true);
        let entries = entries.iter().filter_map(|&label| outline.position(label));
        let entries: FxHashSet<_> = entries.chain([0]).collect();
        live_ranges(&routines.graph, &uses, 0, |parameter, items| {
            let (routine, name) = parameters[parameter];
            let Some(items) = items else {
                live.throughout.entry(routine).or_default().insert(name);
                return;
            };
            // What no run reaches is no part of the routine that it leads to.
            let items = items.iter().map(|item| item.index());
            for item in items.filter(|&item| routines.at(item) == routine) {
                if is_call[item] {
                    live.at_calls.entry(outline.line_of(item)).or_default().insert(name);
                }
                if entries.contains(&item) {
                    live.at_entries.entry(item).or_default().insert(name);
                }
            }
        });
        live
    }

    /// Those that are live at some call on a line of a routine.
    pub fn at_calls(&self, routine: Routine, line: usize) -> impl Iterator<Item = Name> {
        self.with_the_rest(routine, self.at_calls.get(&line))
    }

    pub fn at_entry(&self, routine: Routine, item: usize) -> impl Iterator<Item = Name> {
        self.with_the_rest(routine, self.at_entries.get(&item))
    }

    fn with_the_rest<'a>(
        &'a self,
        routine: Routine,
        own: Option<&'a BTreeSet<Name>>,
    ) -> impl Iterator<Item = Name> {
        own.into_iter().chain(self.throughout.get(&routine)).flatten().copied()
    }
}

/// Each parameter of each routine, and the items that bind and mention it, by its place among those.
fn uses(outline: &Outline, routines: &Routines) -> (Vec<(Routine, Name)>, Uses<usize>) {
    let formulas = outline.items.iter().enumerate().filter_map(|(index, item)| match item {
        Item::Formula(formula) => Some((routines.at(index), Node::new(index), formula)),
        Item::Mark(_) => None,
    });
    let mut parameters = BTreeSet::new();
    for (routine, _, formula) in formulas.clone() {
        formula.walk(&mut |formula| {
            if let FormulaKind::Bind(name) = formula.kind {
                parameters.insert((routine, name));
            }
        });
    }
    let (parameters, mut uses) = (Vec::from_iter(parameters), Uses::default());
    for (routine, item, formula) in formulas.take_while(|_| !parameters.is_empty()) {
        let access = |name| Some((item, parameters.binary_search(&(routine, name)).ok()?));
        if let FormulaKind::Bind(name) = formula.kind {
            uses.writes.extend(access(name));
        }
        formula.walk(&mut |formula| {
            formula.expressions(&mut |expression, _| {
                expression.walk(&mut |part| uses.reads.extend(part.as_name().and_then(access)));
            });
        });
    }
    (parameters, uses)
}
