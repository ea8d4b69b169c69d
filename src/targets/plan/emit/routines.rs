//! Links the routines of [`crate::passes::code::routines`], each when it is first called.

use std::collections::BTreeMap;

use super::Emitter;
use super::draft::Draft;
use super::values::linked;
use crate::address::program::{self, Mapping, Number};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::passes::code::routines::Routine;
use crate::targets::plan::steps::{Source, StepKind, Unit};
use crate::targets::plan::storage::Storage;
use crate::targets::plan::{
    Action, Anchor, Cell, Instruction, Label, Machine, Operand, Reals, Reason, flatten, infer,
    simplify,
};

/// The name of a constant in a routine's header, and its value.
type Constant = (&'static str, i64);

#[derive(Debug, Default)]
pub struct Routines {
    /// Holds the location to return to. One cell serves all, since none calls another.
    link: Option<Cell>,
    linked: BTreeMap<Routine, Linked>,
}

#[derive(Debug)]
struct Linked {
    start: Label,
    parameters: Vec<Cell>,
    results: Vec<Operand>,
    /// Without the jump back.
    code: Vec<Instruction>,
    returns: Vec<Label>,
}

impl Routines {
    /// Gives the label of the first routine, if there is any.
    pub fn append_to(self, draft: &mut Draft) -> Option<Label> {
        let (link, first) = (self.link?, self.linked.values().next()?.start);
        draft.span = Span::NONE;
        for routine in self.linked.into_values() {
            draft.code.extend(routine.code);
            draft.push(Action::JumpVia { address: link.into(), targets: routine.returns });
        }
        Some(first)
    }
}

impl Emitter<'_> {
    /// The first result. The arguments have the representations of the routine's header.
    pub fn call(&mut self, routine: Routine, arguments: &[Operand]) -> Operand {
        self.call_for(routine, arguments, 0)
    }

    /// The result with this index.
    pub fn call_for(&mut self, routine: Routine, arguments: &[Operand], result: usize) -> Operand {
        let from = self.enter(routine, arguments).get(result).copied().unwrap_or(Operand::whole(0));
        self.draft.result(|to| Action::Move { from, to })
    }

    /// Calls a routine, and gives the cells in which it leaves its results.
    pub fn enter(&mut self, routine: Routine, arguments: &[Operand]) -> Vec<Operand> {
        let constants = self.constants();
        let known = self.routines.linked.remove(&routine);
        let anew = || link(routine, &constants, self.machine, self.reals, self.draft);
        let mut callee = match known.map_or_else(anew, Ok) {
            Ok(callee) => callee,
            Err(refusal) => {
                self.draft.refusal.get_or_insert(refusal);
                return Vec::new();
            }
        };
        for (&argument, &parameter) in arguments.iter().zip(&callee.parameters) {
            self.draft.copy(argument, parameter);
        }
        let back = self.draft.label();
        let link = *self.routines.link.get_or_insert_with(|| self.draft.cell());
        self.draft.copy(linked(Anchor::Entry(back), 0), link);
        self.draft.push(Action::Jump(callee.start));
        self.draft.mark(back);
        callee.returns.push(back);
        let results = callee.results.clone();
        self.routines.linked.insert(routine, callee);
        results
    }

    /// What a routine may know of the machine's reals and of the words for symbols.
    fn constants(&self) -> Vec<Constant> {
        let (storage, units) = (&self.data.storage, 1 << self.machine.mantissa_bits);
        vec![
            ("units", units),
            ("halves", units / 2),
            ("first", *storage.symbol_range().start()),
            ("last", *storage.symbol_range().end()),
            ("radius", storage.band_radius()),
            ("half", storage.stride / 2),
            ("mask", (1 << 31) - storage.stride),
        ]
    }
}

fn link(
    routine: Routine,
    constants: &[Constant],
    machine: &Machine,
    reals: Reals,
    draft: &mut Draft,
) -> Result<Linked, Diagnostic> {
    let mut unit = unit_of(routine, constants, machine)?;
    let facts = infer::analyse(&mut unit, machine)?;
    let storage = Storage::of(&unit, &facts, machine)?;
    let caller = (std::mem::take(&mut draft.code), std::mem::take(&mut draft.span));
    let start = draft.label();
    draft.mark(start);

    let (mut parameters, mut results) = (Vec::new(), Vec::new());
    let mut nested = Routines::default();
    let mut emitter = Emitter::new(&unit, &facts, storage, machine, reals, draft, &mut nested);
    emitter.is_routine = true;
    for (index, step) in unit.steps.iter().enumerate() {
        match &step.kind {
            StepKind::Assign { source: Source::Initial(_), to } => {
                parameters.extend(to.variable().map(|own| Cell::Work(emitter.first_cell + own)));
            }
            StepKind::Stop(cells) => {
                results = cells.iter().map(|&cell| emitter.typed(cell).operand).collect();
            }
            kind => emitter.step(index, kind),
        }
    }
    assert!(nested.linked.is_empty(), "the routine {routine:?} calls another");
    draft.span = caller.1;
    let code = std::mem::replace(&mut draft.code, caller.0);
    Ok(Linked { start, parameters, results, code, returns: Vec::new() })
}

/// The steps of a routine, in which the lines with these labels stop the machine.
fn unit_of(
    routine: Routine,
    constants: &[Constant],
    machine: &Machine,
) -> Result<Unit, Diagnostic> {
    const FAULTS: [(&str, Reason); 5] = [
        ("ambiguous", Reason::Ambiguous),
        ("units lost", Reason::UnitsLost),
        ("undefined", Reason::Undefined),
        ("zero divisor", Reason::DivisionByZero),
        ("large angle", Reason::LargeAngle),
    ];
    let first = |mut errors: Vec<Diagnostic>| errors.swap_remove(0);
    let program = routine.program().map_err(first)?;
    let mut mapping = Mapping::of(&program).map_err(first)?;
    for &(name, value) in constants {
        if let Some(name) = program.names.find(name) {
            mapping.constants.entry(name).and_modify(|number| *number = Number::Whole(value));
        }
    }
    let mut unit = flatten::flatten(&program, &mapping, machine, "")?;
    for (label, reason) in FAULTS {
        let label = program.names.find(label).map(program::Label::Name);
        let marks = |kind: &StepKind| matches!(*kind, StepKind::Mark(mark) if Some(mark) == label);
        if let Some(index) = unit.steps.iter().position(|step| marks(&step.kind)) {
            unit.steps[index + 1].kind = StepKind::Fail(reason);
        }
    }
    simplify::simplify(&mut unit);
    Ok(unit)
}
