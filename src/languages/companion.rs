//! The systems that run by themselves, and are both sources and targets of the pipeline.

use super::{pawlak, simpoliz};
use crate::address::program::{Program, Style};
use crate::address::syntax;
use crate::base::console::{Console, Outcome};
use crate::base::diagnostics::{Diagnostic, Sources, Span};
use crate::passes::code::Architecture;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Simpoliz,
    Pawlak,
}

/// A text, and its place among the sources.
pub type Text = (String, Span);

/// The data that a program gets from outside its own text.
#[derive(Default)]
pub struct Given {
    /// Lines such as `a = 5`: those of files, and then those of the command line.
    pub settings: Vec<Text>,
    /// Tables in CSV, each with what it is for, if the call says.
    pub tables: Vec<(Option<TableUse>, Text)>,
    /// The tape of SIMPOLIZ's first reader. The second reads the console's input.
    pub first_tape: Option<Text>,
}

/// `NAME` and `HEADINGS` in `--data NAME=FILE:HEADINGS`.
pub struct TableUse {
    pub name: Text,
    pub columns: Option<Text>,
}

impl TableUse {
    pub fn columns(&self) -> Option<(&str, Span)> {
        self.columns.as_ref().map(|(list, span)| (list.as_str(), *span))
    }
}

impl Given {
    /// Overrides the header of a program that lies at `own_text`, and returns the warnings.
    /// The tables come last, since the settings may change their sizes.
    pub fn override_header(
        &self,
        program: &mut Program,
        own_text: Span,
    ) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        for (text, span) in &self.settings {
            syntax::override_header(program, text, *span)?;
        }
        let mut warnings = Vec::new();
        for (usage, (text, span)) in &self.tables {
            let unnamed = || Diagnostic::error(span.part(0..0), Self::UNNAMED_TABLE);
            let usage = usage.as_ref().ok_or_else(unnamed)?;
            let name = syntax::table_subject(program, &usage.name.0, usage.name.1)?;
            warnings.extend(syntax::fill_from_table(
                program,
                own_text,
                name,
                (text, *span),
                usage.columns(),
            )?);
        }
        Ok(warnings)
    }

    pub const UNNAMED_TABLE: &str = "a table needs a sequence to go into";
}

/// A valid program of a system, with its data.
pub trait Companion {
    /// Likely slips, for `check`.
    fn warnings(&self) -> Vec<Diagnostic>;

    /// Names and data that may not mean what their author thinks. Every command reports these.
    fn doubts(&self) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// Runs it as its own system does. Texts that a failure points into join `sources`.
    fn run(&self, console: &mut Console, sources: &mut Sources) -> Outcome;

    /// A valid Address program that prints the same, with positions in the same text.
    fn lower(&self) -> Result<Program, Vec<Diagnostic>>;

    /// Its text in the usual layout, with nothing lost.
    fn format(&self) -> String;

    /// Whether its text is already what a translation to its own system should give.
    fn is_translated(&self) -> bool;

    /// Whether its text holds all that it reads, so that it takes no other input.
    fn holds_input(&self) -> bool {
        false
    }

    /// What `--listing` shows, if the system has more to show than its text.
    fn listing(&self) -> Option<String> {
        None
    }
}

/// The text of a file that holds all it needs to run and to show its results.
pub struct Generated {
    pub text: String,
    /// For each line of the text, the source that it comes from, or [`Span::NONE`].
    pub origins: Vec<Span>,
}

impl System {
    /// As a target and the ending of a file are spelled.
    pub fn name(self) -> &'static str {
        match self {
            Self::Simpoliz => "simpoliz",
            Self::Pawlak => "pawlak",
        }
    }

    /// What runs its programs, as in "on the Setun".
    pub fn machine(self) -> &'static str {
        match self {
            Self::Simpoliz => "Setun",
            Self::Pawlak => "addressless machine",
        }
    }

    /// What [`Self::generate`] does, in a list of passes.
    pub fn summary(self) -> &'static str {
        match self {
            Self::Simpoliz => "chooses types, and writes each formula in reverse Polish",
            Self::Pawlak => "orders each formula's operations for the shallowest stack",
        }
    }

    /// The style that its programs are generated from.
    pub fn style(self) -> Style {
        match self {
            Self::Simpoliz => Style::ThreeAddress,
            Self::Pawlak => Style::Restricted,
        }
    }

    /// What the back end's first passes know of it, if its generator starts from those.
    pub fn architecture(self) -> Option<&'static Architecture> {
        (self == Self::Simpoliz).then_some(&simpoliz::ARCHITECTURE)
    }

    /// Whether its reals are shorter than the interpreter's.
    pub fn rounds(self) -> bool {
        self == Self::Simpoliz
    }

    /// Reads a text that lies at `span`.
    pub fn read(
        self,
        text: &str,
        span: Span,
        given: &Given,
    ) -> Result<Box<dyn Companion>, Vec<Diagnostic>> {
        match self {
            Self::Simpoliz => simpoliz::read(text, span, given),
            Self::Pawlak => pawlak::read(text, span, given),
        }
    }

    /// Translates a program that the passes have prepared. An input goes into the file.
    pub fn generate(
        self,
        program: &Program,
        sources: &Sources,
        input: Option<&str>,
    ) -> Result<Generated, Vec<Diagnostic>> {
        match self {
            Self::Simpoliz => simpoliz::generate(program, sources),
            Self::Pawlak => pawlak::generate(program, input),
        }
    }
}
