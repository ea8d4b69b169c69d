//! Drops the sends to registers and flags that nothing goes on to read.

use std::collections::BTreeMap;

use super::paragraphs::names;
use super::statement::{Exit, Field, Statement, Step};
use super::survey::Code;
use crate::base::graph::dataflow::{Analysis, Direction, Edge, solve};
use crate::base::graph::{FlowGraph, Node};

/// A bit for each register.
type Registers = u32;

/// What a node does with the registers.
#[derive(Clone, Copy, Default)]
struct Effect {
    reads: Registers,
    sets: Registers,
    only_sets: bool,
}

impl Effect {
    fn of(step: &Step, registers: &[&str]) -> Self {
        let bit = |name: &str| registers.iter().position(|&it| it == name).map_or(0, |at| 1 << at);
        let target = match &step.exit {
            Some(Exit::To(Field::Computed(address))) => Some(address),
            _ => None,
        };
        let texts = step.condition.iter().chain(&step.formulas).chain(target);
        let under_strokes = texts.flat_map(|text| text.split('\'').skip(1));
        let read = under_strokes.filter_map(|after| names(after).next());
        Self {
            reads: read.fold(0, |set, name| set | bit(name)),
            sets: step.sets.iter().fold(0, |set, name| set | bit(name)),
            only_sets: step.only_sets,
        }
    }

    fn is_dead(self, live_after: Registers) -> bool {
        self.only_sets && self.sets != 0 && self.sets & live_after == 0
    }
}

/// Strong liveness: what only a dead send reads is dead too, even in a loop.
struct Live(Vec<Effect>);

impl Analysis for Live {
    type Fact = Registers;
    const DIRECTION: Direction = Direction::Backward;

    fn start(&self) -> impl IntoIterator<Item = (Node, Registers)> {
        (0..self.0.len()).map(|node| (Node::new(node), 0))
    }

    fn transfer(&self, edge: Edge, &after: &Registers) -> Option<Registers> {
        let effect = self.0[edge.from];
        Some(if effect.is_dead(after) { after } else { after & !effect.sets | effect.reads })
    }

    fn join(&self, known: &Registers, arriving: Registers) -> Registers {
        known | arriving
    }
}

pub fn drop_unread(code: &mut Code, registers: &[&str]) {
    // The first node stands for the target of any computed jump. Each site has a node, and each step.
    let (mut effects, mut edges) = (vec![Effect::default()], Vec::new());
    let (mut sites, mut jumps, mut steps) = (BTreeMap::new(), Vec::new(), Vec::new());
    let mut ends = Vec::new();
    for (&at, site) in &code.sites {
        let entry = effects.len();
        effects.push(Effect::default());
        sites.insert(at, entry);
        edges.extend(ends.drain(..).map(|end| (end, entry)));
        // Adds a statement after a node, and returns the node that control goes on from.
        let mut add = |statement: &Statement, mut last: Option<usize>| {
            for step in &statement.steps {
                let node = effects.len();
                steps.push(node);
                effects.push(Effect::of(step, registers));
                edges.extend(last.map(|last| (last, node)));
                if let Some(Exit::To(target)) = &step.exit {
                    jumps.push((node, target.clone()));
                }
                last = (step.exit.is_none() || step.condition.is_some()).then_some(node);
            }
            last
        };
        let fetched = site.fetch.as_ref().map_or(Some(entry), |fetch| add(fetch, Some(entry)));
        ends.extend(site.variants.iter().filter_map(|(_, variant)| add(variant, fetched)));
    }
    edges.extend(code.labels.iter().filter_map(|label| Some((0, *sites.get(label)?))));
    for (from, target) in jumps {
        match target {
            Field::Known(at) => edges.extend(sites.get(&at).map(|&site| (from, site))),
            Field::Computed(_) => edges.push((from, 0)),
        }
    }

    let (graph, mut live) = (FlowGraph::from_edges(effects.len(), &edges), Live(effects));
    let after = solve(&graph, &mut live);
    let mut is_dead = steps.into_iter().map(|step| live.0[step].is_dead(after[step].unwrap_or(0)));
    for site in code.sites.values_mut() {
        for statement in site.fetch.iter_mut().chain(site.variants.iter_mut().map(|it| &mut it.1)) {
            statement.steps.retain(|_| is_dead.next() != Some(true));
        }
    }
}
