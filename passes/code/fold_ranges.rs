//! Puts in the values that ranges fix, and drops the branches that they decide.
//! ```text --to kiev -O2
//! Ц{1 (1) 4 ⇒ i}  │ again1 ... P{'i ≤ 0} skip1 │ again1 ... Пч 'i
//! P{'i > 0} Пч 'i │ Пч 'i                      │
//! ```
//! The constants of the text bound a range, and so do its predicates. The header's data never do.

use super::Job;
use super::analysis::infer;
use super::analysis::ranges::{Bounds, Ranges};
use super::steps::{Source, Step, StepKind, Term};
use crate::address::program::{Program, Value};
use crate::base::diagnostics::Diagnostic;
use crate::passes::{Pass, Remarks, Run};

pub const PASS: Pass = Pass {
    name: "fold-ranges",
    summary: "drops the tests that the ranges of whole numbers decide",
    removes: &[],
    run: Run::ForMachine(fold_ranges),
};

fn fold_ranges(program: &mut Program, job: &Job, remarks: &mut Remarks) -> Result<(), Diagnostic> {
    let (mut steps, facts) = infer::of_program(program, job.architecture)?;
    let (ranges, mut folded) = (Ranges::of(&steps, &facts), Vec::new());
    for (index, Step { mut kind, span }) in steps.all.iter().cloned().enumerate() {
        match kind {
            StepKind::Branch { .. } if !ranges.may_branch(index, true) => {
                remarks.add(span, "ranges show that this test never takes its jump");
                continue;
            }
            StepKind::Branch { target, .. } if !ranges.may_branch(index, false) => {
                remarks.add(span, "ranges show that this test always takes its jump");
                kind = StepKind::Jump(target);
            }
            StepKind::Assign { source, to } => {
                if let Some(value) = ranges.result(index, source).and_then(literal) {
                    kind = StepKind::Assign { source: Source::Copy(value), to };
                }
            }
            _ => {}
        }
        if !matches!(kind, StepKind::Stop(_) | StepKind::JumpTo { .. }) {
            for term in kind.reads_mut() {
                *term = ranges.at(index, *term).and_then(literal).unwrap_or(*term);
            }
        }
        folded.push(Step { kind, span });
    }
    steps.all = folded;
    steps.drop_unreachable();
    steps.write(&facts, program);
    Ok(())
}

fn literal(Bounds { base, range }: Bounds) -> Option<Term> {
    let offset = range.value()?;
    Some(Term::Literal(base.map_or(Value::Whole(offset), |name| Value::address(name, offset))))
}
