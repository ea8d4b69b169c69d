//! Finds what a pass has relied on in the data, and records it in the header.
//!
//! The analyses take the header for a sample of the data. To learn whether that mattered, the pass
//! runs again with some [premises](Premise) in doubt. If it leaves the same lines, it did not rely
//! on them. So a pass has nothing to declare, and cannot forget to.

mod concrete;
mod premises;

use rustc_hash::FxHashSet;

pub use self::concrete::assume_numbering;
pub use self::premises::Premises;
use super::{Pass, Remarks, Run, Subject};
use crate::address::program::{Premise, Program};
use crate::base::diagnostics::Diagnostic;

/// The lines that the trials of one pass may go through together, which keeps the work linear.
const MOST_LINES: usize = 20_000;
const MOST_TRIALS: usize = 48;

/// Runs a pass, and moves the premises that it relies on to the header.
pub fn run_watched(
    pass: &Pass,
    program: &mut Subject,
    remarks: &mut Remarks,
    premises: &mut Premises,
) -> Result<(), Diagnostic> {
    // Only a transformation can ask what points where.
    let may_matter = |premise: &Premise| {
        matches!(pass.run, Run::Remarking(_))
            || matches!(premise, Premise::Untaken(_) | Premise::Private(_))
    };
    if !premises.open.iter().any(may_matter) {
        return pass.apply(program, remarks);
    }
    let edits = program.edits();
    program.watch(allowance(program) > 0);
    pass.apply(program, remarks)?;
    let (before, asked) = program.end_watch();
    if program.edits() == edits || before.as_ref().is_some_and(|it| it.lines == program.lines) {
        return Ok(());
    }
    let was_asked = |premise: &Premise| match premise {
        Premise::Untaken(_) | Premise::Private(_) => true,
        Premise::Aim(_) | Premise::Apart(_) => asked.points_to,
        Premise::Whole(_) => asked.loops,
    };
    let mut relied: Vec<_> = premises.open.iter().copied().filter(was_asked).collect();
    if let Some(before) = before {
        relied = relied_on(&relied, pass, before, program);
    }
    for assumption in premises.assumptions(&relied) {
        program.assume(assumption);
    }
    let relied = FxHashSet::from_iter(relied);
    premises.open.retain(|premise| !relied.contains(premise));
    Ok(())
}

/// How often a pass may run again.
fn allowance(program: &Program) -> usize {
    MOST_TRIALS.min(MOST_LINES / (program.lines.len() + 1))
}

/// Those of some premises without which a pass may have made something else of a program.
fn relied_on(premises: &[Premise], pass: &Pass, before: Program, after: &Program) -> Vec<Premise> {
    let mut trials = Trials { pass, left: allowance(&before), before, after };
    trials.doubt(premises);
    let needless = &trials.before.header.doubts;
    premises.iter().copied().filter(|premise| !needless.contains(premise)).collect()
}

struct Trials<'a> {
    pass: &'a Pass,
    /// With the doubts that, all together, have made no difference.
    before: Program,
    after: &'a Program,
    left: usize,
}

impl Trials<'_> {
    /// Adds as many of some premises to the doubts as it can, by halves.
    fn doubt(&mut self, premises: &[Premise]) {
        if premises.is_empty() || self.left == 0 {
            return;
        }
        self.left -= 1;
        let mut trial = self.before.clone();
        trial.header.doubts.extend(premises);
        let result = self.pass.apply(&mut Subject::new(&mut trial), &mut Remarks::default());
        if result.is_ok() && trial.lines == self.after.lines {
            self.before.header.doubts.extend(premises);
        } else if premises.len() > 1 {
            let (first, second) = premises.split_at(premises.len() / 2);
            self.doubt(first);
            self.doubt(second);
        }
    }
}
