//! The regions of continuous checks (Piskunov and others, §14.9).

use crate::base::diagnostics::Diagnostic;
use crate::base::graph::{FlowGraph, Node};
use crate::base::limits;
use crate::languages::phi::model::{Action, Algorithm, StateId};

/// A region is the check's target 0, and every state on a path from there to an end of the check.
pub fn mark(algorithm: &mut Algorithm) -> Result<(), Diagnostic> {
    let forward = edges(algorithm);
    let size = forward.iter().map(|targets| targets.len() + 1).sum::<usize>();
    if algorithm.checks.len().saturating_mul(size) > limits::CELLS {
        let message = "this algorithm has too many continuous checks for its size";
        return Err(Diagnostic::error(algorithm.span, message));
    }
    let mut backward = vec![Vec::new(); forward.len()];
    for (from, targets) in forward.iter().enumerate() {
        targets.iter().for_each(|&to| backward[to].push(from));
    }
    let (forward, backward) = (FlowGraph::new(forward), FlowGraph::new(backward));
    for (check, ends) in ends(algorithm).into_iter().enumerate() {
        let first = algorithm.checks[check].branch.targets[0];
        let follows_first = forward.reachable([Node::new(first)]);
        let leads_to_end = backward.reachable(ends.into_iter().map(Node::new));
        for (id, state) in algorithm.states.iter_mut().enumerate() {
            if id == first || (follows_first[id] && leads_to_end[id]) {
                state.watched_by.push(check);
            }
        }
    }
    Ok(())
}

/// For each state, its successors.
pub fn edges(algorithm: &Algorithm) -> Vec<Vec<StateId>> {
    (0..algorithm.states.len()).map(|state| algorithm.successors(state)).collect()
}

/// For each check, the states that end it.
pub fn ends(algorithm: &Algorithm) -> Vec<Vec<StateId>> {
    let mut ends = vec![Vec::new(); algorithm.checks.len()];
    for operator in &algorithm.operators {
        if let Action::EndCheck(check) = operator.action {
            ends[check].push(operator.state);
        }
    }
    ends
}
