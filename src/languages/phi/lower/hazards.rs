//! A tick reads everything before it writes. Formulas run in turn, and this finds where that differs.

use std::collections::BTreeSet;

use crate::languages::phi::model::{Algorithm, Function, Model, Operator, Source, VariableId};

/// The variables that an algorithm writes and a later one reads.
pub fn between_algorithms(model: &Model) -> BTreeSet<VariableId> {
    let (mut written, mut hazards) = (BTreeSet::new(), BTreeSet::new());
    for algorithm in &model.algorithms {
        let start = algorithm.start.variable;
        let read = algorithm.sources().flat_map(Source::variables);
        hazards.extend(read.chain([start]).filter(|variable| written.contains(variable)));
        written.extend(algorithm.operators.iter().flat_map(|it| it.action.writes()).chain([start]));
    }
    hazards
}

/// The variables that one of some simultaneous operators writes and a later one reads.
pub fn between_operators(algorithm: &Algorithm, operators: &[Operator]) -> BTreeSet<VariableId> {
    let (mut written, mut hazards) = (BTreeSet::new(), BTreeSet::new());
    for Operator { action, .. } in operators {
        hazards.extend(algorithm.reads(action).filter(|variable| written.contains(variable)));
        written.extend(action.writes());
    }
    hazards
}

/// For each memory, whether it may be read in a tick that has already written it.
pub fn in_memories(model: &Model) -> Vec<bool> {
    let mut has_hazard = vec![false; model.memories.len()];
    let mut last_write = vec![None; model.memories.len()];
    for (index, algorithm) in model.algorithms.iter().enumerate() {
        for Operator { action, state, .. } in &algorithm.operators {
            match algorithm.source(action).map(|source| source.function) {
                Some(Function::Write(memory)) => {
                    let is_first_writer = last_write[memory].is_none_or(|(by, _)| by == index);
                    if is_first_writer {
                        last_write[memory] = Some((index, *state));
                    }
                }
                Some(Function::Read(memory)) => {
                    has_hazard[memory] |=
                        last_write[memory].is_some_and(|(by, at)| by != index || at == *state);
                }
                _ => {}
            }
        }
    }
    has_hazard
}
