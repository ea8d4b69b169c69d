//! Schedules of a tree's operations, and the storage that they need.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{NodeId, Order, Tree};

impl Tree {
    /// The order with the least storage: of two arguments the needier is computed first (Ershov,
    /// 1958; Sethi and Ullman, 1970). Pawlak has no such order.
    pub fn least_schedule(&self) -> Vec<NodeId> {
        let mut needs = vec![0; self.size()];
        for id in 0..self.size() {
            if let Some([left, right]) = self.arguments(id).map(|ids| ids.map(|id| needs[id])) {
                needs[id] = usize::max(left, right) + usize::from(left == right);
            }
        }
        let nodes = self.downward(|[left, right]| needs[left] >= needs[right]).into_iter();
        nodes.rev().filter(|&id| self.operator(id).is_some()).collect()
    }

    /// The work cell of each result, from 1, if each takes the lowest that is free. The highest is
    /// the most partial results that are live at once.
    pub fn work_cells(&self, schedule: &[NodeId]) -> Vec<usize> {
        let (mut cells, mut free, mut count) = (vec![0; self.size()], BinaryHeap::new(), 0);
        for &id in schedule {
            let used = self.arguments(id).into_iter().flatten().map(|argument| cells[argument]);
            free.extend(used.filter(|&cell| cell > 0).map(Reverse));
            cells[id] = free.pop().map_or(count + 1, |Reverse(cell)| cell);
            count = count.max(cells[id]);
        }
        cells
    }

    pub fn depths(&self) -> Vec<usize> {
        let mut depths = vec![0; self.size()];
        for id in (0..self.size()).rev() {
            for argument in self.arguments(id).into_iter().flatten() {
                depths[argument] = depths[id] + 1;
            }
        }
        depths
    }

    /// The fewest arithmetic units that take no more steps than the tree has levels (Hu, 1961).
    pub fn units_needed(&self) -> usize {
        let (schedule, depths) = (self.schedule(Order::P), self.depths());
        let levels = schedule.first().map_or(0, |&deepest| depths[deepest] + 1);
        let needed = |(before, &id): (usize, &NodeId)| (before + 1).div_ceil(levels - depths[id]);
        schedule.iter().enumerate().map(needed).max().unwrap_or(1)
    }

    /// The steps of a simultaneous process. Taking the deepest operations first gives the fewest.
    pub fn simultaneous(&self, units: usize) -> Vec<Vec<NodeId>> {
        let (numbers, parents) = (self.numbers(Order::P), self.parents());
        let partials =
            |id| self.arguments(id).into_iter().flatten().filter(|&it| numbers[it] > 0).count();
        let mut awaited: Vec<_> = (0..self.size()).map(partials).collect();
        let first = (0..self.size()).filter(|&id| numbers[id] > 0 && awaited[id] == 0);
        let mut ready: BinaryHeap<_> = first.map(|id| (numbers[id], id)).collect();
        let mut steps = Vec::new();
        while !ready.is_empty() {
            let step: Vec<_> =
                std::iter::from_fn(|| ready.pop()).take(units).map(|(_, id)| id).collect();
            for parent in step.iter().filter_map(|&id| parents[id]) {
                awaited[parent] -= 1;
                ready.extend((awaited[parent] == 0).then_some((numbers[parent], parent)));
            }
            steps.push(step);
        }
        steps
    }

    /// A line for each node, with the left argument above the right.
    pub fn draw(&self) -> Vec<(NodeId, String)> {
        let mut lines = Vec::new();
        let mut waiting = vec![(self.root(), String::new(), String::new())];
        while let Some((id, lead, below)) = waiting.pop() {
            lines.push((id, format!("{lead}{}", self.node(id))));
            if let Some([left, right]) = self.arguments(id) {
                waiting.push((right, format!("{below}└─ "), format!("{below}   ")));
                waiting.push((left, format!("{below}├─ "), format!("{below}│  ")));
            }
        }
        lines
    }
}
