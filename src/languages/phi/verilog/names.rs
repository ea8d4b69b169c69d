//! Identifiers. Those from the description are in Latin capitals, and so are never keywords or ours.

use rustc_hash::FxHashSet;

use super::Role;
use crate::address::program;
use crate::languages::phi::latin::{Identifiers, ascii};
use crate::languages::phi::model::{Field, Model};

pub struct Names {
    pub variables: Vec<String>,
    pub memories: Vec<String>,
    pub signals: Vec<String>,
    /// For each algorithm, the constant of each state.
    pub states: Vec<Vec<String>>,
    /// The outputs that are not the whole of a register, and so need ports of their own.
    pub taps: Vec<(String, Field)>,
    /// The port of each output.
    pub outputs: Vec<String>,
}

impl Names {
    pub fn new(model: &Model, roles: &[Role]) -> Self {
        let mut identifiers = Identifiers::default();
        let mut name = |text: &str| identifiers.add(text);
        let variables: Vec<_> = model.variables.iter().map(|it| name(&it.name)).collect();
        let (mut taps, mut outputs, mut tapped) = (Vec::new(), Vec::new(), FxHashSet::default());
        for field in &model.outputs {
            let variable = field.slice.variable;
            let is_whole = field.slice.width == model.variables[variable].width;
            let port = match (is_whole, roles[variable]) {
                (true, Role::Register | Role::Loaded) => variables[variable].clone(),
                (true, Role::Input) => format!("{}_out", variables[variable]),
                (false, _) => name(&field.name),
            };
            if port != variables[variable] && tapped.insert(port.clone()) {
                taps.push((port.clone(), field.clone()));
            }
            outputs.push(port);
        }
        let memories = model.memories.iter().map(|it| name(&it.name)).collect();
        let signals = model.signals.iter().map(|it| ascii(it)).collect::<Vec<_>>();
        let states = model.algorithms.iter().enumerate().map(|(index, algorithm)| {
            let states = algorithm.states.iter().map(|state| state.operators.start);
            let constant = |first: usize| match &algorithm.operators[first].label {
                Some(label) => name(label),
                None => format!("{}_{}", own(model, index, "op"), first + 1),
            };
            states.map(constant).collect()
        });
        let states = states.collect();
        // A signal always has a prefix, and so may share its name with the state that it enters.
        let mut taken = program::Names::default();
        let signals = signals.iter().map(|text| {
            let name = taken.preferably(&format!("goto_{text}"));
            taken[name].to_owned()
        });
        Self { variables, memories, signals: signals.collect(), states, taps, outputs }
    }
}

/// A name that each algorithm has, with its number if there are several.
pub fn own(model: &Model, algorithm: usize, stem: &str) -> String {
    match model.algorithms.len() {
        1 => stem.to_owned(),
        _ => format!("{stem}{}", algorithm + 1),
    }
}
