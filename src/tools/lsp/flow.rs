//! Where control may go within one call, in a program whose replacements are not expanded.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::address::program::{Formula, FormulaKind, Item, Outline, Successor, Target, arity};

/// The items that each `З` copies, by its own.
pub fn copies(outline: &Outline) -> BTreeMap<usize, Range<usize>> {
    let reaches = outline.reaches();
    let copy = |(at, item): (usize, &Item)| {
        let Item::Formula(Formula { kind: FormulaKind::Replace(replace), .. }) = item else {
            return None;
        };
        Some(match replace.scope {
            Some((first, end)) => (at, outline.position(first)?..outline.position(end)?),
            None => (at, at + 1..reaches[outline.line_of(at)]),
        })
    };
    outline.items.iter().enumerate().filter_map(copy).collect()
}

pub struct Flow<'a, 'o> {
    outline: &'o Outline<'a>,
    copies: &'o BTreeMap<usize, Range<usize>>,
    /// Where a computed jump may land.
    landings: Vec<usize>,
}

impl<'a, 'o> Flow<'a, 'o> {
    pub fn of(outline: &'o Outline<'a>, copies: &'o BTreeMap<usize, Range<usize>>) -> Self {
        let mut counts_lines = false;
        outline.program.walk_formulas(&mut |formula| {
            counts_lines |=
                matches!(&formula.kind, FormulaKind::Relative(by) if by.as_number().is_none());
        });
        let taken = outline.program.taken_labels().into_iter();
        let landings = match counts_lines {
            true => (0..outline.program.lines.len()).map(|line| outline.line_start(line)).collect(),
            false => taken.filter_map(|label| outline.position(label)).collect(),
        };
        Self { outline, copies, landings }
    }

    /// The start of the program, and the labels at which a call may enter.
    pub fn entries(&self) -> Vec<usize> {
        let outline = self.outline;
        let marks = (0..outline.items.len()).filter(|&at| outline.items[at].label().is_some());
        let mut entries: Vec<_> = marks.filter(|&at| arity(outline.prologue(at).1) > 0).collect();
        let mut enters_anywhere = false;
        outline.program.walk_formulas(&mut |formula| match &formula.kind {
            FormulaKind::Call { callee: Target::Label(label), .. } => {
                entries.extend(outline.position(*label));
            }
            FormulaKind::Call { arguments, .. } => enters_anywhere |= arguments.is_empty(),
            _ => {}
        });
        entries.extend(self.landings.iter().filter(|_| enters_anywhere).chain(&[0]));
        entries
    }

    pub fn reached(
        &self,
        mut waiting: Vec<usize>,
        is_open: impl Fn(usize) -> bool,
    ) -> FxHashSet<usize> {
        let outline = self.outline;
        let mut reached = FxHashSet::default();
        let mut landings = &self.landings[..];
        while let Some(item) = waiting.pop() {
            if item >= outline.items.len() || !is_open(item) || !reached.insert(item) {
                continue;
            }
            waiting.extend(self.copies.get(&item).map(|copied| copied.start));
            let mut visit = |successor| match successor {
                Successor::Item(next) => waiting.push(next),
                Successor::Computed => waiting.extend(std::mem::take(&mut landings)),
            };
            outline.successors(item, &mut visit);
            if let Item::Formula(Formula { kind: FormulaKind::Replace(replace), .. }) =
                outline.items[item]
            {
                replace.exit.iter().for_each(|exit| _ = outline.jumps(exit, item, &mut visit));
            }
        }
        reached
    }
}
