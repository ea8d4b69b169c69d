//! Links the routines of [`crate::runtime`], each when it is first called.

use std::collections::BTreeMap;

use super::Emitter;
use super::draft::Draft;
use super::values::linked;
use crate::diagnostics::{Diagnostic, Span};
use crate::machines::plan::steps::{Source, StepKind, Unit};
use crate::machines::plan::storage::Storage;
use crate::machines::plan::{
    Action, Anchor, Cell, Instruction, Label, Machine, Operand, Reals, Reason, flatten, infer,
    simplify,
};
use crate::program::{self, Mapping};
use crate::runtime::Routine;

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
    result: Operand,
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
    /// The arguments have the representations of the routine's header.
    pub fn call(&mut self, routine: Routine, arguments: &[Operand]) -> Operand {
        let known = self.routines.linked.remove(&routine);
        let mut callee =
            match known.map_or_else(|| link(routine, self.machine, self.reals, self.draft), Ok) {
                Ok(callee) => callee,
                Err(refusal) => {
                    self.draft.refusal.get_or_insert(refusal);
                    return Operand::whole(0);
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
        let from = callee.result;
        self.routines.linked.insert(routine, callee);
        self.draft.result(|to| Action::Move { from, to })
    }
}

fn link(
    routine: Routine,
    machine: &Machine,
    reals: Reals,
    draft: &mut Draft,
) -> Result<Linked, Diagnostic> {
    let mut unit = unit_of(routine, machine)?;
    let facts = infer::analyse(&mut unit, machine)?;
    let storage = Storage::of(&unit, &facts, machine)?;
    let caller = (std::mem::take(&mut draft.code), std::mem::take(&mut draft.span));
    let start = draft.label();
    draft.mark(start);

    let (mut parameters, mut result) = (Vec::new(), Operand::whole(0));
    let mut nested = Routines::default();
    let mut emitter = Emitter::new(&unit, &facts, storage, machine, reals, draft, &mut nested);
    emitter.is_routine = true;
    for (index, step) in unit.steps.iter().enumerate() {
        match &step.kind {
            StepKind::Assign { source: Source::Initial(_), to } => {
                parameters.extend(to.variable().map(|own| Cell::Work(emitter.first_cell + own)));
            }
            StepKind::Stop(results) => result = emitter.typed(results[0]).operand,
            kind => emitter.step(index, kind),
        }
    }
    assert!(nested.linked.is_empty(), "the routine {routine:?} calls another");
    draft.span = caller.1;
    let code = std::mem::replace(&mut draft.code, caller.0);
    Ok(Linked { start, parameters, result, code, returns: Vec::new() })
}

/// The steps of a routine, in which the lines with these labels stop the machine.
fn unit_of(routine: Routine, machine: &Machine) -> Result<Unit, Diagnostic> {
    const FAULTS: [(&str, Reason); 3] = [
        ("undefined", Reason::Undefined),
        ("zero divisor", Reason::DivisionByZero),
        ("large angle", Reason::LargeAngle),
    ];
    let first = |mut errors: Vec<Diagnostic>| errors.swap_remove(0);
    let program = routine.program().map_err(first)?;
    let mut unit = flatten::flatten(&program, &Mapping::of(&program).map_err(first)?, machine, "")?;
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
