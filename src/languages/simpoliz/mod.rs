//! SIMPOLIZ 64, the reverse-Polish language of the Setun (Zhogolev and Lebedeva, 1965).

mod alphabet;
mod autocoder;
mod generate;
mod legend;
mod machine;
mod object;
mod operation;
mod profile;
mod real;
mod source;
mod syllable;
mod word;

pub use generate::generate;

use self::machine::Machine;
use self::object::Object;
use self::source::Source;
use super::{Companion, Given, Text};
use crate::console::{Console, Outcome};
use crate::diagnostics::{Diagnostic, Sources, Span};
use crate::program::Program;

pub fn read(text: &str, span: Span, given: &Given) -> Result<Box<dyn Companion>, Vec<Diagnostic>> {
    let program = Simpoliz::read(text, span, given)?;
    if legend::is_announced_by(&program.appendix.0) {
        return Ok(Box::new(legend::Annotated::read(program, given)?));
    }
    Ok(Box::new(program))
}

/// A valid program, with its data.
pub struct Simpoliz {
    object: Object,
    /// The text after `END` and the line of the profile.
    appendix: Text,
    source: Source,
    /// Those of the autocoder.
    warnings: Vec<Diagnostic>,
    first_tape: Option<Text>,
}

impl Simpoliz {
    pub fn read(text: &str, span: Span, given: &Given) -> Result<Self, Vec<Diagnostic>> {
        let (mut source, errors) = Source::read(text, span);
        if !errors.is_empty() {
            return Err(errors);
        }
        let (object, warnings) = autocoder::assemble(&mut source)?;
        let (appendix, first_tape) = (source.appendix.clone(), given.first_tape.clone());
        Ok(Self { object, appendix, source, warnings, first_tape })
    }

    /// A machine that is ready to start.
    pub fn machine(&self) -> Machine<'_> {
        let mut machine = Machine::new(&self.object);
        if let Some((tape, _)) = &self.first_tape {
            machine.set_first_tape(tape);
        }
        machine
    }
}

impl Companion for Simpoliz {
    fn warnings(&self) -> Vec<Diagnostic> {
        self.warnings.clone()
    }

    fn run(&self, console: &mut Console, _: &mut Sources) -> Outcome {
        let mut machine = self.machine();
        let result = machine.run(console).map(drop);
        Outcome { statistics: machine.statistics(), result }
    }

    fn lower(&self) -> Result<Program, Vec<Diagnostic>> {
        Err(Diagnostic::error(Span::NONE, "PLACEHOLDER").into())
    }

    fn format(&self) -> String {
        self.source.format()
    }
}
