//! The natural loops that are one stretch of plain lines, and their counters.
//!
//! Nothing here knows whether a loop was a `Ц`, or was written with predicates and jumps.

use std::ops::Range;

use super::{Jumps, LineId, Linear, Location, Locations, PointsTo, Stretch, Subject};
use crate::address::program::{Expr, FormulaKind, Label, Line, Name, Relation, Target};
use crate::base::graph::Loops;
use crate::base::ids::id;

id! {
    /// A loop. Each is numbered after those around it.
    LoopId
}

/// A loop inside more loops than this is not looked at, which keeps the work linear.
const DEEPEST: usize = 12;

/// The lines from `header` to `latch`. Control enters only from above, and goes back only at `latch`.
pub struct Loop {
    pub header: LineId,
    pub latch: LineId,
    /// The loop around it.
    pub parent: Option<LoopId>,
    /// Where the header jumps, if it is a test that ends the loop and the latch is a plain jump.
    pub done: Option<Label>,
    /// The lines that may leave the loop, besides such a test and the latch.
    pub exits: Vec<LineId>,
    pub counter: Option<Counter>,
    pub writes: Locations,
}

/// The induction variable: a private cell that is set just above the header, and advanced only just
/// above the latch.
#[derive(Clone)]
pub struct Counter {
    pub cell: Name,
    /// `'cell`.
    pub element: Expr,
    pub first: Expr,
    pub step: i64,
    /// If all are whole and the loop's test compares them with a fixed bound: no element that
    /// passes the test lies beyond this.
    pub last: Option<Linear>,
}

impl Loop {
    /// All of it, with the line that starts the counter.
    pub fn lines(&self) -> Range<LineId> {
        self.header - usize::from(self.counter.is_some())..self.latch + 1
    }

    /// From the header to the latch.
    pub fn cycle(&self) -> Range<LineId> {
        self.header..self.latch + 1
    }

    /// The lines between the test and the step.
    pub fn body(&self) -> Range<LineId> {
        self.header + usize::from(self.done.is_some())
            ..self.latch - usize::from(self.counter.is_some())
    }

    /// The counter and its last value, if the body runs for just the values up to that.
    pub fn range(&self) -> Option<(&Counter, &Linear)> {
        let counter =
            self.counter.as_ref().filter(|_| self.done.is_some() && self.exits.is_empty())?;
        Some((counter, counter.last.as_ref()?))
    }

    /// Whether an expression has the same value throughout the loop.
    pub fn is_invariant(&self, value: &Expr, points_to: &PointsTo) -> bool {
        !value.reads_input() && !self.writes.are_read_by(value, points_to)
    }
}

/// In the order of their headers, so that each comes after those around it.
pub fn loops(program: &Subject) -> Vec<Loop> {
    let (lines, jumps, blocks) = (&program.lines[..], program.jumps(), program.blocks());
    if LineId::all(lines).iter().all(|line| !jumps.goes_back(line)) {
        return Vec::new();
    }
    let mut stretches = Vec::new();
    for natural in Loops::of(&blocks.graph, program.dominators()).all {
        let &[latch] = &natural.latches[..] else { continue };
        let (header, latch) = (blocks.lines[natural.header].start, blocks.lines[latch].end - 1);
        let Some(last) = lines[latch].formulas.first() else { continue };
        if header < latch
            && jumps.targets(latch) == [header]
            && last.jump_target().is_some()
            && !jumps.enter_from_outside(header, latch..latch + 1)
        {
            stretches.push((header, latch));
        }
    }

    let (mut loops, mut open) = (Vec::<Loop>::new(), Vec::<LoopId>::new());
    for (header, latch) in stretches {
        let finder = Finder { lines, jumps, points_to: program.points_to() };
        while open.pop_if(|outer| loops[*outer].latch < header).is_some() {}
        if open.len() < DEEPEST && finder.has_one_entry(header, latch) {
            loops.push(finder.describe(header, latch, open.last().copied()));
            open.push(LoopId::new(loops.len() - 1));
        }
    }
    loops
}

struct Finder<'a> {
    lines: &'a [Line],
    jumps: &'a Jumps,
    points_to: &'a PointsTo,
}

impl Finder<'_> {
    fn has_one_entry(&self, header: LineId, latch: LineId) -> bool {
        let is_entered = |line| self.jumps.enter_from_outside(line, header..latch + 1);
        !(header..latch + 1).iter().any(|line| self.jumps.enter(line) && is_entered(line))
    }

    fn describe(&self, header: LineId, latch: LineId, parent: Option<LoopId>) -> Loop {
        let is_outside = |label| !(header..=latch).contains(&self.jumps.line_of(label));
        let leaves = |&line: &LineId| {
            let mut leaves = false;
            self.lines[line].formulas[0].walk(&mut |formula| {
                leaves |= match formula.kind {
                    FormulaKind::Jump(Target::Label(label)) => is_outside(label),
                    _ => formula.is_transfer(),
                };
            });
            leaves
        };
        let test = self.lines[header].formulas[0].as_branch().map(|(.., label)| label);
        let tests_first = self.lines[latch].formulas[0].as_jump().is_some();
        let done = test.filter(|&label| tests_first && is_outside(label));
        let exits = (header + usize::from(done.is_some())..latch).iter().filter(leaves).collect();
        let writes =
            Locations::written_by(&self.lines[(header..latch + 1).indices()], self.points_to);
        let mut found = Loop { header, latch, parent, done, exits, counter: None, writes };
        found.counter = self.counter(&found);
        found
    }

    fn counter(&self, of: &Loop) -> Option<Counter> {
        let start = &self.lines[of.header.above(1)?].formulas[0];
        let advance = &self.lines[of.latch - 1].formulas[0];
        let (cell, next, first) =
            (advance.cell_written()?, advance.as_send()?.0, start.as_send()?.0);
        let element = Expr::cell(cell, advance.span);
        let (1, step) = Linear::of(next).without(&element) else { return None };
        let step = step.as_constant().filter(|&step| step != 0 && next.size() == 4)?;
        let writes = |line: &&Line| line.formulas[0].cell_written() == Some(cell);
        let is_plain = self.points_to.locations(advance.as_send()?.1)[..]
            == [Location::Private(cell)]
            && start.cell_written() == Some(cell)
            && !first.reads_input()
            && self.lines[(of.header..of.latch).indices()].iter().filter(writes).count() == 1
            && !self.jumps.lead_to(of.latch, of.header..of.latch);
        let mut counter = Counter { cell, element, first: first.clone(), step, last: None };
        counter.last = self.last(of, &counter);
        is_plain.then_some(counter)
    }

    fn last(&self, of: &Loop, counter: &Counter) -> Option<Linear> {
        let test = if of.done.is_some() { of.header } else { of.latch };
        let (left, relation, right, _) = self.lines[test].formulas[0].as_branch()?;
        let goes_on = if of.done.is_some() { relation.negated() } else { relation };
        let (goes_on, bound) = if *left == counter.element {
            (goes_on, right)
        } else if *right == counter.element {
            (goes_on.mirrored(), left)
        } else {
            return None;
        };
        let short_of_bound = match if counter.step > 0 { goes_on } else { goes_on.mirrored() } {
            Relation::LessOrEqual => 0,
            Relation::Less => counter.step.signum(),
            // Such a loop ends only by meeting its bound.
            Relation::NotEqual if of.exits.is_empty() && of.done.is_some() => counter.step.signum(),
            _ => return None,
        };
        let is_whole = |value| self.points_to.kinds(value).is_whole();
        let is_fixed =
            is_whole(&counter.first) && is_whole(bound) && of.is_invariant(bound, self.points_to);
        is_fixed.then(|| self.spelled_out(bound, of).plus(&short_of_bound.into(), -1))
    }

    /// A bound, or the value that the line above the loop gave to the cell that holds it.
    fn spelled_out(&self, bound: &Expr, of: &Loop) -> Linear {
        let above = of.header.above(2).and_then(|line| self.lines[line].formulas[0].as_send());
        let value = above.filter(|(value, address)| {
            let sent = || {
                Locations::written_by(
                    &self.lines[(of.header - 2..of.header).indices()],
                    self.points_to,
                )
            };
            bound.under_stroke() == Some(address)
                && address.is_direct_address()
                && !self.jumps.enter(of.header - 1)
                && of.is_invariant(value, self.points_to)
                && !sent().are_read_by(value, self.points_to)
        });
        Linear::of(value.map_or(bound, |(value, _)| value))
    }
}
