//! Takes the first cell out of each sequence in which no stroke reaches it.
//! ```text --to kiev -O2
//! 'α = 2, 0.5, 0.25 │ 'α + 1 ⇒ r2  [real] │ 'α1 + 1 ⇒ r2  [whole]
//! Пч 'α + 1         │                     │
//! ```
//! The book keeps a length there. Apart from the rest it stays whole among reals, and makes no
//! concrete address of a list of names. This is done for tuned code, and for fixed reals.

use std::collections::BTreeSet;

use super::analysis::infer::{self, Facts};
use super::analysis::ranges::Ranges;
use super::steps::{Source, Step, StepKind, Steps, Term};
use super::{Job, Reals, Tuning};
use crate::address::program::{
    Expr, Extent, Header, Mapping, Name, Place, Program, ResultCells, Value,
};
use crate::base::diagnostics::Diagnostic;
use crate::passes::{Pass, Remarks, Run};

pub const PASS: Pass = Pass {
    name: "split-heads",
    summary: "gives a cell of its own to the length at the head of a sequence",
    removes: &[],
    run: Run::ForMachine(split_heads),
};

fn split_heads(program: &mut Program, job: &Job, remarks: &mut Remarks) -> Result<(), Diagnostic> {
    if job.tuning == Tuning::None && job.reals == Reals::Float {
        return Ok(());
    }
    let (mut steps, facts) = infer::of_program(program, job.architecture)?;
    let names = separable(&steps, &facts);
    if names.is_empty() {
        return Ok(());
    }
    let written = Mapping::of_valid(program)?;
    for name in names {
        split(name, &mut steps, &written, &mut program.header, remarks);
    }
    let facts = infer::analyse(&mut steps, job.architecture)?;
    steps.write(&facts, program);
    Ok(())
}

fn split(
    name: Name,
    steps: &mut Steps,
    written: &Mapping,
    header: &mut Header,
    remarks: &mut Remarks,
) {
    let head = Place { sequence: Some(name), offset: 0 };
    let given = |place| {
        let cell = steps.mapping.cells.iter().find(|cell| cell.0 == place);
        cell.map_or(Value::Whole(0), |cell| cell.1)
    };
    let (first, second) = (given(head), given(head.after(1)));
    let span = steps.mapping.sequences[&name].span;
    // Nothing reads the old cell, but it must add no kind to the sequence.
    let filler = if second.as_number().is_some() { Value::Whole(0) } else { second };
    if first != filler {
        written.replace_datum(header, head, Expr::of_value(filler, span));
        steps.mapping.cells.retain(|cell| cell.0 != head);
        steps.mapping.cells.push((head, filler, span));
    }
    if steps.places().all(|place| place != head) {
        return;
    }

    let (cell, variable) = (steps.mapping.symbols.names.fresh_like(name), steps.fresh_variable());
    for step in &mut steps.all {
        let terms = match &mut step.kind {
            StepKind::Stop(_) => continue,
            StepKind::Assign { to, .. } if *to == Term::Memory(head) => {
                *to = Term::Variable(variable);
                step.kind.reads_mut()
            }
            kind => kind.reads_mut(),
        };
        for term in terms.into_iter().filter(|term| **term == Term::Memory(head)) {
            *term = Term::Variable(variable);
        }
    }
    let kind = StepKind::Assign { source: Source::Initial(first), to: Term::Variable(variable) };
    steps.all.insert(0, Step { kind, span });
    steps.owners.insert(variable, cell);
    header.fill(cell, Expr::of_value(first, span));
    let names = &steps.mapping.symbols.names;
    remarks.add(span, format_args!("the first cell of {} becomes {}", &names[name], &names[cell]));
}

/// The sequences of a fixed extent whose first cell is no result, and is used by name alone.
fn separable(steps: &Steps, facts: &Facts) -> BTreeSet<Name> {
    let fixed = (steps.mapping.sequences.iter())
        .filter(|(_, own)| own.place.is_none() && matches!(own.extent, Extent::Cells(2..)));
    let mut names: BTreeSet<_> = fixed.map(|(&name, _)| name).collect();
    for row in steps.mapping.result_rows() {
        let skips_head = matches!(&row.cells, ResultCells::At(offsets)
            if row.origin.offset > 0 || offsets.iter().all(|offset| offset > 0));
        names.retain(|&name| skips_head || row.origin.sequence != Some(name));
    }
    let ranges = Ranges::of(steps, facts);
    for (index, step) in steps.all.iter().enumerate() {
        let Some(address) = step.kind.address() else { continue };
        if ranges.at(index, address).is_none_or(|bounds| bounds.range.low < 1) {
            names = &names - &facts.kinds(address).bases();
        }
    }
    names
}
