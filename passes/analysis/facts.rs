//! All that the loop transformations know of a program in plain lines.

use std::cell::OnceCell;
use std::ops::Range;

use super::loops::loops;
use super::ranges::is_never_negative;
use super::{
    Effects, Jumps, LineId, Linear, Location, Loop, LoopId, PointsTo, Ranges, Stretch, Subject,
};
use crate::address::program::{Expr, Formula, FormulaKind, Line, Name, Target};

/// The sends, prints and loops above a loop that are looked at.
const REACH: usize = 16;

/// A loop with more exits is taken to leave before any line.
const MOST_EXITS: usize = 8;

/// The program has one formula on every line but perhaps the last, and predicates with one label.
pub struct Facts<'a> {
    pub lines: &'a [Line],
    pub jumps: &'a Jumps,
    pub points_to: &'a PointsTo,
    pub loops: &'a [Loop],
    program: &'a Subject<'a>,
    nests: &'a Nests,
}

/// The loops, and where each line stands among them.
pub(super) struct Nests {
    loops: Vec<Loop>,
    /// The innermost loop around each line.
    around: Vec<Option<LoopId>>,
    /// How many lines above each have input or output.
    io_above: Vec<usize>,
    /// How many jumps back, besides those of the loops, pass over each line.
    repeats: OnceCell<Vec<isize>>,
    ranges: OnceCell<Ranges>,
}

impl Nests {
    pub(super) fn of(program: &Subject) -> Self {
        let loops = loops(program);
        let mut around = vec![None; program.lines.len()];
        for (index, found) in loops.iter().enumerate() {
            around[found.cycle().indices()].fill(Some(LoopId::new(index)));
        }
        let mut io_above = vec![0_usize];
        for line in LineId::all(&program.lines).iter() {
            io_above.push(io_above[line] + usize::from(program.accesses().has_io(line)));
        }
        let (repeats, ranges) = (OnceCell::new(), OnceCell::new());
        Self { loops, around, io_above, repeats, ranges }
    }
}

impl<'a> Facts<'a> {
    /// There are none if the program has no loop.
    pub fn of(program: &'a Subject) -> Option<Self> {
        let nests = program.nests();
        (!nests.loops.is_empty()).then(|| Self {
            lines: &program.lines,
            jumps: program.jumps(),
            points_to: program.points_to(),
            loops: &nests.loops,
            program,
            nests,
        })
    }

    pub fn ranges(&self) -> &'a Ranges {
        self.nests.ranges.get_or_init(|| Ranges::of(self.program, self.loops, self.points_to))
    }

    /// Whether a loop prints or reads the input.
    pub fn has_io(&self, id: LoopId) -> bool {
        let Loop { header, latch, .. } = self.loops[id];
        self.nests.io_above[header] < self.nests.io_above[latch + 1]
    }

    pub fn formula(&self, line: LineId) -> &'a Formula {
        &self.lines[line].formulas[0]
    }

    /// The value and the address of a line that is a send.
    pub fn send(&self, line: LineId) -> Option<(&'a Expr, &'a Expr)> {
        self.formula(line).as_send()
    }

    pub fn effects(&self, lines: Range<LineId>) -> Effects {
        Effects::of(&self.lines[lines.indices()], self.points_to)
    }

    pub fn is_invariant(&self, id: LoopId, value: &Expr) -> bool {
        self.loops[id].is_invariant(value, self.points_to)
    }

    /// The private cell that a line sends to.
    pub fn private_cell_written(&self, line: LineId) -> Option<Name> {
        self.program
            .accesses()
            .written(line)
            .filter(|cell| self.points_to.private_cells().contains(cell))
    }

    /// The lines of a loop that are in no loop inside it.
    pub fn own_lines(&self, id: LoopId) -> impl Iterator<Item = LineId> {
        self.loops[id].cycle().iter().filter(move |&line| self.nests.around[line] == Some(id))
    }

    /// The loop that starts at a line, with the start of its counter if it has one.
    pub fn loop_at(&self, line: LineId) -> Option<LoopId> {
        let around =
            [line + 1, line].into_iter().filter_map(|line| *self.nests.around.get(line.index())?);
        around.into_iter().find(|&id| self.loops[id].lines().start == line)
    }

    /// The loops just inside one.
    pub fn inner_loops(&self, id: LoopId) -> impl Iterator<Item = LoopId> {
        let inner = self.own_lines(id).filter_map(|line| self.loop_at(line));
        inner.filter(move |&inner| self.loops[inner].parent == Some(id))
    }

    /// Whether what a private cell holds before a line may still be read.
    pub fn is_live(&self, line: LineId, cell: Name) -> bool {
        if line.index() == self.lines.len() {
            return false;
        }
        let (blocks, mentions) = (self.program.blocks(), self.program.mentions());
        let block = blocks.block_of(line);
        let end = blocks.lines[block].end;
        let send = mentions.sends(cell, line..end).first();
        !mentions.reads(cell, line..send.map_or(end, |&send| send + 1)).is_empty()
            || (send.is_none() && self.program.liveness().is_live_after(block, cell))
    }

    /// How many of some lines send to a cell by its name.
    pub fn count_sends(&self, cell: Name, lines: Range<LineId>) -> usize {
        self.program.mentions().sends(cell, lines).len()
    }

    /// The line that a loop goes to when its own test ends it.
    pub fn line_after(&self, id: LoopId) -> LineId {
        let found = &self.loops[id];
        found.done.map_or(found.latch + 1, |done| self.jumps.line_of(done))
    }

    /// Whether every pass of a loop that reaches its end runs a line.
    pub fn runs_in_every_pass(&self, line: LineId, id: LoopId) -> bool {
        self.program.dominates(line, self.loops[id].latch)
    }

    /// Whether nothing but the loops around a line can make it run again.
    pub fn runs_at_most_once_a_pass(&self, line: LineId) -> bool {
        let count = || repeats(self.lines, self.jumps, self.loops, &self.nests.around);
        self.nests.repeats.get_or_init(count)[line] == 0
    }

    /// Whether every pass that passes the test runs a line.
    pub fn is_reached(&self, line: LineId, id: LoopId) -> bool {
        let exits = &self.loops[id].exits;
        self.runs_in_every_pass(line, id)
            && exits.len() <= MOST_EXITS
            && exits.iter().all(|&exit| self.program.dominates(line, exit))
    }

    /// Likewise, and with no input or output before it, which a failure would otherwise overtake.
    pub fn must_execute(&self, line: LineId, id: LoopId) -> bool {
        self.is_reached(line, id)
            && self.nests.io_above[line] == self.nests.io_above[self.loops[id].header]
    }

    pub fn is_never_negative(&self, sum: &Linear, within: Option<LoopId>) -> bool {
        is_never_negative(sum, within, self.loops, self.points_to)
    }

    /// Whether the first element of a loop's counter is known to pass the test.
    pub fn starts_in_range(&self, id: LoopId) -> bool {
        let found = &self.loops[id];
        found.counter.as_ref().is_some_and(|counter| {
            counter.last.as_ref().is_some_and(|last| {
                let direction = counter.step.signum();
                let room = Linear::default().plus(last, direction);
                let room = room.plus(&Linear::of(&counter.first), -direction);
                self.is_never_negative(&room, found.parent)
            })
        })
    }

    /// The sends, prints and whole loops that always run just before a line, the nearest first.
    pub fn items_above(&self, line: LineId) -> impl Iterator<Item = Range<LineId>> {
        let above = |below: &Range<LineId>| self.item_above(below.start);
        std::iter::successors(self.item_above(line), above).take(REACH)
    }

    fn item_above(&self, line: LineId) -> Option<Range<LineId>> {
        let above = line.above(1)?;
        let Some(id) = self.nests.around[above].filter(|&id| self.loops[id].latch == above) else {
            let is_plain = matches!(
                self.formula(above).kind,
                FormulaKind::Send { .. } | FormulaKind::Print(_)
            );
            return (is_plain && !self.jumps.enter(line)).then_some(above..line);
        };
        let found = &self.loops[id];
        let is_only_way = !self.jumps.enter_from_outside(line, found.header..line);
        (found.exits.is_empty() && self.line_after(id) == line && is_only_way)
            .then(|| found.lines())
    }

    /// The send that gives a private cell the value that it has at a line, if nothing reads it between.
    pub fn start_of(&self, cell: Name, line: LineId) -> Option<LineId> {
        let touches =
            |item: &Range<LineId>| self.effects(item.clone()).touches(Location::Private(cell));
        let item = self.items_above(line).find(touches).filter(|item| item.len() == 1)?;
        (self.formula(item.start).cell_written() == Some(cell)).then_some(item.start)
    }
}

/// Counts the cycles inside loops that are no loops themselves, such as those with two jumps back.
fn repeats(lines: &[Line], jumps: &Jumps, loops: &[Loop], around: &[Option<LoopId>]) -> Vec<isize> {
    let mut changes = vec![0_isize; lines.len() + 1];
    for line in LineId::all(lines).iter() {
        let Some(found) = around[line].map(|own| &loops[own]) else { continue };
        // A jump from an inner loop may go back to any loop around it.
        let outermost = std::iter::successors(Some(found), |inner| Some(&loops[inner.parent?]));
        let top = outermost.last().map_or(found.header, |outermost| outermost.header);
        lines[line].formulas[0].walk(&mut |formula| {
            let first = match &formula.kind {
                FormulaKind::Jump(Target::Label(label)) => jumps.line_of(*label),
                FormulaKind::Jump(Target::Computed(_)) => top,
                _ => return,
            };
            if (top..=line).contains(&first) && line != found.latch {
                changes[first] += 1;
                changes[line + 1] -= 1;
            }
        });
    }
    for line in LineId::all(lines).iter() {
        changes[line + 1] += changes[line];
    }
    changes
}
