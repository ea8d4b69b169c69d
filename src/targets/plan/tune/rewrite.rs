//! Writes a loop as the machine is to count it.

use std::collections::BTreeSet;

use super::affine::Affine;
use super::counted::{Choice, Subject};
use super::region::Region;
use super::survey::Count;
use super::{idle, prologue};
use crate::targets::plan::Primitive::Add;
use crate::targets::plan::Representation::Whole;
use crate::targets::plan::emit::Draft;
use crate::targets::plan::{Action, Cell, Instruction, Operand, Reason, tidy};

impl Subject<'_> {
    /// Writes what takes the place of the loop.
    pub fn rewrite(&self, choice: &Choice, draft: &mut Draft) {
        let repeats = self.repeats(choice.most_repeats, draft);
        for &(walk, index) in choice.walks.iter().filter(|(_, index)| index.is_pointed) {
            let mut address = prologue::compute(draft, &walk.address);
            if self.machine.indexing.counts_down {
                address = draft.compute(address, Add(Whole), repeats);
            }
            draft.push(Action::Point { index, address });
        }

        draft.push(Action::Loop { indices: choice.indices.clone(), repeats });
        let mut body = self.body(choice, draft);
        let dropped = self.drop_unneeded(&mut body);
        draft.code.extend(body);
        for (counter, step) in dropped {
            let way = Affine::of(repeats, self.arrival).and_then(|repeats| {
                Affine::default().plus(&repeats.plus(&Affine::number(1), 1)?, step)
            });
            let way = prologue::compute(draft, &way.expect("the count and the step are small"));
            let last = draft.compute(Cell::Work(counter).into(), Add(Whole), way);
            draft.copy(last, Cell::Work(counter));
        }
    }

    fn repeats(&self, most: i64, draft: &mut Draft) -> Operand {
        let Some(Count { distance, step, .. }) = &self.survey.count else {
            return Operand::whole(most);
        };
        if let Some(distance) = distance.as_number() {
            return Operand::whole(distance.div_euclid(*step).clamp(0, most));
        }
        let fits = prologue::fits(distance, self.arrival, self.machine);
        let distance = match prologue::sides(distance).filter(|_| !fits) {
            Some(sides) => prologue::small_distance(draft, distance, &sides),
            None => prologue::compute(draft, distance),
        };
        // Nothing is cut short that cannot be longer.
        let most = if self.is_bounded_by_memory() { i64::MAX } else { most };
        prologue::repeats(draft, distance, self.distances(), *step, most)
    }

    /// From the head to the way out, with the walks as indexed cells.
    fn body(&self, choice: &Choice, draft: &mut Draft) -> Vec<Instruction> {
        let Region { head, latch, label, .. } = self.region;
        let mut body = self.code[head..latch].to_vec();
        for &(walk, index) in &choice.walks {
            let cell = Cell::Indexed { index, origin: self.origin(walk) };
            walk.strokes.iter().for_each(|at| body[at - head].action.stroke_at(cell));
        }
        let repeat = Action::Repeat { indices: choice.indices.clone(), target: label };
        let past_the_end = Action::Fail(Reason::NoSuchCell);
        let ending = match self.code[latch].action {
            _ if self.survey.count.is_some() => vec![repeat],
            Action::Branch { representation, left, relation, right, .. } => {
                let (relation, target) = (relation.negated(), draft.label());
                let exit = Action::Branch { representation, left, relation, right, target };
                vec![exit, repeat, past_the_end, Action::Label(target)]
            }
            _ => vec![repeat, past_the_end],
        };
        body.extend(ending.into_iter().map(|action| Instruction { action, span: draft.span }));
        body
    }

    /// Drops what served only the addresses and the test. Returns the counters that went with
    /// that but are read after the loop, each with its step.
    fn drop_unneeded(&self, body: &mut Vec<Instruction>) -> Vec<(usize, i64)> {
        let (places, results) = (tidy::places(self.code), self.data.result_cells());
        let liveness = tidy::liveness(self.code, &results);
        let mut needed = BTreeSet::new();
        for &exit in &self.region.exits {
            match self.code[exit].action.targets() {
                [target] => needed.extend(&liveness.before[places[target]]),
                _ => needed.extend(&liveness.before[exit]),
            }
        }
        let is_left = self.code[self.region.latch].action.falls_through();
        let after = liveness.before.get(self.region.latch + 1).filter(|_| is_left);
        let foreseen = |cell: &usize| {
            let step = self.survey.count.as_ref().and(self.survey.counters.get(cell));
            step.filter(|step| step.abs() <= self.machine.indexing.reach)
        };
        needed.extend(after.into_iter().flatten().filter(|cell| foreseen(cell).is_none()));

        let is_needed = |one: &Instruction, needed: &BTreeSet<usize>| {
            idle::sole_effect(&one.action).is_none_or(|cell| needed.contains(&cell))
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
        let gone = after.into_iter().flatten().filter(|cell| !needed.contains(cell));
        gone.filter_map(|cell| Some((*cell, *foreseen(cell)?))).collect()
    }
}
