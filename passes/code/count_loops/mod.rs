//! Lets the machine count the passes of a loop, and step the addresses that move with them.
//! ```text --to ural -O2
//! 'α = 4, 5, 6   │ @0 ... %0 in 0..0 │ loop 2 with $0 by 1
//! Ц{0 (1) 2 ⇒ i} │ α + '%0 ⇒ %1      │ @0 ...
//! Пч '(α ⊕ 'i)   │ '('%1) ⇒ %2       │ 'α[$0+2] ⇒ %2
//!                │ Пч '%2 as 0       │ Пч '%2 as 0
//!                │ '%0 + 1 ⇒ %0      │ repeat @0 with $0
//!                │ P{'%0 ≤ 2} @0     │
//! ```
//! A loop register is short, so the passes need a bound. Ranges may give one. So does a sequence
//! that every pass moves along, since no run that ends well leaves it.

mod affine;
mod induction;
mod prologue;
mod rewrite;

use self::induction::{Induction, Walk};
use super::typed::Arrival;
use super::typed::builder::Builder;
use super::typed::data::Data;
use super::typed::region::Region;
use super::{Architecture, Code, Index, Instruction, Origin, SequenceId, Strides, point_indices};
use crate::base::interval::Interval;
use crate::passes::{Pass, Remarks, Run};

pub const PASS: Pass = Pass {
    name: "count-loops",
    summary: "hands loops to the machine's loop register or index cells",
    removes: &[],
    run: Run::Typed(|code, remarks| {
        count_loops(code, remarks);
        Ok(())
    }),
};

/// How far before its sequence a walk may start: the code of the loop is at least so long.
const MOST_BEFORE: i64 = 4;

/// How far past its end. That much memory has to be left free.
const MOST_BEYOND: i64 = 128;

fn count_loops(typed: &mut Code, remarks: &mut Remarks) {
    let (arrivals, mut builder) = (std::mem::take(&mut typed.arrivals), Builder::after(typed));
    for label in Region::heads(&typed.instructions) {
        let (code, data, machine) = (&typed.instructions, &typed.data, typed.architecture);
        let Some((region, arrival)) = Region::at(code, label).zip(arrivals.get(&label)) else {
            continue;
        };
        builder.span = code[region.latch].span;
        let induction = Induction::of(code, &region, arrival);
        let subject = Candidate { typed, code, data, machine, region, arrival, induction };
        let Some(choice) = subject.choose() else {
            remarks.add(builder.span, format_args!("the {} cannot count this loop", machine.name));
            continue;
        };
        let steps = if choice.walks.is_empty() { "" } else { ", and steps its addresses" };
        remarks.add(builder.span, format_args!("the {} counts this loop{steps}", machine.name));
        let (span, beyond) = (subject.region.span(), choice.beyond);
        subject.rewrite(&choice, &mut builder);
        typed.instructions.splice(span, std::mem::take(&mut builder.code));
        // A walk downwards is written as from one cell further on.
        typed.data.margin = typed.data.margin.max(beyond as usize + 1);
    }
}

/// A loop that the machine may be able to count.
pub struct Candidate<'a> {
    pub typed: &'a Code,
    pub code: &'a [Instruction],
    pub data: &'a Data,
    pub machine: &'a Architecture,
    pub region: Region,
    pub arrival: &'a Arrival,
    pub induction: Induction,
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
    sequence: SequenceId,
    cells: i64,
    offsets: Interval,
}

impl Candidate<'_> {
    fn choose(&self) -> Option<Choice<'_>> {
        let indexing = &self.machine.indexing;
        let most_repeats = self.most_repeats().filter(|&most| most < indexing.reach)?;
        let mut choice = Choice { most_repeats, walks: Vec::new(), indices: Vec::new(), beyond: 0 };
        let numbers = self.free_numbers();
        for walk in &self.induction.walks {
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
                if index == own {
                    choice.indices.push(own);
                }
                choice.walks.push((walk, index));
                choice.beyond = choice.beyond.max(beyond);
            }
        }
        if choice.indices.is_empty() {
            let pays =
                indexing.counts_alone && self.induction.count.is_some() && !numbers.is_empty();
            if !pays {
                return None;
            }
            choice.indices.push(Index::counter(numbers.start));
        }
        let is_walk = |index| choice.walks.iter().any(|(walk, _)| walk.strokes.contains(&index));
        let is_counted = |index| index == self.region.latch && self.induction.count.is_some();
        let mut others = self.region.span().filter(|&index| !is_walk(index) && !is_counted(index));
        others
            .all(|at| (indexing.keeps_loop)(&self.code[at].action, self.typed.reals))
            .then_some(choice)
    }

    /// Index cells are used again, by loops that do not nest. Other indices are all different.
    fn free_numbers(&self) -> std::ops::Range<usize> {
        match self.machine.indexing.index_cells {
            0 => point_indices::first_unused(self.code)..usize::MAX,
            cells => {
                point_indices::first_unused(&self.code[self.region.span()])
                    ..cells - point_indices::CELLS
            }
        }
    }

    fn is_certain(&self, walk: &Walk) -> bool {
        walk.strokes.iter().any(|&index| self.region.is_steady(index))
    }

    /// Whether the loop is sure to run through its count, and so through a part of a sequence.
    pub fn is_bounded_by_memory(&self) -> bool {
        self.region.exits.is_empty()
            && self.induction.count.is_some()
            && self.induction.walks.iter().any(|walk| self.is_certain(walk))
    }

    /// None also if the count cannot be computed without risk.
    fn most_repeats(&self) -> Option<i64> {
        let mut bounds = Vec::new();
        if let Some(count) = &self.induction.count {
            let range = self.distances();
            let is_safe = prologue::fits(&count.distance, self.arrival, self.machine)
                && (range.low >= 0 || !count.must_meet);
            let is_small =
                self.is_bounded_by_memory() && prologue::sides(&count.distance).is_some();
            if !is_safe && !is_small {
                return None;
            }
            bounds.push(range.high.div_euclid(count.step));
        }
        for walk in self.induction.walks.iter().filter(|walk| self.is_certain(walk)) {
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

    pub fn distances(&self) -> Interval {
        let bounds =
            self.induction.count.as_ref().and_then(|own| own.distance.bounds(self.arrival));
        bounds.filter(|bounds| bounds.base.is_none()).map_or(Interval::ANY, |bounds| bounds.range)
    }

    /// If that is in one sequence, of a fixed size.
    fn start(&self, walk: &Walk) -> Option<Start> {
        let bounds = walk.address.bounds(self.arrival)?;
        let sequence = self.data.storage.fixed_sequence(bounds.base?)?;
        let cells = self.data.storage.sequences[sequence].cells() as i64;
        let is_reached = walk.strokes.iter().any(|&index| self.region.is_reached(index));
        let inside = Interval { low: 0, high: cells - 1 };
        let offsets = if is_reached { bounds.range.meet(inside)? } else { bounds.range };
        Some(Start { sequence, cells, offsets })
    }

    /// The cell that the instructions of a walk name, if that is known before the run.
    pub fn origin(&self, walk: &Walk) -> Option<Origin> {
        let start = self.start(walk).filter(|_| walk.address.is_literal())?;
        let further = match &self.induction.count {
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
