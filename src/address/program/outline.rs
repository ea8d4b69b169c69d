//! The lines of a program as one row of labels and formulas, with the scope of each loop.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Formula, FormulaKind, Label, LabelMap, Loop, Mark, Number, Program, Target};
use crate::base::diagnostics::Diagnostic;
use crate::base::ids::id;

/// Each label marks an empty line of its own, so a scope may end between two labels of a line.
#[derive(Clone, Copy, Debug)]
pub enum Item<'a> {
    Mark(Mark),
    Formula(&'a Formula),
}

impl Item<'_> {
    pub fn label(&self) -> Option<Label> {
        match self {
            Self::Mark(mark) => Some(mark.label),
            Self::Formula(_) => None,
        }
    }
}

id! {
    /// A place in [`Outline::loops`].
    ScopeId
}

/// A loop, by positions in [`Outline::items`].
#[derive(Clone, Copy, Debug)]
pub struct Scope<'a> {
    pub header: &'a Loop,
    /// The first of the loop's own labels, which reach up to `at`.
    pub labels_from: usize,
    /// The loop formula.
    pub at: usize,
    /// The first item past the scope.
    pub end: usize,
    /// The loop around this one.
    pub parent: Option<ScopeId>,
}

pub struct Outline<'a> {
    pub program: &'a Program,
    pub items: Vec<Item<'a>>,
    /// In the order of their formulas.
    pub loops: Vec<Scope<'a>>,
    /// The first item of each line, and then the number of items.
    line_starts: Vec<usize>,
    positions: LabelMap<usize>,
    /// The innermost loop whose scope ends just before an item.
    closed_before: FxHashMap<usize, ScopeId>,
}

impl<'a> Outline<'a> {
    /// Fails if the scopes of the loops do not nest.
    pub fn of(program: &'a Program) -> Result<Self, Diagnostic> {
        let mut outline = Self {
            program,
            items: Vec::new(),
            loops: Vec::new(),
            line_starts: vec![0],
            positions: LabelMap::default(),
            closed_before: FxHashMap::default(),
        };
        for line in &program.lines {
            for &mark in &line.labels {
                outline.positions.slot(mark.label).get_or_insert(outline.items.len());
                outline.items.push(Item::Mark(mark));
            }
            outline.items.extend(line.formulas.iter().map(Item::Formula));
            outline.line_starts.push(outline.items.len());
        }
        outline.find_loops()?;
        Ok(outline)
    }

    pub fn position(&self, label: Label) -> Option<usize> {
        self.positions.get(label).copied()
    }

    /// The first item of a line. One past the last line is the end of the program.
    pub fn line_start(&self, line: usize) -> usize {
        self.line_starts[line]
    }

    pub fn line_of(&self, item: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= item) - 1
    }

    /// The line that `⇓ distance` reaches from `line`. It may be the end of the program.
    pub fn relative_line(&self, line: usize, distance: i64) -> Option<usize> {
        let target = line.checked_add_signed(distance.try_into().ok()?)?;
        (distance != 0 && target <= self.program.lines.len()).then_some(target)
    }

    /// For each line, the first item past it and past the scope that it opens.
    pub fn reaches(&self) -> Vec<usize> {
        let mut reaches = vec![self.items.len(); self.program.lines.len() + 1];
        for (index, line) in self.program.lines.iter().enumerate().rev() {
            reaches[index] = match line.formulas.last().map(|formula| &formula.kind) {
                Some(FormulaKind::Loop(header)) => {
                    header.end.and_then(|end| self.position(end)).unwrap_or(reaches[index + 1])
                }
                Some(FormulaKind::Replace(replace)) if replace.scope.is_none() => {
                    reaches[index + 1]
                }
                _ => self.line_starts[index + 1],
            };
        }
        reaches
    }

    fn find_loops(&mut self) -> Result<(), Diagnostic> {
        let reaches = self.reaches();
        let mut open: Vec<ScopeId> = Vec::new();
        for (index, line) in self.program.lines.iter().enumerate() {
            let Some(formula @ Formula { kind: FormulaKind::Loop(header), .. }) =
                line.formulas.last()
            else {
                continue;
            };
            let (at, end) = (self.line_starts[index + 1] - 1, reaches[index]);
            if header.end.is_some_and(|label| self.position(label).is_none()) {
                continue; // Validation reports the label, and nothing more is known.
            }
            while open.pop_if(|outer| self.loops[*outer].end <= at).is_some() {}
            let parent = open.last().copied();
            let error = |message| Diagnostic::error(formula.span, message);
            if end <= at || at + 1 == self.items.len() {
                return Err(error("the scope of a loop must lie below it")
                    .with_help("`Ц{…} M` repeats the lines from the next one down to `M ...`"));
            }
            if let Some(outer) =
                parent.map(|outer| self.loops[outer]).filter(|outer| outer.end < end)
                && let Item::Formula(around) = self.items[outer.at]
            {
                return Err(error("this loop ends after the loop around it")
                    .with_related(around.span, "the loop around it")
                    .with_help("nested loops may share the label that ends them"));
            }
            let is_own = |&item: &usize| {
                matches!(self.items[item], Item::Mark(_))
                    && !self.closed_before.contains_key(&(item + 1))
            };
            let labels_from = (0..at).rev().take_while(is_own).last().unwrap_or(at);
            let id = ScopeId::new(self.loops.len());
            self.closed_before.insert(end, id);
            open.push(id);
            self.loops.push(Scope { header, labels_from, at, end, parent });
        }
        Ok(())
    }

    /// The loop whose formula is at `item`.
    pub fn loop_at(&self, item: usize) -> Option<ScopeId> {
        self.loops.binary_search_by_key(&item, |scope| scope.at).ok().map(ScopeId::new)
    }

    /// The loop that has the label at `item` for its own, or whose formula is there.
    fn loop_labelled_at(&self, item: usize) -> Option<ScopeId> {
        let next = self.loops.partition_point(|scope| scope.at < item);
        self.loops.get(next).filter(|scope| scope.labels_from <= item).map(|_| ScopeId::new(next))
    }

    /// The loop that takes its next element when the formula at `from` jumps to the label at `to`.
    pub fn continued_loop(&self, from: usize, to: usize) -> Option<ScopeId> {
        let id = self.loop_labelled_at(to)?;
        (self.loops[id].at < from && from < self.loops[id].end).then_some(id)
    }

    /// For each loop, whether a jump from outside may land in its scope. `taken` may be reached from anywhere.
    pub fn loops_entered_sideways(&self, taken: &FxHashSet<Label>) -> Vec<bool> {
        // For each item, the first and the last item that lead to it.
        let mut sources: Vec<_> = (0..=self.items.len()).map(|item| (item, item)).collect();
        for (item, kind) in self.items.iter().enumerate() {
            if kind.label().is_some_and(|label| taken.contains(&label)) {
                sources[item] = (0, usize::MAX);
            }
        }
        for (item, next) in self.edges().into_iter().filter(|&(_, next)| next != self.computed()) {
            sources[next] = (sources[next].0.min(item), sources[next].1.max(item));
        }
        let is_entered = |scope: &Scope| {
            sources[scope.at + 1..scope.end]
                .iter()
                .any(|&(first, last)| first < scope.at || last >= scope.end)
        };
        self.loops.iter().map(is_entered).collect()
    }

    /// The formulas by which a call to the label at `mark` binds its arguments, and the first's item.
    ///
    /// They run up to the last `∅ ⇒` or `∅ →` of the first line that no call or jump precedes.
    pub fn prologue(&self, mark: usize) -> (usize, &'a [Formula]) {
        let first = (mark + 1..self.items.len())
            .take_while(|item| !self.closed_before.contains_key(item))
            .find(|&item| matches!(self.items[item], Item::Formula(_)));
        match first {
            Some(first) => (first, prologue(&self.program.lines[self.line_of(first)].formulas)),
            None => (mark, &[]),
        }
    }

    /// Visits where control can go from an item, with a call taken to return. The end of the
    /// program is the item past the last.
    pub fn successors(&self, item: usize, visit: &mut impl FnMut(usize)) {
        let goes_on = match self.items[item] {
            Item::Mark(_) => true,
            Item::Formula(formula) => self.jumps(formula, item, visit),
        };
        if goes_on {
            let closing = self.closed_before.get(&(item + 1));
            visit(closing.map_or(item + 1, |&id| self.loops[id].at));
        }
    }

    /// The place past the end of the program, which stands for the target of any computed jump.
    pub fn computed(&self) -> usize {
        self.items.len() + 1
    }

    /// Each item with each of its successors.
    pub fn edges(&self) -> Vec<(usize, usize)> {
        let mut edges = Vec::new();
        for item in 0..self.items.len() {
            self.successors(item, &mut |next| edges.push((item, next)));
        }
        edges
    }

    /// Visits the jumps of a formula, and tells whether control can also go on from it.
    pub fn jumps(&self, formula: &Formula, item: usize, visit: &mut impl FnMut(usize)) -> bool {
        match &formula.kind {
            FormulaKind::Jump(Target::Label(label)) if let Some(mark) = self.position(*label) => {
                visit(mark)
            }
            FormulaKind::Jump(Target::Computed(_)) => visit(self.computed()),
            FormulaKind::Relative(distance) => match distance.as_number() {
                Some(Number::Whole(distance)) => {
                    if let Some(line) = self.relative_line(self.line_of(item), distance) {
                        visit(self.line_start(line));
                    }
                }
                _ => visit(self.computed()),
            },
            FormulaKind::Predicate { upper, lower, .. } => {
                let mut side = |formulas: &[Formula]| {
                    formulas.iter().all(|inner| self.jumps(inner, item, visit))
                };
                return side(upper) | side(lower);
            }
            FormulaKind::Loop(header) => match (&header.exit, self.loop_at(item)) {
                (Some(exit), _) => drop(self.jumps(exit, item, visit)),
                (None, Some(id)) => {
                    let Scope { end, parent, .. } = self.loops[id];
                    let sharing =
                        parent.map(|outer| self.loops[outer]).filter(|outer| outer.end == end);
                    visit(sharing.map_or(end, |outer| outer.at));
                }
                (None, None) => {}
            },
            _ => {}
        }
        !formula.is_transfer()
    }
}

/// The start of a line that would bind arguments if a call entered there.
pub fn prologue(formulas: &[Formula]) -> &[Formula] {
    use FormulaKind::{Bind, Exchange, Print, Send};
    let is_plain = |formula: &&Formula| {
        matches!(formula.kind, Send { .. } | Bind(_) | Exchange(..) | Print(_))
    };
    let plain = &formulas[..formulas.iter().take_while(is_plain).count()];
    &plain[..plain.iter().rposition(Formula::takes_argument).map_or(0, |last| last + 1)]
}

/// How many arguments a prologue takes.
pub fn arity(prologue: &[Formula]) -> usize {
    prologue.iter().filter(|formula| formula.takes_argument()).count()
}
