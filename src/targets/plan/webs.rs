//! Splits each variable into webs: sets of writes and reads that share no value with the rest.
//!
//! One real that passes through the accumulator then does not make all its other values real.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::steps::{StepKind, Term, Unit};

pub fn split(unit: &mut Unit) {
    let liveness = unit.bounded_liveness();
    // A point is the write of a step, or one variable that is live before a step.
    let mut points = unit.steps.len();
    let mut first_points = Vec::new();
    for live in &liveness.before {
        first_points.push(points);
        points += live.len();
    }
    let before = |step: usize, variable: usize| {
        first_points[step] + liveness.before[step].partition_point(|&other| other < variable)
    };

    let mut webs = UnionFind::new(points);
    for (step, successors) in liveness.graph.iter().enumerate() {
        let written = unit.steps.get(step).and_then(|step| step.kind.writes()?.variable());
        for &next in successors {
            for &variable in &liveness.before[next] {
                let origin = if written == Some(variable) { step } else { before(step, variable) };
                webs.union(origin, before(next, variable));
            }
        }
    }

    let mut numbers = FxHashMap::default();
    let owners = std::mem::take(&mut unit.owners);
    let mut web_at = |point: usize, variable: usize| {
        let next = numbers.len();
        // A variable whose life is not known stays one web.
        let is_whole = liveness.unfollowed.contains(&variable);
        let root = if is_whole { points + variable } else { webs.find_mut(point) };
        let web = *numbers.entry(root).or_insert(next);
        unit.owners.extend(owners.get(&variable).map(|&owner| (web, owner)));
        web
    };
    for (index, step) in unit.steps.iter_mut().enumerate() {
        for term in step.kind.reads_mut() {
            if let Term::Variable(variable) = term {
                *variable = web_at(before(index, *variable), *variable);
            }
        }
        if let StepKind::Assign { to: Term::Variable(variable), .. } = &mut step.kind {
            *variable = web_at(index, *variable);
        }
    }
    unit.variables = numbers.len();
}
