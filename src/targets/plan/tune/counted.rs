//! Lets the machine count the passes of a loop, and step the addresses that move with them.
//!
//! A loop register is short, so the passes need a bound. Ranges may give one. So does a sequence
//! that every pass moves along, since no run that ends well leaves it.

use super::affine::Arrival;
use super::region::Region;
use super::survey::{Survey, Walk};
use super::{pointers, prologue};
use crate::base::interval::Interval as Range;
use crate::targets::plan::emit::Emitted;
use crate::targets::plan::layout::Data;
use crate::targets::plan::{Index, Instruction, Machine, Origin, Reals, Strides};

/// How far before its sequence a walk may start: the code of the loop is at least so long.
const MOST_BEFORE: i64 = 4;

/// How far past its end. That much memory has to be left free.
const MOST_BEYOND: i64 = 128;

pub fn hand_over(emitted: &mut Emitted, machine: &Machine, reals: Reals) {
    let Emitted { code, data, knowledge, supply, .. } = emitted;
    for label in Region::heads(code) {
        let Some((region, arrival)) = Region::at(code, label).zip(knowledge.arrivals.get(&label))
        else {
            continue;
        };
        let survey = Survey::of(code, &region, arrival);
        let subject = Subject { code, data, machine, reals, region, arrival, survey };
        if let Some(choice) = subject.choose() {
            supply.span = code[subject.region.latch].span;
            let (span, beyond) = (subject.region.span(), choice.beyond);
            subject.rewrite(&choice, supply);
            code.splice(span, std::mem::take(&mut supply.code));
            // A walk downwards is written as from one cell further on.
            data.margin = data.margin.max(beyond as usize + 1);
        }
    }
}

pub struct Subject<'a> {
    pub code: &'a [Instruction],
    pub data: &'a Data,
    pub machine: &'a Machine,
    reals: Reals,
    pub region: Region,
    pub arrival: &'a Arrival,
    pub survey: Survey,
}

/// How a loop is handed over.
pub struct Choice<'a> {
    /// No run that ends well goes back more often.
    pub most_repeats: i64,
    /// The walks that the machine steps.
    pub walks: Vec<(&'a Walk, Index)>,
    /// Those of the walks. The first counts the passes.
    pub indices: Vec<Index>,
    /// How far past the end of a sequence an address may lie that is set up and never used.
    beyond: i64,
}

/// Where a walk starts.
struct Start {
    sequence: usize,
    cells: i64,
    offsets: Range,
}

impl Subject<'_> {
    fn choose(&self) -> Option<Choice<'_>> {
        let indexing = &self.machine.indexing;
        let most_repeats = self.most_repeats().filter(|&most| most < indexing.reach)?;
        let mut choice = Choice { most_repeats, walks: Vec::new(), indices: Vec::new(), beyond: 0 };
        let numbers = self.free_numbers();
        for walk in &self.survey.walks {
            let (stride, is_pointed) = (walk.address.stride, self.origin(walk).is_none());
            let suits = match indexing.strides {
                Strides::Forward => stride == 1,
                Strides::Alike => choice.indices.iter().all(|other| other.stride == stride),
                Strides::Any => true,
            };
            let is_short = (most_repeats + 1) * stride.abs() <= indexing.reach;
            let Some(beyond) = self.beyond(walk, most_repeats).filter(|_| suits && is_short) else {
                continue;
            };
            let number = numbers.start + choice.indices.len();
            let own = Index { number, stride, is_pointed, is_written: walk.is_written };
            let is_shared = |other: &&Index| !is_pointed && Index { number, ..**other } == own;
            let index = choice.indices.iter().find(is_shared).copied().unwrap_or(own);
            if numbers.contains(&index.number) {
                choice.indices.extend((index == own).then_some(own));
                choice.walks.push((walk, index));
                choice.beyond = choice.beyond.max(beyond);
            }
        }
        if choice.indices.is_empty() {
            let pays = indexing.counts_alone && self.survey.count.is_some() && !numbers.is_empty();
            choice.indices.push(pays.then_some(Index::counter(numbers.start))?);
        }
        let is_walk = |index| choice.walks.iter().any(|(walk, _)| walk.strokes.contains(&index));
        let is_counted = |index| index == self.region.latch && self.survey.count.is_some();
        let mut others = self.region.span().filter(|&index| !is_walk(index) && !is_counted(index));
        others.all(|at| (indexing.keeps_loop)(&self.code[at].action, self.reals)).then_some(choice)
    }

    /// Index cells are used again, by loops that do not nest. Other indices are all different.
    fn free_numbers(&self) -> std::ops::Range<usize> {
        match self.machine.indexing.index_cells {
            0 => pointers::first_unused(self.code)..usize::MAX,
            cells => {
                pointers::first_unused(&self.code[self.region.span()])..cells - pointers::CELLS
            }
        }
    }

    fn is_certain(&self, walk: &Walk) -> bool {
        walk.strokes.iter().any(|&index| self.region.is_steady(index))
    }

    /// Whether the loop is sure to run through its count, and so through a part of a sequence.
    pub fn is_bounded_by_memory(&self) -> bool {
        self.region.exits.is_empty()
            && self.survey.count.is_some()
            && self.survey.walks.iter().any(|walk| self.is_certain(walk))
    }

    /// None also if the count cannot be computed without risk.
    fn most_repeats(&self) -> Option<i64> {
        let mut bounds = Vec::new();
        if let Some(count) = &self.survey.count {
            let range = self.distances();
            let is_safe = prologue::fits(&count.distance, self.arrival, self.machine)
                && (range.low >= 0 || !count.must_meet);
            let is_small =
                self.is_bounded_by_memory() && prologue::sides(&count.distance).is_some();
            bounds.push((is_safe || is_small).then_some(range.high.div_euclid(count.step))?);
        }
        for walk in self.survey.walks.iter().filter(|walk| self.is_certain(walk)) {
            let stride = walk.address.stride;
            let room = match self.start(walk) {
                Some(Start { cells, offsets, .. }) if stride > 0 => cells - offsets.low.max(0),
                Some(Start { cells, offsets, .. }) => cells.min(offsets.high + 1),
                None if self.is_bounded_by_memory() => self.data.storage.longest() as i64,
                None => continue,
            };
            // One more pass may begin, and leave before it comes to the walk.
            let last_pass = (room - 1).div_euclid(stride.abs());
            bounds.push(last_pass + i64::from(!self.is_bounded_by_memory()));
        }
        Some(bounds.into_iter().min()?.max(0))
    }

    pub fn distances(&self) -> Range {
        let bounds = self.survey.count.as_ref().and_then(|own| own.distance.bounds(self.arrival));
        bounds.filter(|bounds| bounds.base.is_none()).map_or(Range::ANY, |bounds| bounds.range)
    }

    /// If that is in one sequence, of a fixed size.
    fn start(&self, walk: &Walk) -> Option<Start> {
        let bounds = walk.address.bounds(self.arrival)?;
        let sequence = self.data.storage.fixed_sequence(bounds.base?)?;
        let cells = self.data.storage.sequences[sequence].cells() as i64;
        let is_reached = walk.strokes.iter().any(|&index| self.region.is_reached(index));
        let inside = Range { low: 0, high: cells - 1 };
        let offsets = if is_reached { bounds.range.meet(inside)? } else { bounds.range };
        Some(Start { sequence, cells, offsets })
    }

    /// The cell that the instructions of a walk name, if that is known before the run.
    pub fn origin(&self, walk: &Walk) -> Option<Origin> {
        let start = self.start(walk).filter(|_| walk.address.is_literal())?;
        let further = match &self.survey.count {
            _ if !self.machine.indexing.counts_down => 0,
            Some(count) => count.distance.as_number()?.div_euclid(count.step),
            None => i64::MAX,
        };
        let offset = start.offsets.low + further.clamp(0, self.most_repeats()?);
        Some(Origin { sequence: start.sequence, offset, is_short: false })
    }

    /// How far past its sequence the address that sets a walk up may lie. None if it may be
    /// anywhere, or computing it may overflow.
    fn beyond(&self, walk: &Walk, most_repeats: i64) -> Option<i64> {
        let is_reached = walk.strokes.iter().any(|&index| self.region.is_reached(index));
        let is_safe = prologue::fits(&walk.address, self.arrival, self.machine)
            || is_reached && prologue::is_plain(&walk.address);
        if is_reached && self.is_bounded_by_memory() {
            return is_safe.then_some(0);
        }
        let Start { cells, offsets, .. } = self.start(walk)?;
        let further = if self.machine.indexing.counts_down { most_repeats } else { 0 };
        let beyond = (offsets.high + further - (cells - 1)).max(0);
        (is_safe && offsets.low >= -MOST_BEFORE && beyond <= MOST_BEYOND).then_some(beyond)
    }
}
