//! Which `→` parameters may still be read at each call, and from each entry on.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Routine, Routines};
use crate::address::program::{FormulaKind, Item, Label, Name, Outline};
use crate::base::lists::Lists;

/// The ways that one parameter may always follow, and that all may follow for each item.
const EFFORT: usize = 64;

/// Found by walking back from the mentions of each parameter. Subprograms that share some lines are
/// one routine, so a routine can have thousands of parameters, of which a call needs only a few.
///
/// The effort is bounded, and a parameter that exceeds it counts as live throughout its routine.
#[derive(Default)]
pub struct LiveParameters {
    /// By the line.
    at_calls: FxHashMap<usize, Vec<Name>>,
    /// By the item.
    at_entries: FxHashMap<usize, Vec<Name>>,
    throughout: FxHashMap<Routine, Vec<Name>>,
}

impl LiveParameters {
    /// `entries` are the labels that are called. The start of the program is an entry too.
    pub fn of(outline: &Outline, routines: &Routines, entries: &[Label]) -> Self {
        let (mut live, mentions) = (Self::default(), mentions(outline, routines));
        if mentions.is_empty() {
            return live;
        }
        let mut is_call = vec![false; outline.items.len() + 2];
        routines.calls(&mut |item, _, _| is_call[item] = true);
        let entries = entries.iter().filter_map(|&label| outline.position(label));
        let entries: FxHashSet<_> = entries.chain([0]).collect();
        let before = Lists::of(is_call.len(), routines.ways().into_iter().map(|(a, b)| (b, a)));

        let mut visitor = vec![None; is_call.len()];
        let mut spare = EFFORT * is_call.len();
        for same in mentions.chunk_by(|one, other| (one.0, one.1) == (other.0, other.1)) {
            let (routine, name, _) = same[0];
            let binds = |item: usize| matches!(outline.items.get(item), Some(Item::Formula(it)) if it.kind == FormulaKind::Bind(name));
            let (mut pending, mut reached) = (Vec::from_iter(same.iter().map(|it| it.2)), vec![]);
            spare += EFFORT;
            while spare > 0
                && let Some(item) = pending.pop()
            {
                if !binds(item) && visitor[item].replace(name) != Some(name) {
                    reached.push(item);
                    pending.extend(&before[item]);
                    spare = spare.saturating_sub(1 + before[item].len());
                }
            }
            if !pending.is_empty() {
                live.throughout.entry(routine).or_default().push(name);
                continue;
            }
            for item in reached {
                if is_call[item] {
                    let names = live.at_calls.entry(outline.line_of(item)).or_default();
                    if names.last() != Some(&name) {
                        names.push(name);
                    }
                }
                if entries.contains(&item) {
                    live.at_entries.entry(item).or_default().push(name);
                }
            }
        }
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
        own: Option<&'a Vec<Name>>,
    ) -> impl Iterator<Item = Name> {
        own.into_iter().chain(self.throughout.get(&routine)).flatten().copied()
    }
}

/// Each parameter of each routine, with each item that mentions it, in that order.
fn mentions(outline: &Outline, routines: &Routines) -> Vec<(Routine, Name, usize)> {
    let formulas = || {
        outline.items.iter().enumerate().filter_map(|(index, item)| match item {
            Item::Formula(formula) => Some((routines.at(index), index, formula)),
            Item::Mark(_) => None,
        })
    };
    let mut bound = FxHashSet::default();
    for (routine, _, formula) in formulas() {
        formula.walk(&mut |formula| {
            if let FormulaKind::Bind(name) = formula.kind {
                bound.insert((routine, name));
            }
        });
    }
    let mut mentions = Vec::new();
    if bound.is_empty() {
        return mentions;
    }
    for (routine, item, formula) in formulas() {
        formula.walk(&mut |formula| {
            formula.expressions(&mut |expression, _| {
                expression.walk(&mut |part| {
                    if let Some(name) = part.as_name()
                        && bound.contains(&(routine, name))
                    {
                        mentions.push((routine, name, item));
                    }
                });
            });
        });
    }
    mentions.sort_unstable();
    mentions
}
