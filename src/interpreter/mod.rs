//! The meaning of the language.
//!
//! The interpreter shares no code with the passes that remove loops and calls, so a program run
//! before and after a pass is a real check of it. Names and labels are resolved once, to [`code`].
//! [`execute`] defines what each step of that code does, and [`fast`] is a short cut through it.

mod calls;
mod cell;
mod code;
mod evaluate;
mod execute;
mod fast;
mod layout;
mod loops;
mod memory;
mod pages;
mod record;
mod resolve;
mod results;
mod stepper;
mod store;

pub use self::record::{CellAddress, CellContents, Ending, RecordedStep, Recording, record};
pub use self::stepper::{Stepper, expanded};
pub use self::store::Store;

use self::execute::Interpreter;
use self::fast::Bytecode;
use self::layout::Layout;
use self::memory::Memory;
use crate::address::program::{Mapping, Program};
use crate::base::console::{Console, Failure, Outcome, Statistics};
use crate::base::diagnostics::Sources;

/// How a program is run. Nothing but the time tells the two apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// Every step by its definition.
    Plain,
    /// Through bytecode, unless the run is traced.
    Fast,
}

/// Runs a valid program, and prints its results. `sources` gives a trace its line numbers.
pub fn run(program: &Program, sources: &Sources, console: &mut Console) -> Outcome {
    Engine::Fast.run(program, sources, console)
}

impl Engine {
    /// As [`run`].
    pub fn run(self, program: &Program, sources: &Sources, console: &mut Console) -> Outcome {
        let mut statistics = Statistics::default();
        let result = run_counting(self, program, sources, console, &mut statistics.steps);
        Outcome { statistics, result }
    }
}

fn run_counting(
    engine: Engine,
    program: &Program,
    sources: &Sources,
    console: &mut Console,
    steps: &mut u64,
) -> Result<(), Failure> {
    let program = expanded(program)?;
    let mapping = Mapping::of(&program).map_err(|mut errors| errors.swap_remove(0))?;
    let code = resolve::resolve(&program, &mapping)?;
    let layout = Layout::of(&code, &mapping);
    let is_fast = engine == Engine::Fast && console.trace.is_none();
    let bytecode = is_fast.then(|| Bytecode::compile(&code, &mapping, &layout));
    let constants = bytecode.as_ref().map_or(&[][..], Bytecode::constants);
    let memory = Memory::new(&mapping, layout, constants)?;
    let mut interpreter = Interpreter::new(&code, mapping, memory, console);
    let mut at = 0;
    while at < code.steps.len() {
        if let Some(bytecode) = &bytecode {
            at = bytecode.run(at, &mut interpreter);
        }
        let next = interpreter.step(at, sources);
        *steps = interpreter.steps;
        at = next.map_err(|failure| *failure)?;
    }
    interpreter.print_results()
}
