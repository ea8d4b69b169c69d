//! From steps and what is known of them to statements of one step each.

mod arithmetic;
mod control;
mod data;
mod strokes;
mod values;

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::memory::Memory;
use super::routines::Routine;
use super::tree::{Draft, Id, Tree};
use super::usage::Usage;
use crate::address::program::{Label, Operator};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::simpoliz::generate::Analysis;
use crate::languages::simpoliz::legend::Legend;
use crate::languages::simpoliz::operation::Operation;
use crate::languages::simpoliz::profile::Profile;
use crate::passes::code::analysis::infer::Facts;
use crate::passes::code::steps::{Source, StepKind, Steps, Term};
use crate::passes::code::{Reason, Representation};

/// A whole program, before its trees are joined and its identifiers chosen.
pub struct Selection {
    pub draft: Draft,
    pub legend: Legend<Id>,
    pub routines: BTreeSet<Routine>,
}

pub fn select(
    analysis: &Analysis,
    usage: &Usage,
    memory: &Memory,
    profile: Profile,
) -> Result<Selection, Diagnostic> {
    let mut selector = Selector {
        analysis,
        steps: &analysis.steps,
        facts: &analysis.facts,
        usage,
        memory,
        is_wide: profile == Profile::Wide,
        draft: Draft::default(),
        legend: Legend::default(),
        routines: BTreeSet::new(),
        labels: FxHashMap::default(),
        strings: Vec::new(),
        constants: BTreeMap::new(),
        high_water: BTreeMap::new(),
        failures: Vec::new(),
        refusal: None,
    };
    selector.declare_variables();
    selector.read_data();
    let data = std::mem::take(&mut selector.draft.statements);
    for (index, step) in analysis.steps.all.iter().enumerate() {
        selector.draft.span = step.span;
        selector.step(index, &step.kind);
    }
    selector.draft.span = Span::NONE;
    selector.write_failures();
    // Only now are the strings and constants known.
    let code = std::mem::replace(&mut selector.draft.statements, data);
    selector.read_constants();
    selector.describe_memory();
    let Selector { mut draft, legend, routines, refusal, .. } = selector;
    draft.statements.extend(code);
    refusal.map_or(Ok(Selection { draft, legend, routines }), Err)
}

struct Selector<'a> {
    analysis: &'a Analysis,
    steps: &'a Steps,
    facts: &'a Facts,
    usage: &'a Usage,
    memory: &'a Memory,
    is_wide: bool,
    draft: Draft,
    legend: Legend<Id>,
    routines: BTreeSet<Routine>,
    labels: FxHashMap<Label, Id>,
    /// The leading string of each of the legend's ways to print.
    strings: Vec<Id>,
    /// The reals that come from the tape, by their bits.
    constants: BTreeMap<u64, Id>,
    /// For each array that is a growing result, the variable with the highest index written.
    high_water: BTreeMap<usize, Id>,
    failures: Vec<Reason>,
    /// The first reason why the program cannot be translated.
    refusal: Option<Diagnostic>,
}

impl Selector<'_> {
    /// The webs of one name share its cell, or two if some are real and some are not.
    fn declare_variables(&mut self) {
        let mut cells = FxHashMap::default();
        for variable in self.steps.variables() {
            let owner = self.steps.owners.get(&variable);
            let representation = self.facts.representation(Term::Variable(variable));
            if let Some(&cell) = owner.and_then(|&name| cells.get(&(name, representation))) {
                self.draft.variables.push(cell);
                continue;
            }
            cells.extend(owner.map(|&name| ((name, representation), self.draft.cells.len())));
            let name = owner.map_or("T", |&name| &self.steps.mapping.symbols.names[name]);
            self.draft.variable(name, representation);
        }
    }

    fn step(&mut self, index: usize, kind: &StepKind) {
        match *kind {
            StepKind::Mark(label) => {
                let label = self.label(label);
                self.draft.mark(label);
            }
            StepKind::Assign { source, to } => self.assign(index, source, to),
            StepKind::Store { value, address } => self.store(value, address),
            StepKind::Jump(label) => {
                let label = self.label(label);
                self.draft.jump(label);
            }
            StepKind::Branch { left, relation, right, target } => {
                self.branch(left, relation, right, target);
            }
            StepKind::JumpTo { value, ref targets } => {
                self.jump_to(value, targets.as_ref().unwrap_or(&self.steps.open_labels));
            }
            StepKind::Print(value, manner) => self.print(value, manner),
            StepKind::Stop(ref results) => {
                self.describe_results(results);
                self.draft.push(Operation::Stop, []);
            }
            StepKind::Fail(ref reason) => self.fail(reason.clone()),
        }
    }

    fn assign(&mut self, index: usize, source: Source, to: Term) {
        let value = match source {
            Source::Initial(_) => return,
            Source::Copy(term) => self.typed(term),
            Source::Load(address) => self.load(address),
            Source::Binary(left, Operator::Compose, right) => self.compose(index, left, right),
            Source::Unary(function, operand) => {
                let operand = self.typed(operand);
                self.unary(function, &operand)
            }
            Source::Binary(left, operator, right) => {
                let (left, right) = (self.typed(left), self.typed(right));
                self.binary(&left, operator, &right, self.facts.result(source))
            }
        };
        let value = self.keep(value, self.facts.representation(to));
        match to {
            Term::Variable(variable) => self.draft.assign(Id::Variable(variable.index()), value),
            Term::Memory(place) => self.store_at(place, value),
            Term::Literal(_) => {}
        }
    }

    /// A tree that is cheap to use again.
    fn hold(&mut self, tree: Tree, representation: Representation) -> Tree {
        if tree.operands().is_empty() {
            return tree;
        }
        let variable = self.draft.variable("T", representation);
        self.draft.assign(variable, tree);
        Tree::Value(variable)
    }

    /// The result lasts until the next call.
    fn call(&mut self, routine: Routine, arguments: impl IntoIterator<Item = Tree>) -> Tree {
        self.routines.insert(routine);
        for (&parameter, argument) in routine.parameters.iter().zip(arguments) {
            self.draft.assign(Id::Linked(parameter), argument);
        }
        let back = self.draft.label("back");
        self.draft.assign(Id::Linked(routine.link), Tree::Address(back));
        self.draft.jump(Id::Linked(routine.entry));
        self.draft.mark(back);
        Tree::Value(Id::Linked(routine.result))
    }

    fn refuse(&mut self, message: &str, help: &str) {
        self.refusal.get_or_insert(Diagnostic::error(self.draft.span, message).with_help(help));
    }
}
