//! Finds what each cell may hold, and where each computed jump may lead.
//! ```text --to kiev -O0
//! 'x = 3            │ 'x : 2 ⇒ x │ 'x : 2 ⇒ x1  [real]
//! 'x : 2 ⇒ x; Пч 'x │ Пч 'x      │ Пч 'x1
//! ```
//! A cell that is whole on some lines and real on others becomes two. Lines that no run can reach
//! go, and all the stops become one. The comments only show the kinds: later passes find them anew.

use super::Job;
use super::analysis::infer;
use crate::address::program::Program;
use crate::base::diagnostics::Diagnostic;
use crate::passes::{Pass, Remarks, Run};

pub const PASS: Pass = Pass {
    name: "infer-kinds",
    summary: "finds what each cell may hold, and parts the whole numbers from the reals",
    removes: &[],
    run: Run::ForMachine(infer_kinds),
};

fn infer_kinds(program: &mut Program, job: &Job, _: &mut Remarks) -> Result<(), Diagnostic> {
    let (steps, facts) = infer::of_program(program, job.architecture)?;
    steps.write(&facts, program);
    Ok(())
}
