//! SIMPOLIZ 64, the reverse-Polish language of the Setun (Zhogolev and Lebedeva, 1965).

#[cfg(test)]
mod agreement;
mod alphabet;
mod autocoder;
mod flow;
mod generate;
mod image;
mod legend;
mod lint;
mod listing;
mod lower;
mod machine;
mod object;
mod operation;
mod profile;
mod real;
mod settings;
mod source;
mod syllable;
#[cfg(test)]
mod tests;
mod types;
mod word;

pub use alphabet::punched;
pub use generate::{ARCHITECTURE, generate};
pub use image::is_image;

use self::legend::Annotation;
use self::machine::{Halt, Machine};
use self::object::Object;
use self::source::Source;
use self::word::{Address, Word};
use super::{Companion, Given, Text};
use crate::address::program::Program;
use crate::base::console::{Console, Failure, Outcome};
use crate::base::diagnostics::{Diagnostic, Sources, Span};

pub fn read(text: &str, span: Span, given: &Given) -> Result<Box<dyn Companion>, Vec<Diagnostic>> {
    Ok(Box::new(Simpoliz::read(text, span, given)?))
}

/// A valid program, with its data.
pub struct Simpoliz {
    object: Object,
    /// The text after `END` and the line of the profile.
    appendix: Text,
    /// A generated program has one in its appendix.
    legend: Option<Annotation>,
    /// An image has none.
    source: Option<Source>,
    /// The autocoder's warnings.
    doubts: Vec<Diagnostic>,
    first_tape: Option<Text>,
    /// The variables that do not start at zero.
    presets: Vec<(Address, Word)>,
}

impl Simpoliz {
    pub fn read(text: &str, span: Span, given: &Given) -> Result<Self, Vec<Diagnostic>> {
        let (object, appendix, source, doubts) = if is_image(text) {
            let (object, appendix) = image::read(text, span)?;
            (object, appendix, None, Vec::new())
        } else {
            let (mut source, errors) = Source::read(text, span);
            let (object, doubts) = autocoder::assemble(&mut source, errors)?;
            (object, source.appendix.clone(), Some(source), doubts)
        };
        let (first_tape, presets) = (given.first_tape.clone(), Vec::new());
        let mut read = Self { object, appendix, legend: None, source, doubts, first_tape, presets };
        if legend::is_announced_by(&read.appendix.0) {
            read.legend = Some(Annotation::read(&read, given)?);
        } else {
            read.presets = settings::read(&read.object, given)?;
        }
        Ok(read)
    }

    /// The syllables and the table of identifiers, as a file that runs.
    pub fn image(&self) -> String {
        image::write(&self.object, &self.appendix.0)
    }

    /// A source that has the same image.
    pub fn disassembly(&self) -> Result<String, Diagnostic> {
        Ok(listing::disassemble(&self.object, &self.appendix)?.format())
    }

    pub fn declares(&self, name: &str) -> bool {
        self.object.find(name).is_some()
    }

    /// A machine that is ready to start.
    pub fn machine(&self) -> Machine<'_> {
        let first_tape = self.first_tape.as_ref().map(|(tape, _)| tape.as_str());
        Machine::new(&self.object, &self.presets, first_tape)
    }

    /// Runs its machine, and goes on after so many stops.
    pub fn operate(
        &self,
        machine: &mut Machine,
        resumptions: u64,
        console: &mut Console,
    ) -> Result<(), Failure> {
        if let Some(legend) = &self.legend {
            return legend.run(machine, console);
        }
        for _ in 0..=resumptions {
            if machine.run(console)? == Halt::End {
                break;
            }
        }
        Ok(())
    }
}

impl Companion for Simpoliz {
    fn warnings(&self) -> Vec<Diagnostic> {
        lint::warnings(&self.object)
    }

    fn is_translated(&self) -> bool {
        self.presets.is_empty() && self.first_tape.is_none()
    }

    fn doubts(&self) -> Vec<Diagnostic> {
        self.doubts.clone()
    }

    fn run(&self, console: &mut Console, _: &mut Sources) -> Outcome {
        let mut machine = self.machine();
        let result = self.operate(&mut machine, 0, console);
        Outcome { statistics: machine.statistics(), result }
    }

    fn lower(&self) -> Result<Program, Vec<Diagnostic>> {
        match &self.legend {
            Some(legend) => Ok(legend.lower(self)?),
            None => lower::program(self),
        }
    }

    fn holds_input(&self) -> bool {
        self.legend.is_some()
    }

    fn format(&self) -> String {
        self.source.as_ref().map_or_else(|| self.image(), Source::format)
    }

    fn listing(&self) -> Option<String> {
        Some(listing::listing(&self.object))
    }
}
