//! Makes typed code of a program, with every conversion and check written out.
//! ```text --to kiev
//! 'n = 3      │ 'n × 0.5 ⇒ r2  [real] │ float '%0 ⇒ %2
//! Пч 'n × 0.5 │ Пч 'r2                │ '%2 ×. 0.5 ⇒ %3
//!             │                       │ '%3 ⇒ %1
//!             │                       │ Пч. '%1 as 0
//!             │                       │ !
//! ```
//! An operation that no machine has becomes several instructions, or the call of a routine.

mod arithmetic;
mod cancellations;
mod control;
mod data;
mod fractions;
mod legibility;
mod routine;
mod shorts;
mod strokes;
mod values;

use std::collections::{BTreeMap, BTreeSet};

pub use self::routine::{TypedRoutine, type_routine};
use super::analysis::counters::Counters;
use super::analysis::infer::{self, Facts, Home};
use super::analysis::observed::Observed;
use super::analysis::ranges::{Bounds, Ranges};
use super::analysis::storage::{Storage, Symbol};
use super::legend::{Format, Manner};
use super::routines::Routine;
use super::steps::{Source, StepKind, Steps, Term, Variable};
use super::typed::builder::Builder;
use super::typed::data::Data;
use super::{
    Action, Architecture, Cell, Code, Job, Label, Operand, Reals, Reason, Representation, Tuning,
    Work,
};
use crate::address::program::{self, Operator, Program, Value};
use crate::base::diagnostics::Diagnostic;
use crate::passes::{Pass, Remarks, Run};

pub const PASS: Pass = Pass {
    name: "type-operations",
    summary: "writes typed instructions, with their conversions and checks",
    removes: &[],
    run: Run::Typing(type_operations),
};

fn type_operations(program: &Program, job: &Job, _: &mut Remarks) -> Result<Code, Diagnostic> {
    let machine = job.architecture;
    let (mut steps, mut facts) = infer::of_program(program, machine)?;
    if let (Tuning::Room, Some(bits)) = (job.tuning, machine.short_bits) {
        shorts::choose(&mut steps, &facts, bits);
        facts = infer::analyse(&mut steps, machine)?;
    }
    let is_tuned = job.tuning != Tuning::None;
    let ranges = is_tuned.then(|| Ranges::of(&steps, &facts));
    let (storage, mut builder) = (Storage::of(&steps, &facts, machine)?, Builder::default());
    let mut typer = Typer::new(&steps, &facts, storage, machine, job.reals, &mut builder);
    typer.ranges = ranges.as_ref();
    typer.fill_sequences();
    for (index, (step, is_inevitable)) in steps.all.iter().zip(steps.inevitable()).enumerate() {
        (typer.builder.span, typer.is_inevitable) = (step.span, is_inevitable);
        typer.step(index, &step.kind);
    }
    if let Some(refusal) = typer.builder.refusal.take() {
        return Err(refusal);
    }

    let Typer { data, warnings, labels, .. } = typer;
    let mut code = Code::new(machine, job.reals, data);
    (code.instructions, code.warnings, code.is_tuned) = (builder.code, warnings, is_tuned);
    mark_entries(&mut code);
    if let Some(ranges) = &ranges {
        note_ranges(&mut code, &steps, ranges, &labels);
    }
    Ok(code)
}

/// Makes an entry of each label whose location is used.
fn mark_entries(code: &mut Code) {
    let entries: BTreeSet<_> = code.data.entries.values().collect();
    for one in &mut code.instructions {
        if let Some(label) = one.action.label().filter(|label| entries.contains(label)) {
            one.action = Action::Entry(label);
        }
    }
}

/// Keeps what the tuning passes need of the ranges. Each variable has become the work cell of its number.
fn note_ranges(
    code: &mut Code,
    steps: &Steps,
    ranges: &Ranges,
    labels: &BTreeMap<program::Label, Label>,
) {
    let tag = |name| code.data.storage.tag(Symbol::Name(name));
    let tagged = |(variable, Bounds { base, range }): (Variable, Bounds)| {
        (Work::new(variable.index()), Bounds { base: base.map(tag), range })
    };
    for (index, step) in steps.all.iter().enumerate() {
        if let StepKind::Mark(label) = step.kind
            && let Some(arrival) = ranges.arrival(index)
        {
            code.arrivals.insert(labels[&label], arrival.into_iter().map(tagged).collect());
        }
    }
    if code.architecture.indexing.displaces {
        let pointer = |own: Variable| Some((Work::new(own.index()), tag(ranges.base(own)??)));
        code.pointers = steps.variables().filter_map(pointer).collect();
    }
}

/// Translates a program, or one routine.
struct Typer<'a> {
    steps: &'a Steps,
    facts: &'a Facts,
    ranges: Option<&'a Ranges<'a>>,
    machine: &'a Architecture,
    reals: Reals,
    builder: &'a mut Builder,
    /// A routine knows the sizes of its own values, and is spared the checks on them.
    is_routine: bool,
    /// The work cell of variable 0.
    first_cell: usize,
    labels: BTreeMap<program::Label, Label>,
    data: Data,
    observed: Observed,
    /// For a variable and the position of a term of its sum, the cell that keeps that term.
    kept_terms: BTreeMap<(Variable, usize), Cell>,
    counters: Counters,
    /// Whether every run that ends well comes to what is being translated.
    is_inevitable: bool,
    /// For each growing sequence that is a result, the cell with the highest address written.
    high_water: BTreeMap<Home, Cell>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Typer<'a> {
    fn new(
        steps: &'a Steps,
        facts: &'a Facts,
        storage: Storage,
        machine: &'a Architecture,
        reals: Reals,
        builder: &'a mut Builder,
    ) -> Self {
        let first_cell = builder.cells;
        builder.cells += steps.variables;
        let format = |kind: &StepKind| match *kind {
            StepKind::Print(value, manner) => {
                Some((format_of(facts, printable(value, machine, reals)), manner))
            }
            _ => None,
        };
        let prints: BTreeSet<_> = steps.all.iter().filter_map(|step| format(&step.kind)).collect();
        let symbols = &steps.mapping.symbols;
        let name = |home: Home| home.map(|name| symbols.names[name].to_owned());
        Self {
            observed: Observed::of(steps, facts, &storage),
            data: Data {
                prints: prints.into_iter().collect(),
                spellings: storage.symbols.iter().map(|own| symbols.show(own.value())).collect(),
                sequence_names: storage.sequences.iter().map(|own| name(own.home)).collect(),
                storage,
                ..Data::default()
            },
            counters: Counters::of(steps),
            kept_terms: BTreeMap::new(),
            is_inevitable: true,
            is_routine: false,
            ranges: None,
            labels: BTreeMap::new(),
            high_water: BTreeMap::new(),
            warnings: Vec::new(),
            steps,
            facts,
            machine,
            reals,
            builder,
            first_cell,
        }
    }

    fn label(&mut self, label: program::Label) -> Label {
        *self.labels.entry(label).or_insert_with(|| self.builder.label())
    }

    fn jump(&mut self, target: program::Label) {
        let target = self.label(target);
        self.builder.push(Action::Jump(target));
    }

    /// The first result. The arguments have the representations of the routine's header.
    fn call(&mut self, routine: Routine, arguments: &[Operand]) -> Operand {
        self.call_for(routine, arguments, 0)
    }

    /// The result with this position.
    fn call_for(&mut self, routine: Routine, arguments: &[Operand], position: usize) -> Operand {
        let arguments = arguments.to_vec();
        self.builder.result(|to| Action::Call { routine, arguments, result: Some((position, to)) })
    }

    fn step(&mut self, index: usize, kind: &StepKind) {
        match *kind {
            StepKind::Mark(label) => {
                let label = self.label(label);
                self.builder.mark(label);
            }
            StepKind::Assign { source, to } => self.assign(index, source, to),
            StepKind::Store { value, address } => self.store(value, address),
            StepKind::Jump(label) => self.jump(label),
            StepKind::Branch { left, relation, right, target } => {
                self.branch(index, left, relation, right, target);
            }
            StepKind::JumpTo { value, ref targets } => {
                self.jump_to(value, targets.as_ref().unwrap_or(&self.steps.open_labels));
            }
            StepKind::Print(value, manner) => self.print(value, manner),
            StepKind::Stop(ref results) => {
                self.describe_results(results);
                self.builder.push(Action::Halt);
            }
            StepKind::Fail(ref reason) => self.builder.push(Action::Fail(reason.clone())),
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
        let mut operands = self.steps.all[index].kind.reads().map(|term| self.facts.kinds(term));
        let is_operation = matches!(source, Source::Unary(..) | Source::Binary(..));
        if is_operation && value.kinds.is_empty() && operands.all(|kinds| !kinds.is_empty()) {
            self.builder.push(Action::Fail(Reason::Undefined));
        }
        if self.observed.contains(to) && value.kinds.is_ambiguous() {
            self.require_legible_result(source, &value);
        }
        let from = self.keep(&value, to);
        if let Operand::Cell(cell) = self.typed(to).operand {
            self.builder.copy(from, cell);
        }
        if let Term::Memory(place) = to {
            self.note_direct_store(place);
        }
    }

    /// Where a program prints words in several ways, a word before each value says which.
    fn print(&mut self, term: Term, manner: Manner) {
        let term = printable(term, self.machine, self.reals);
        let value = self.typed(term);
        if !value.kinds.is_number() {
            self.require_legible(&value);
        }
        let format = format_of(self.facts, term);
        let from = self.convert(&value, format.representation);
        let code = self.data.prints.partition_point(|&other| other < (format, manner));
        if self.data.prints.len() > 1 && !self.machine.prints_decimal {
            let from = Operand::whole(code as i64);
            self.builder.push(Action::Print { representation: Representation::Whole, from, code });
        }
        self.builder.push(Action::Print { representation: format.representation, from, code });
    }

    /// For a value that the machine has no word for. If no run can end well without it, the
    /// program is refused; otherwise it stops if it ever comes here.
    fn reject(&mut self, reason: Reason, message: String, help: &str) {
        if self.is_inevitable {
            return self.builder.refuse(message, help);
        }
        let warning = Diagnostic::warning(self.builder.span, message);
        self.warn(warning.with_note("the machine stops if a run comes here").with_help(help));
        self.builder.push(Action::Fail(reason));
    }

    /// Each message is given once.
    fn warn(&mut self, warning: Diagnostic) {
        if self.warnings.iter().all(|earlier| earlier.message != warning.message) {
            self.warnings.push(warning);
        }
    }
}

/// A round number past the word may be kept among reals, so a pass may bring it to a print.
fn printable(term: Term, machine: &Architecture, reals: Reals) -> Term {
    match term {
        Term::Literal(Value::Whole(whole))
            if reals == Reals::Float
                && whole.unsigned_abs() >> machine.whole_bits > 0
                && machine.is_round(whole) =>
        {
            Term::Literal(Value::Real(whole as f64))
        }
        _ => term,
    }
}

fn format_of(facts: &Facts, term: Term) -> Format {
    let kinds = facts.kinds(term);
    Format { representation: kinds.representation(), symbols: kinds.may_be_symbol() }
}
