//! The target `pawlak`: a machine of the class ABB, which we extend to run whole programs.
//!
//! Pawlak's part is the instruction of the basic notation in the order W, which reads data by
//! address and keeps partial results on a stack. All else is ours.

mod formulas;
mod instruction;
mod machine;
mod read;
mod select;
mod write;

pub use read::{is_announced_by, read};

use self::instruction::Statement;
use crate::address::program::Program;
use crate::base::console::{Console, Outcome};
use crate::base::diagnostics::{Diagnostic, Sources, Span};
use crate::languages::{Companion, Generated};

/// The first line of a file that is not a comment.
const ANNOUNCEMENT: &str = "machine extended-abb";
const VERSION: u32 = 1;

pub struct Code {
    /// The text up to the first statement.
    preamble: String,
    statements: Vec<Statement>,
    /// What the devices give, if the file holds that.
    input: Option<String>,
    /// The names and the data, and the statements as formulas.
    program: Program,
    /// Whether `program` has data that the text does not.
    has_outside_data: bool,
}

/// Translates a program that is in the restricted style.
pub fn generate(program: &Program, input: Option<&str>) -> Result<Generated, Vec<Diagnostic>> {
    let statements = select::statements(program)?;
    let preamble = write::preamble(program, input);
    let spans = statements.iter().map(|statement| Some(statement.instructions.last()?.span));
    let origins = preamble.lines().map(|_| None).chain(spans);
    let origins = origins.map(|span| span.unwrap_or(Span::NONE)).collect();
    let text = preamble + &write::statements(&statements, &program.names);
    Ok(Generated { text, origins })
}

impl Companion for Code {
    fn warnings(&self) -> Vec<Diagnostic> {
        Vec::new()
    }

    fn run(&self, console: &mut Console, _: &mut Sources) -> Outcome {
        match &self.input {
            None => machine::run(self, console),
            Some(input) => {
                let trace = console.trace.as_mut().map(|trace| &mut **trace as _);
                let (input, limit) = (&mut input.as_bytes(), console.limit);
                machine::run(self, &mut Console { input, output: console.output, trace, limit })
            }
        }
    }

    fn lower(&self) -> Result<Program, Vec<Diagnostic>> {
        match self.program.first_input().filter(|_| self.input.is_some()) {
            Some(span) => Err(Diagnostic::error(span, "an Address program cannot hold its input")
                .with_help("remove the line `input`, and give its text with `--input`")
                .into()),
            None => Ok(self.program.clone()),
        }
    }

    fn is_translated(&self) -> bool {
        !self.has_outside_data
    }

    fn holds_input(&self) -> bool {
        self.input.is_some()
    }

    fn format(&self) -> String {
        self.preamble.clone() + &write::statements(&self.statements, &self.program.names)
    }
}
