//! Writes a loop as the machine is to count it.

use std::collections::BTreeSet;

use super::affine::Affine;
use super::induction::Count;
use super::{Candidate, Choice, prologue};
use crate::base::graph::Node;
use crate::passes::code::Primitive::Add;
use crate::passes::code::Representation::Whole;
use crate::passes::code::remove_dead_code::sole_effect;
use crate::passes::code::typed::builder::Builder;
use crate::passes::code::typed::flow::places;
use crate::passes::code::typed::region::Region;
use crate::passes::code::{Action, Cell, Instruction, Operand, Reason, Work};

impl Candidate<'_> {
    /// Writes what takes the place of the loop.
    pub fn rewrite(&self, choice: &Choice, builder: &mut Builder) {
        let repeats = self.repeats(choice.most_repeats, builder);
        for &(walk, index) in choice.walks.iter().filter(|(_, index)| index.is_pointed) {
            let mut address = prologue::compute(builder, &walk.address);
            if self.machine.indexing.counts_down {
                address = builder.compute(address, Add(Whole), repeats);
            }
            builder.push(Action::Point { index, address });
        }

        builder.push(Action::Loop { indices: choice.indices.clone(), repeats });
        let mut body = self.body(choice, builder);
        let dropped = self.drop_unneeded(&mut body);
        builder.code.extend(body);
        for (counter, step) in dropped {
            let way = Affine::of(repeats, self.arrival).and_then(|repeats| {
                Affine::default().plus(&repeats.plus(&Affine::number(1), 1)?, step)
            });
            let way = prologue::compute(builder, &way.expect("the count and the step are small"));
            let last = builder.compute(Cell::Work(counter).into(), Add(Whole), way);
            builder.copy(last, Cell::Work(counter));
        }
    }

    fn repeats(&self, most: i64, builder: &mut Builder) -> Operand {
        let Some(Count { distance, step, .. }) = &self.induction.count else {
            return Operand::whole(most);
        };
        if let Some(distance) = distance.as_number() {
            return Operand::whole(distance.div_euclid(*step).clamp(0, most));
        }
        let fits = prologue::fits(distance, self.arrival, self.machine);
        let distance = match prologue::sides(distance).filter(|_| !fits) {
            Some(sides) => prologue::small_distance(builder, distance, &sides),
            None => prologue::compute(builder, distance),
        };
        // Nothing is cut short that cannot be longer.
        let most = if self.is_bounded_by_memory() { i64::MAX } else { most };
        prologue::repeats(builder, distance, self.distances(), *step, most)
    }

    /// From the head to the way out, with the walks as indexed cells.
    fn body(&self, choice: &Choice, builder: &mut Builder) -> Vec<Instruction> {
        let Region { head, latch, label, .. } = self.region;
        let mut body = self.code[head..latch].to_vec();
        for &(walk, index) in &choice.walks {
            let cell = Cell::Indexed { index, origin: self.origin(walk) };
            for at in &walk.strokes {
                body[at - head].action.stroke_at(cell);
            }
        }
        let repeat = Action::Repeat { indices: choice.indices.clone(), target: label };
        let past_the_end = Action::Fail(Reason::NoSuchCell);
        let ending = match self.code[latch].action {
            _ if self.induction.count.is_some() => vec![repeat],
            Action::Branch { representation, left, relation, right, .. } => {
                let (relation, target) = (relation.negated(), builder.label());
                let exit = Action::Branch { representation, left, relation, right, target };
                vec![exit, repeat, past_the_end, Action::Label(target)]
            }
            _ => vec![repeat, past_the_end],
        };
        body.extend(ending.into_iter().map(|action| Instruction { action, span: builder.span }));
        body
    }

    /// Drops what served only the addresses and the test. Returns the counters that went with
    /// that but are read after the loop, each with its step.
    fn drop_unneeded(&self, body: &mut Vec<Instruction>) -> Vec<(Work, i64)> {
        let (places, liveness) = (places(self.code), self.typed.liveness());
        let live_before = |index: usize| liveness.before(Node::new(index));
        let mut needed = BTreeSet::new();
        for &exit in &self.region.exits {
            match self.code[exit].action.targets() {
                [target] => needed.extend(live_before(places[target])),
                _ => needed.extend(live_before(exit)),
            }
        }
        let is_left = self.code[self.region.latch].action.falls_through();
        let after = if is_left { live_before(self.region.latch + 1) } else { &[] };
        let foreseen = |cell: &Work| {
            let step = self.induction.count.as_ref().and(self.induction.counters.get(cell));
            step.filter(|step| step.abs() <= self.machine.indexing.reach)
        };
        needed.extend(after.iter().filter(|cell| foreseen(cell).is_none()));

        let is_needed = |one: &Instruction, needed: &BTreeSet<Work>| {
            sole_effect(&one.action).is_none_or(|cell| needed.contains(&cell))
        };
        loop {
            let reads = body.iter().filter(|one| is_needed(one, &needed));
            let reads: BTreeSet<_> = reads.flat_map(|one| one.action.work_read()).collect();
            if reads.is_subset(&needed) {
                break;
            }
            needed.extend(reads);
        }
        body.retain(|one| is_needed(one, &needed));
        let gone = after.iter().filter(|cell| !needed.contains(cell));
        gone.filter_map(|cell| Some((*cell, *foreseen(cell)?))).collect()
    }
}
