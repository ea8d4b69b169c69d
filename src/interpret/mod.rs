//! The meaning of the language.
//!
//! The interpreter shares no code with the passes that remove loops and calls, so a program run
//! before and after a pass is a real check of it. Names and labels are resolved once, to [`code`].

mod code;
mod evaluate;
mod execute;
mod loops;
mod memory;
mod resolve;

use std::borrow::Cow;

use crate::console::{Console, Failure, Outcome, Statistics};
use crate::diagnostics::Sources;
use crate::program::{Mapping, Program, expand_replacements};

/// Runs a valid program, and prints its results. `sources` gives a trace its line numbers.
pub fn run(program: &Program, sources: &Sources, console: &mut Console) -> Outcome {
    let mut statistics = Statistics::default();
    let result = run_counting(program, sources, console, &mut statistics.steps);
    Outcome { statistics, result }
}

fn run_counting(
    program: &Program,
    sources: &Sources,
    console: &mut Console,
    steps: &mut u64,
) -> Result<(), Failure> {
    let mut program = Cow::Borrowed(program);
    if program.has_replacement() {
        expand_replacements(program.to_mut())?;
    }
    let mapping = Mapping::of(&program).map_err(|mut errors| errors.swap_remove(0))?;
    let code = resolve::resolve(&program, &mapping)?;
    let mut machine = execute::Interpreter::new(&code, mapping, console)?;
    let result = machine.run(sources);
    *steps = machine.steps;
    result?;
    machine.print_results()
}
