//! What a designer needs to build a unit: its registers, its circuits and its microprograms.
//!
//! Piskunov, Sergeev and Sidristy name these three as the aim, and give no method. This one is ours.

mod circuits;
mod json;
mod microprogram;
mod report;

use std::fmt;

use self::circuits::Circuit;
use self::microprogram::Control;
use super::model::{Memory, Model};

pub struct Design<'a> {
    registers: Vec<Register<'a>>,
    memories: &'a [Memory],
    circuits: Vec<Circuit>,
    /// One for each algorithm.
    controls: Vec<Control<'a>>,
}

struct Register<'a> {
    name: &'a str,
    width: u32,
    kind: Kind,
    written_by: Vec<Site>,
    read_by: Vec<Site>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// The section `РЕГИСТРЫ` asks for it.
    Declared,
    /// It is assigned, and so has to hold its value.
    Implied,
    /// An input that nothing assigns needs only wires.
    Input,
    /// Nor does a variable that never changes need more.
    Fixed,
}

/// An operator.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Site {
    /// From 1, where there are several algorithms.
    algorithm: Option<usize>,
    /// From 1.
    operator: usize,
}

impl<'a> Design<'a> {
    pub fn of(model: &'a Model) -> Self {
        Self {
            registers: registers(model),
            memories: &model.memories,
            circuits: circuits::of(model),
            controls: model.algorithms.iter().map(Control::of).collect(),
        }
    }

    fn register_bits(&self) -> u64 {
        let held =
            self.registers.iter().filter(|it| matches!(it.kind, Kind::Declared | Kind::Implied));
        held.map(|register| u64::from(register.width)).sum()
    }
}

fn registers(model: &Model) -> Vec<Register<'_>> {
    let mut uses = vec![(Vec::new(), Vec::new()); model.variables.len()];
    for (index, algorithm) in model.algorithms.iter().enumerate() {
        for (at, operator) in algorithm.operators.iter().enumerate() {
            let site = Site::new(model, index, at);
            let stopped = (at + 1 == algorithm.operators.len()).then_some(algorithm.start.variable);
            let written = operator.action.writes().chain(stopped);
            written.for_each(|variable| note(&mut uses[variable].0, site));
            let read = algorithm.reads(&operator.action);
            read.for_each(|variable| note(&mut uses[variable].1, site));
        }
    }
    let variables = model.variables.iter().zip(uses);
    let registers = variables.map(|(variable, (written_by, read_by))| {
        let kind = match variable {
            _ if variable.is_register => Kind::Declared,
            _ if !written_by.is_empty() => Kind::Implied,
            _ if variable.is_input => Kind::Input,
            _ => Kind::Fixed,
        };
        Register { name: &variable.name, width: variable.width, kind, written_by, read_by }
    });
    registers.collect()
}

/// Sites come in order, so a repeated one is the last.
fn note(sites: &mut Vec<Site>, site: Site) {
    if sites.last() != Some(&site) {
        sites.push(site);
    }
}

impl Kind {
    fn name(self) -> &'static str {
        match self {
            Self::Declared => "declared",
            Self::Implied => "implied",
            Self::Input => "input",
            Self::Fixed => "fixed",
        }
    }
}

impl Site {
    fn new(model: &Model, algorithm: usize, operator: usize) -> Self {
        Self {
            algorithm: (model.algorithms.len() > 1).then_some(algorithm + 1),
            operator: operator + 1,
        }
    }
}

impl fmt::Display for Site {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.algorithm {
            Some(algorithm) => write!(formatter, "A{algorithm}.{}", self.operator),
            None => write!(formatter, "{}", self.operator),
        }
    }
}
