//! Splits each variable into webs: sets of writes and reads that share no value with the rest.
//!
//! One real that passes through the accumulator then does not make all its other values real.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::{Source, Step, StepKind, Steps, Term, Variable};
use crate::base::graph::Node;

pub fn split(steps: &mut Steps) {
    let liveness = steps.bounded_liveness();
    // A point is the write of a step, or one variable that is live before a step.
    let mut points = steps.all.len();
    let mut first_points = Vec::new();
    for node in liveness.graph.nodes() {
        first_points.push(points);
        points += liveness.before(node).len();
    }
    let before = |node: Node, variable: Variable| {
        first_points[node] + liveness.before(node).partition_point(|&other| other < variable)
    };

    let mut webs = UnionFind::new(points);
    for node in liveness.graph.nodes() {
        let written = steps.all.get(node.index()).and_then(|step| step.kind.writes()?.variable());
        for next in liveness.graph.successors(node) {
            for &variable in liveness.before(next) {
                let is_new = written == Some(variable);
                let origin = if is_new { node.index() } else { before(node, variable) };
                webs.union(origin, before(next, variable));
            }
        }
    }
    // A datum that nothing reads need not even fit the machine.
    let is_needed = |(index, step): (usize, &Step)| match step.kind {
        StepKind::Assign { source: Source::Initial(_), to: Term::Variable(variable) } => {
            liveness.is_live_after(Node::new(index), variable)
        }
        _ => true,
    };
    let mut needed = steps.all.iter().enumerate().map(is_needed).collect::<Vec<_>>().into_iter();

    let mut numbers = FxHashMap::default();
    let owners = std::mem::take(&mut steps.owners);
    let mut web_at = |point: usize, variable: Variable| {
        let next = Variable::new(numbers.len());
        // A variable whose life is not known stays one web.
        let is_whole = liveness.always_live().contains(&variable);
        let root = if is_whole { points + variable.index() } else { webs.find_mut(point) };
        let web = *numbers.entry(root).or_insert(next);
        steps.owners.extend(owners.get(&variable).map(|&owner| (web, owner)));
        web
    };
    for (index, step) in steps.all.iter_mut().enumerate() {
        for term in step.kind.reads_mut() {
            if let Term::Variable(variable) = term {
                *variable = web_at(before(Node::new(index), *variable), *variable);
            }
        }
        if let StepKind::Assign { to: Term::Variable(variable), .. } = &mut step.kind {
            *variable = web_at(index, *variable);
        }
    }
    steps.variables = numbers.len();
    steps.all.retain(|_| needed.next() == Some(true));
}
