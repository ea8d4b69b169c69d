//! Types a [routine](crate::passes::code::routines) as it does a program.

use super::Typer;
use crate::address::program::{self, Mapping, Number};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::passes::code::analysis::infer;
use crate::passes::code::analysis::storage::Storage;
use crate::passes::code::routines::Routine;
use crate::passes::code::steps::{Source, Step, StepKind, Steps};
use crate::passes::code::typed::builder::Builder;
use crate::passes::code::{Cell, Code, Instruction, Label, Operand, Reason};

/// The lines with these labels stop the machine.
const FAULTS: [(&str, Reason); 5] = [
    ("ambiguous", Reason::Ambiguous),
    ("units lost", Reason::UnitsLost),
    ("undefined", Reason::Undefined),
    ("zero divisor", Reason::DivisionByZero),
    ("large angle", Reason::LargeAngle),
];

pub struct TypedRoutine {
    pub start: Label,
    pub parameters: Vec<Cell>,
    pub results: Vec<Operand>,
    /// Without the jump back.
    pub code: Vec<Instruction>,
}

/// Only fresh cells and labels are taken from the builder.
pub fn type_routine(
    routine: Routine,
    caller: &Code,
    builder: &mut Builder,
) -> Result<TypedRoutine, Diagnostic> {
    let mut steps = steps_of(routine, caller)?;
    let facts = infer::analyse(&mut steps, caller.architecture)?;
    let storage = Storage::of(&steps, &facts, caller.architecture)?;
    let suspended = (std::mem::take(&mut builder.code), std::mem::take(&mut builder.span));
    let start = builder.label();
    builder.mark(start);

    let (mut parameters, mut results) = (Vec::new(), Vec::new());
    let mut typer = Typer::new(&steps, &facts, storage, caller.architecture, caller.reals, builder);
    typer.is_routine = true;
    for (index, step) in steps.all.iter().enumerate() {
        match &step.kind {
            StepKind::Assign { source: Source::Initial(_), to } => {
                parameters.extend(typer.typed(*to).operand.cell());
            }
            StepKind::Stop(cells) => {
                results = cells.iter().map(|&cell| typer.typed(cell).operand).collect();
            }
            kind => typer.step(index, kind),
        }
    }
    builder.span = suspended.1;
    let code = std::mem::replace(&mut builder.code, suspended.0);
    Ok(TypedRoutine { start, parameters, results, code })
}

fn steps_of(routine: Routine, caller: &Code) -> Result<Steps, Diagnostic> {
    let first = |mut errors: Vec<Diagnostic>| errors.swap_remove(0);
    let program = routine.program().map_err(first)?;
    let mut mapping = Mapping::of(&program).map_err(first)?;
    // What a routine may know of the machine's reals and of the words for symbols.
    let (storage, units) = (&caller.data.storage, 1 << caller.architecture.mantissa_bits);
    let constants = [
        ("units", units),
        ("halves", units / 2),
        ("first", *storage.symbol_range().start()),
        ("last", *storage.symbol_range().end()),
        ("radius", storage.band_radius()),
        ("half", storage.stride / 2),
        ("mask", (1 << 31) - storage.stride),
    ];
    for (name, value) in constants {
        if let Some(name) = program.names.find(name) {
            mapping.constants.entry(name).and_modify(|number| *number = Number::Whole(value));
        }
    }
    let mut steps = Steps::read(&program, mapping)?;
    for (label, reason) in FAULTS {
        let label = program.names.find(label).map(program::Label::Name);
        let marks = |kind: &StepKind| matches!(*kind, StepKind::Mark(mark) if Some(mark) == label);
        if let Some(index) = steps.all.iter().position(|step| marks(&step.kind)) {
            steps.all.insert(index + 1, Step { kind: StepKind::Fail(reason), span: Span::NONE });
        }
    }
    Ok(steps)
}
