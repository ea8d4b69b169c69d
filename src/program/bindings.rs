//! Which lines see the names that `∅ → x` binds.
//!
//! A subprogram's text is what control reaches from its first line without making a call. Lines
//! that only a computed jump can reach belong to the text above them.

use rustc_hash::FxHashMap;

use super::outline::{Item, Outline, Successor, prologue};
use super::{Formula, FormulaKind, Name, Target};
use crate::diagnostics::{Diagnostic, Span};

/// The bound names at each item of an [`Outline`].
pub struct Bindings {
    /// Sorted sets of names. The first is empty.
    sets: Vec<Vec<Name>>,
    set_at: Vec<Option<usize>>,
}

impl Bindings {
    /// Fails where a line mentions a name that one way there binds and another does not.
    pub fn of(outline: &Outline) -> Result<Self, Diagnostic> {
        let mut bindings = Self { sets: vec![Vec::new()], set_at: vec![None; outline.items.len()] };
        let starts = bindings.binding_lines(outline);
        if starts.is_empty() {
            return Ok(bindings);
        }
        let mut entries = vec![Vec::new(); bindings.sets.len()];
        entries[0] = plain_entries(outline);
        for (item, &set) in
            (0..outline.items.len()).filter_map(|item| Some((item, starts.get(&item)?)))
        {
            entries[set].push(item);
        }
        let mut spread = Spread { outline, starts, seen_by: vec![usize::MAX; outline.items.len()] };
        let mut jumps_blindly = Vec::new();
        for (set, entries) in entries.into_iter().enumerate() {
            jumps_blindly.push(spread.from(entries, set, &mut bindings, true)?);
        }
        for item in 1..outline.items.len() {
            if bindings.set_at[item].is_none() {
                let above = bindings.set_at[item - 1].filter(|&set| jumps_blindly[set]);
                let inherited = above.filter(|_| outline.prologue(item).1.is_empty());
                spread.from(vec![item], inherited.unwrap_or(0), &mut bindings, false)?;
            }
        }
        Ok(bindings)
    }

    pub fn binds(&self, item: usize, name: Name) -> bool {
        self.at(item).contains(&name)
    }

    pub fn at(&self, item: usize) -> &[Name] {
        &self.sets[self.set_at[item].unwrap_or(0)]
    }

    /// The set of names for the first formula of each line that has a `∅ →`.
    fn binding_lines(&mut self, outline: &Outline) -> FxHashMap<usize, usize> {
        let mut known = FxHashMap::default();
        let mut starts = FxHashMap::default();
        for (index, line) in outline.program.lines.iter().enumerate() {
            let bound = prologue(&line.formulas).iter().filter_map(|formula| match formula.kind {
                FormulaKind::Bind(name) => Some(name),
                _ => None,
            });
            let mut names: Vec<_> = bound.collect();
            names.sort_unstable();
            if !names.is_empty() {
                let set = *known.entry(names).or_insert_with_key(|names| {
                    self.sets.push(names.clone());
                    self.sets.len() - 1
                });
                starts.insert(outline.line_start(index) + line.labels.len(), set);
            }
        }
        starts
    }

    fn check_agreement(
        &self,
        formula: &Formula,
        one: usize,
        other: usize,
    ) -> Result<(), (Name, Span)> {
        let mut result = Ok(());
        formula.walk(&mut |formula| {
            formula.expressions(&mut |expression, _| {
                expression.walk(&mut |part| match part.as_name() {
                    Some(name)
                        if self.sets[one].contains(&name) != self.sets[other].contains(&name) =>
                    {
                        result = Err((name, part.span));
                    }
                    _ => {}
                });
            });
        });
        result
    }
}

/// The start of the program, and every label that is called by name.
fn plain_entries(outline: &Outline) -> Vec<usize> {
    let mut entries = vec![0];
    outline.program.walk_formulas(&mut |formula| {
        if let FormulaKind::Call { callee: Target::Label(label), .. } = formula.kind {
            entries.extend(outline.position(label));
        }
    });
    entries
}

struct Spread<'a> {
    outline: &'a Outline<'a>,
    starts: FxHashMap<usize, usize>,
    seen_by: Vec<usize>,
}

impl Spread<'_> {
    /// Gives a set to what `pending` reaches, and tells whether a computed jump is there.
    fn from(
        &mut self,
        mut pending: Vec<usize>,
        set: usize,
        bindings: &mut Bindings,
        is_certain: bool,
    ) -> Result<bool, Diagnostic> {
        let mut jumps_blindly = false;
        while let Some(item) = pending.pop() {
            let is_foreign = self.starts.get(&item).is_some_and(|&own| own != set);
            if item == self.seen_by.len() || self.seen_by[item] == set || is_foreign {
                continue;
            }
            match (bindings.set_at[item], self.outline.items[item]) {
                (None, _) => bindings.set_at[item] = Some(set),
                _ if !is_certain => continue,
                (Some(other), Item::Formula(formula)) => {
                    bindings.check_agreement(formula, set, other).map_err(|(name, span)| {
                        let name = &self.outline.program.names[name];
                        Diagnostic::error(
                            span,
                            format!("`{name}` is a parameter on only some ways here"),
                        )
                        .with_help(format!("pass it with `∅ ⇒ {name}`, or repeat this line"))
                    })?;
                }
                (Some(_), Item::Mark(_)) => {}
            }
            self.seen_by[item] = set;
            self.outline.successors(item, &mut |successor| match successor {
                Successor::Item(next) => pending.push(next),
                Successor::Computed => jumps_blindly = true,
            });
        }
        Ok(jumps_blindly)
    }
}
