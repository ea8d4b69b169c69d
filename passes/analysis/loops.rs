//! The natural loops that are one stretch of plain lines, and their counters.
//!
//! Nothing here knows whether a loop was a `Ц`, or was written with predicates and jumps.

use std::ops::Range;

use super::{Home, Homes, Jumps, Linear, PointsTo, Subject};
use crate::address::program::{Expr, FormulaKind, Label, Line, Name, Relation, Target};
use crate::base::graph::Loops;

/// A loop inside more loops than this is not looked at, which keeps the work linear.
const DEEPEST: usize = 12;

/// The lines from `head` to `latch`. Control enters only from above, and goes back only at `latch`.
pub struct Loop {
    pub head: usize,
    pub latch: usize,
    /// The index of the loop around it.
    pub parent: Option<usize>,
    /// Where the head jumps, if it is a test that ends the loop and the latch is a plain jump.
    pub done: Option<Label>,
    /// The lines that may leave the loop, besides such a test and the latch.
    pub exits: Vec<usize>,
    pub counter: Option<Counter>,
    pub writes: Homes,
}

/// A private cell that is set just above the head, and advanced only just above the latch.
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
    pub fn lines(&self) -> Range<usize> {
        self.head - usize::from(self.counter.is_some())..self.latch + 1
    }

    /// The lines between the test and the step.
    pub fn body(&self) -> Range<usize> {
        self.head + usize::from(self.done.is_some())
            ..self.latch - usize::from(self.counter.is_some())
    }

    /// The counter and its last value, if the body runs for just the values up to that.
    pub fn range(&self) -> Option<(&Counter, &Linear)> {
        let counter =
            self.counter.as_ref().filter(|_| self.done.is_some() && self.exits.is_empty())?;
        Some((counter, counter.last.as_ref()?))
    }

    /// Whether an expression has the same value throughout the loop.
    pub fn keeps(&self, value: &Expr, points_to: &PointsTo) -> bool {
        !value.reads_input() && !self.writes.are_read_by(value, points_to)
    }
}

/// In the order of their heads, so that each comes after those around it.
pub fn loops(program: &Subject) -> Vec<Loop> {
    let (lines, jumps, blocks) = (&program.lines[..], program.jumps(), program.blocks());
    if (0..lines.len()).all(|line| !jumps.goes_back(line)) {
        return Vec::new();
    }
    let mut stretches = Vec::new();
    for natural in Loops::of(&blocks.graph, program.dominators()).all {
        let &[latch] = &natural.latches[..] else { continue };
        let (head, latch) = (blocks.lines[natural.header].start, blocks.lines[latch].end - 1);
        let Some(last) = lines[latch].formulas.first() else { continue };
        if head < latch
            && jumps.targets(latch) == [head]
            && (last.as_jump().is_some() || last.as_conditional_jump().is_some())
            && !jumps.lead_to(head, 0..latch)
            && !jumps.lead_to(head, latch + 1..lines.len())
        {
            stretches.push((head, latch));
        }
    }
    stretches.sort_unstable();

    let (mut loops, mut open) = (Vec::<Loop>::new(), Vec::<usize>::new());
    for (head, latch) in stretches {
        let finder = Finder { lines, jumps, points_to: program.points_to() };
        while open.pop_if(|outer| loops[*outer].latch < head).is_some() {}
        if open.len() < DEEPEST && finder.has_one_entry(head, latch) {
            loops.push(finder.describe(head, latch, open.last().copied()));
            open.push(loops.len() - 1);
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
    fn has_one_entry(&self, head: usize, latch: usize) -> bool {
        let outside = [0..head, latch + 1..self.lines.len()];
        let is_entered = |line| outside.iter().any(|from| self.jumps.lead_to(line, from.clone()));
        !(head..=latch).any(|line| self.jumps.enter(line) && is_entered(line))
    }

    fn describe(&self, head: usize, latch: usize, parent: Option<usize>) -> Loop {
        let is_outside = |label| !(head..=latch).contains(&self.jumps.line_of(label));
        let leaves = |&line: &usize| {
            let mut leaves = false;
            self.lines[line].formulas[0].walk(&mut |formula| {
                leaves |= match formula.kind {
                    FormulaKind::Jump(Target::Label(label)) => is_outside(label),
                    _ => formula.is_transfer(),
                };
            });
            leaves
        };
        let test = self.lines[head].formulas[0].as_branch().map(|(.., label)| label);
        let tests_first = self.lines[latch].formulas[0].as_jump().is_some();
        let done = test.filter(|&label| tests_first && is_outside(label));
        let exits = (head + usize::from(done.is_some())..latch).filter(leaves).collect();
        let writes = Homes::written_by(&self.lines[head..=latch], self.points_to);
        let mut found = Loop { head, latch, parent, done, exits, counter: None, writes };
        found.counter = self.counter(&found);
        found
    }

    fn counter(&self, of: &Loop) -> Option<Counter> {
        let start = &self.lines[of.head.checked_sub(1)?].formulas[0];
        let advance = &self.lines[of.latch - 1].formulas[0];
        let (cell, next, first) =
            (advance.cell_written()?, advance.as_send()?.0, start.as_send()?.0);
        let element = Expr::cell(cell, advance.span);
        let (1, step) = Linear::of(next).without(&element) else { return None };
        let step = step.as_constant().filter(|&step| step != 0 && next.size() == 4)?;
        let writes = |line: &&Line| line.formulas[0].cell_written() == Some(cell);
        let is_plain = self.points_to.homes(advance.as_send()?.1)[..] == [Home::Private(cell)]
            && start.cell_written() == Some(cell)
            && !first.reads_input()
            && self.lines[of.head..of.latch].iter().filter(writes).count() == 1
            && !self.jumps.lead_to(of.latch, of.head..of.latch);
        let mut counter = Counter { cell, element, first: first.clone(), step, last: None };
        counter.last = self.last(of, &counter);
        is_plain.then_some(counter)
    }

    fn last(&self, of: &Loop, counter: &Counter) -> Option<Linear> {
        let test = if of.done.is_some() { of.head } else { of.latch };
        let (left, relation, right, _) = self.lines[test].formulas[0].as_branch()?;
        let goes_on = if of.done.is_some() { relation.negated() } else { relation };
        let (goes_on, bound) = match () {
            _ if *left == counter.element => (goes_on, right),
            _ if *right == counter.element => (goes_on.mirrored(), left),
            _ => return None,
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
            is_whole(&counter.first) && is_whole(bound) && of.keeps(bound, self.points_to);
        is_fixed.then(|| self.spelled_out(bound, of).plus(&short_of_bound.into(), -1))
    }

    /// A bound, or the value that the line above the loop gave to the cell that holds it.
    fn spelled_out(&self, bound: &Expr, of: &Loop) -> Linear {
        let above = of.head.checked_sub(2).and_then(|line| self.lines[line].formulas[0].as_send());
        let value = above.filter(|(value, address)| {
            let sent = || Homes::written_by(&self.lines[of.head - 2..of.head], self.points_to);
            bound.under_stroke() == Some(address)
                && address.is_direct_address()
                && !self.jumps.enter(of.head - 1)
                && of.keeps(value, self.points_to)
                && !sent().are_read_by(value, self.points_to)
        });
        Linear::of(value.map_or(bound, |(value, _)| value))
    }
}
