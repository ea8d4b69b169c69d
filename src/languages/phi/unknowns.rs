//! Finds what can ever hold an unknown bit, so that a translation pays for those nowhere else.

use super::model::{Function, Model};
use crate::base::graph::{FlowGraph, Node};

pub struct Unknowns {
    pub variables: Vec<bool>,
    pub memories: Vec<bool>,
}

impl Unknowns {
    /// `is_raised` tells for each signal whether a request for it can come.
    pub fn of(model: &Model, is_raised: &[bool]) -> Self {
        // Memories are numbered after the variables.
        let first_memory = model.variables.len();
        let mut flows = vec![Vec::new(); first_memory + model.memories.len()];
        let mut reached = Vec::new();
        for algorithm in &model.algorithms {
            let is_entered = algorithm.entries.iter().any(|entry| is_raised[entry.signal]);
            for operator in &algorithm.operators {
                if is_entered || !algorithm.states[operator.state].watched_by.is_empty() {
                    reached.extend(operator.action.writes());
                }
                let Some(source) = algorithm.source(&operator.action) else { continue };
                // A node for the source keeps the edges linear in its operands and destinations.
                let result = flows.len();
                flows.push(operator.action.writes().collect());
                source.variables().for_each(|variable| flows[variable].push(result));
                match source.function {
                    Function::Read(memory) => flows[first_memory + memory].push(result),
                    Function::Write(memory) => flows[result].push(first_memory + memory),
                    _ => {}
                }
            }
        }
        let is_unknown = FlowGraph::new(flows).reachable(reached.into_iter().map(Node::new));
        Self {
            variables: is_unknown[..first_memory].to_vec(),
            memories: is_unknown[first_memory..][..model.memories.len()].to_vec(),
        }
    }
}
