//! Likely slips in a valid algorithm.

use rustc_hash::{FxHashMap, FxHashSet};

use super::regions;
use crate::base::diagnostics::Diagnostic;
use crate::base::graph::{FlowGraph, Node};
use crate::languages::phi::model::{Algorithm, Model, Variable};
use crate::languages::phi::syntax::tree;

pub fn of(algorithm: &Algorithm, written: &tree::Algorithm) -> Vec<Diagnostic> {
    [
        unreachable(algorithm),
        hopeless_deadlines(algorithm),
        endless_checks(algorithm),
        assigned_inputs(written),
        twin_declarations(written),
    ]
    .concat()
}

/// A variable needs no declaration, so a misprint makes a new one.
pub fn always_zero(model: &Model) -> impl Iterator<Item = Diagnostic> {
    let variables = model.variables.iter().zip(model.assigned());
    let idle = variables
        .filter(|(it, is_assigned)| !(*is_assigned || it.is_input || it.initial.significant() > 0));
    idle.map(|(Variable { name, span, .. }, _)| {
        Diagnostic::warning(*span, format!("`{name}` is neither an input nor assigned"))
    })
}

/// The first of each stretch. A machine that never halts must have its `СТОП` all the same.
fn unreachable(algorithm: &Algorithm) -> Vec<Diagnostic> {
    let starts = algorithm.entries.iter().map(|entry| entry.state).chain([0]);
    let reached = FlowGraph::new(regions::edges(algorithm)).reachable(starts.map(Node::new));
    let firsts = (1..algorithm.states.len() - 1).filter(|&it| !reached[it] && reached[it - 1]);
    let spans = firsts.map(|state| algorithm.operators_of(state)[0].span);
    spans.map(|span| Diagnostic::warning(span, "nothing leads to this operator")).collect()
}

/// Deadlines on a stretch with no jump into it and none out, which takes too long whenever it runs.
fn hopeless_deadlines(algorithm: &Algorithm) -> Vec<Diagnostic> {
    let mut starts_stretch = vec![false; algorithm.states.len() + 1];
    for operator in &algorithm.operators {
        let Some(targets) = algorithm.targets(&operator.action) else { continue };
        starts_stretch[operator.state + 1] = true;
        targets.iter().for_each(|&target| starts_stretch[target] = true);
    }
    algorithm.entries.iter().for_each(|entry| starts_stretch[entry.state] = true);
    let (mut first, mut warnings) = (0, Vec::new());
    for (id, state) in algorithm.states.iter().enumerate() {
        first = if starts_stretch[id] { id } else { first };
        for deadline in state.deadlines.iter().filter(|it| (first..id).contains(&it.since)) {
            let least = (id - deadline.since) as u64;
            if least > deadline.ticks {
                let note =
                    format!("an operator takes a tick, so the difference is at least {least}");
                let warning = Diagnostic::warning(deadline.span, "this deadline can never be met");
                warnings.push(warning.with_note(note));
            }
        }
    }
    warnings
}

fn endless_checks(algorithm: &Algorithm) -> Vec<Diagnostic> {
    let checks = algorithm.checks.iter().zip(regions::ends(algorithm));
    let warnings = checks.filter(|(_, ends)| ends.is_empty()).map(|(check, _)| {
        let message = "nothing ends this check, so it watches only the operator of its first label";
        Diagnostic::warning(algorithm.operators[check.operator].span, message)
            .with_help(format!("end it with `НЕПРЕРЫВНАЯ ПРОВЕРКА {}`", check.label))
    });
    warnings.collect()
}

/// One that is an output too is meant to go both ways.
fn assigned_inputs(written: &tree::Algorithm) -> Vec<Diagnostic> {
    let mut inputs: FxHashSet<_> = written.inputs.iter().map(|input| &input.name.key).collect();
    for output in &written.outputs {
        inputs.remove(&output.name.key);
    }
    let destinations = written.operators.iter().flat_map(|it| it.action.destinations());
    let warnings = destinations.filter(|it| inputs.remove(&it.name.key)).map(|it| {
        Diagnostic::warning(it.span, format!("`{}` is an input, and is assigned", it.name))
            .with_help("if that is meant, list it as an output too")
    });
    warnings.collect()
}

/// Two names that only look alike are one variable too.
fn twin_declarations(written: &tree::Algorithm) -> Vec<Diagnostic> {
    let mut seen = FxHashMap::default();
    let warnings = written.variables.iter().filter_map(|variable| {
        let first = seen.insert(&variable.name.key, variable.span)?;
        let warning =
            Diagnostic::warning(variable.span, format!("`{}` is declared twice", variable.name));
        Some(warning.with_related(first, "this is the same variable"))
    });
    warnings.collect()
}
