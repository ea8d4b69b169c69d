//! From steps and what is known of them to typed instructions.

mod arithmetic;
mod cancellations;
mod control;
mod data;
mod draft;
mod fractions;
mod legibility;
mod routines;
mod strokes;
mod values;

use std::collections::{BTreeMap, BTreeSet};

pub use draft::{Draft, Test};
use routines::Routines;
pub use values::linked;

use super::counters::Counters;
use super::infer::{Facts, Home};
use super::layout::Data;
use super::observed::Observed;
use super::ranges::{Bounds, Ranges};
use super::steps::{Source, Step, StepKind, Term, Unit};
use super::storage::{Storage, Symbol};
use super::tune::Knowledge;
use super::{Action, Cell, Instruction, Label, Machine, Operand, Reals, Reason, Representation};
use crate::address::program::{self, Operator};
use crate::base::diagnostics::Diagnostic;
use crate::targets::legend::{Format, Manner};

/// A whole program, before its work cells are shared out.
#[derive(Debug)]
pub struct Emitted {
    /// The program, then the routines.
    pub code: Vec<Instruction>,
    /// Marks the first routine.
    pub runtime: Option<Label>,
    pub data: Data,
    pub warnings: Vec<Diagnostic>,
    /// Empty, unless ranges were given.
    pub knowledge: Knowledge,
    /// Has no code, and goes on with fresh cells and labels.
    pub supply: Draft,
}

pub fn emit(
    unit: &Unit,
    facts: &Facts,
    ranges: Option<&Ranges>,
    machine: &Machine,
    reals: Reals,
) -> Result<Emitted, Diagnostic> {
    let storage = Storage::of(unit, facts, machine)?;
    let (mut draft, mut routines) = (Draft::default(), Routines::default());
    let mut emitter = Emitter::new(unit, facts, storage, machine, reals, &mut draft, &mut routines);
    emitter.ranges = ranges;
    emitter.fill_sequences();
    for (index, step) in unit.steps.iter().enumerate() {
        (emitter.draft.span, emitter.current_step) = (step.span, Some(index));
        emitter.step(index, &step.kind);
    }
    let knowledge = ranges.map(|ranges| emitter.knowledge(ranges)).unwrap_or_default();
    let Emitter { data, warnings, .. } = emitter;
    let runtime = routines.append_to(&mut draft);
    let code = std::mem::take(&mut draft.code);
    match draft.refusal {
        Some(refusal) => Err(refusal),
        None => Ok(Emitted { code, runtime, data, warnings, knowledge, supply: draft }),
    }
}

/// Translates one unit.
struct Emitter<'a> {
    unit: &'a Unit,
    facts: &'a Facts,
    ranges: Option<&'a Ranges<'a>>,
    machine: &'a Machine,
    reals: Reals,
    draft: &'a mut Draft,
    routines: &'a mut Routines,
    /// A routine knows the sizes of its own values, and is spared the checks on them.
    is_routine: bool,
    /// The work cell of the unit's variable 0.
    first_cell: usize,
    labels: BTreeMap<program::Label, Label>,
    data: Data,
    observed: Observed,
    /// For a variable and the position of a term of its sum, the cell that keeps that term.
    kept_terms: BTreeMap<(usize, usize), Cell>,
    counters: Counters,
    /// None for the header, and in a routine.
    current_step: Option<usize>,
    /// For each growing sequence that is a result, the cell with the highest address written.
    high_water: BTreeMap<Home, Cell>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Emitter<'a> {
    fn new(
        unit: &'a Unit,
        facts: &'a Facts,
        storage: Storage,
        machine: &'a Machine,
        reals: Reals,
        draft: &'a mut Draft,
        routines: &'a mut Routines,
    ) -> Self {
        let first_cell = draft.cells;
        draft.cells += unit.variables;
        let format = |kind: &StepKind| match *kind {
            StepKind::Print(value, manner) => Some((format_of(facts, value), manner)),
            _ => None,
        };
        let prints: BTreeSet<_> = unit.steps.iter().filter_map(|step| format(&step.kind)).collect();
        Self {
            observed: Observed::of(unit, facts, &storage),
            data: Data::new(storage, &unit.mapping.symbols, prints, machine),
            counters: Counters::of(unit),
            kept_terms: BTreeMap::new(),
            current_step: None,
            is_routine: false,
            ranges: None,
            labels: BTreeMap::new(),
            high_water: BTreeMap::new(),
            warnings: Vec::new(),
            unit,
            facts,
            machine,
            reals,
            draft,
            routines,
            first_cell,
        }
    }

    fn label(&mut self, label: program::Label) -> Label {
        *self.labels.entry(label).or_insert_with(|| self.draft.label())
    }

    /// What ranges say, in terms of work cells, labels and tags. Variable 0 is work cell 0.
    fn knowledge(&self, ranges: &Ranges) -> Knowledge {
        let tag = |name| self.data.storage.tag(Symbol::Name(name));
        let tagged = |(variable, Bounds { base, range }): (usize, Bounds)| {
            (variable, Bounds { base: base.map(tag), range })
        };
        let at_label = |(step, arrival): (&Step, Vec<_>)| match step.kind {
            StepKind::Mark(label) => {
                Some((self.labels[&label], arrival.into_iter().map(tagged).collect()))
            }
            _ => None,
        };
        let pointer = |variable| Some((variable, tag(ranges.base(variable)??)));
        Knowledge {
            arrivals: self.unit.steps.iter().zip(ranges.arrivals()).filter_map(at_label).collect(),
            pointers: (0..self.unit.variables).filter_map(pointer).collect(),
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
                self.draft.push(Action::Jump(label));
            }
            StepKind::Branch { left, relation, right, target } => {
                self.branch(index, left, relation, right, target);
            }
            StepKind::JumpTo { value, ref targets } => {
                self.jump_to(value, targets.as_ref().unwrap_or(&self.unit.open_labels));
            }
            StepKind::Print(value, manner) => self.print(value, manner),
            StepKind::Stop(ref results) => {
                self.describe_results(results);
                self.draft.push(Action::Halt);
            }
            StepKind::Fail(ref reason) => self.draft.push(Action::Fail(reason.clone())),
        }
    }

    fn assign(&mut self, index: usize, source: Source, to: Term) {
        if let Some(variable) = to.variable().filter(|&own| self.observed.is_expanded(own)) {
            self.keep_terms(source, variable);
        }
        let value = match source {
            Source::Initial(value) => return self.fill(to, value),
            Source::Copy(term) => self.typed(term),
            Source::Load(address) => self.load(address),
            Source::Binary(left, Operator::Compose, right) => self.compose(index, left, right),
            Source::Unary(function, operand) => {
                let operand = self.typed(operand);
                self.unary(function, &operand)
            }
            Source::Binary(left, operator, right) => {
                let (left, right) = (self.typed(left), self.typed(right));
                let result = self.binary(&left, operator, &right, self.facts.result(source));
                if self.observed.sees_fractions && self.facts.kinds(to).may_have_fraction() {
                    self.require_offset_kept(&left, operator, &right, &result);
                }
                result
            }
        };
        // Such as `|a|`, where a stroke has been forgotten.
        let mut operands = self.unit.steps[index].kind.reads().map(|term| self.facts.kinds(term));
        let is_operation = matches!(source, Source::Unary(..) | Source::Binary(..));
        if is_operation && value.kinds.is_empty() && operands.all(|kinds| !kinds.is_empty()) {
            self.draft.push(Action::Fail(Reason::Undefined));
        }
        if self.observed.contains(to) && value.kinds.is_ambiguous() {
            self.require_legible_result(source, &value);
        }
        let from = self.keep(&value, to);
        if let Operand::Cell(cell) = self.typed(to).operand {
            self.draft.copy(from, cell);
        }
        if let Term::Memory(place) = to {
            self.note_direct_store(place);
        }
    }

    /// Where a program prints words in several ways, a word before each value says which.
    fn print(&mut self, term: Term, manner: Manner) {
        let value = self.typed(term);
        if !value.kinds.is_number() {
            self.require_legible(&value);
        }
        let format = format_of(self.facts, term);
        let from = self.convert(&value, format.representation);
        let code = self.data.prints.partition_point(|&other| other < (format, manner));
        if self.data.prints.len() > 1 && !self.machine.prints_decimal {
            let from = Operand::whole(code as i64);
            self.draft.push(Action::Print { representation: Representation::Whole, from, code });
        }
        self.draft.push(Action::Print { representation: format.representation, from, code });
    }

    /// For a value that the machine has no word for. If no run can end well without it, the
    /// program is refused; otherwise it stops if it ever comes here.
    fn reject(&mut self, reason: Reason, message: String, help: &str) {
        if self.current_step.is_none_or(|index| self.unit.is_inevitable(index)) {
            return self.draft.refuse(message, help);
        }
        let warning = Diagnostic::warning(self.draft.span, message);
        self.warn(warning.with_note("the machine stops if a run comes here").with_help(help));
        self.draft.push(Action::Fail(reason));
    }

    /// Each message is given once.
    fn warn(&mut self, warning: Diagnostic) {
        if self.warnings.iter().all(|earlier| earlier.message != warning.message) {
            self.warnings.push(warning);
        }
    }
}

fn format_of(facts: &Facts, term: Term) -> Format {
    let kinds = facts.kinds(term);
    Format { representation: kinds.representation(), symbols: kinds.may_be_symbol() }
}
