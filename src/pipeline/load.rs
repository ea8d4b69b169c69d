//! From a text in any language to something that can run.

use super::{Artifact, Description, Language, Native, Target};
use crate::address::library::{self, Shelf};
use crate::address::program::Program;
use crate::address::syntax;
use crate::base::diagnostics::{Diagnostic, Sources, Span};
use crate::languages::{Given, Text, adpl, algol};
use crate::passes::code::typed;
use crate::targets::{self, Image, Machine};

pub enum Loaded {
    /// Of a kind that a translation can make too.
    Artifact(Artifact),
    /// It runs by itself as a companion does, but nothing is translated to it.
    Description(Box<Description>),
}

impl Loaded {
    /// Likely slips that its own system finds.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        match self {
            Self::Artifact(Artifact::Companion(native)) => native.program.warnings(),
            Self::Artifact(_) => Vec::new(),
            Self::Description(description) => description.warnings.clone(),
        }
    }

    pub fn is_image(&self) -> bool {
        matches!(self, Self::Artifact(Artifact::Image(_)))
    }

    /// A description becomes its Address program.
    pub fn into_artifact(self) -> Result<Artifact, Vec<Diagnostic>> {
        match self {
            Self::Artifact(artifact) => Ok(artifact),
            Self::Description(description) => Ok(description.lower()?.into()),
        }
    }

    /// The Address program that it is, or that it lowers to. Code has none.
    pub fn into_program(self) -> Result<Option<Program>, Vec<Diagnostic>> {
        self.into_artifact()?.into_program()
    }
}

/// All that reading may need besides the text. It opens no file itself.
pub struct Loader<'a, S> {
    pub sources: &'a mut Sources,
    /// Has the libraries that a text uses.
    pub shelf: S,
    /// For a language that has a header.
    pub given: Given,
    /// More texts of a Ф description.
    pub others: Vec<Text>,
    /// Whether an ALGOL program keeps its checks in every translation.
    pub checks_subscripts: bool,
    /// Warns of an Address program as it is written, before it gets its data and its libraries.
    pub lint: fn(&Program) -> Vec<Diagnostic>,
    /// Those so far. They may explain an error, and so outlive one.
    pub warnings: Vec<Diagnostic>,
}

impl<'a, S: Shelf> Loader<'a, S> {
    pub fn new(sources: &'a mut Sources, shelf: S) -> Self {
        Self {
            sources,
            shelf,
            given: Given::default(),
            others: Vec::new(),
            checks_subscripts: false,
            lint: |_| Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Reads a text that is among the sources.
    pub fn load(
        &mut self,
        language: Language,
        (text, span): Text,
    ) -> Result<Loaded, Vec<Diagnostic>> {
        Ok(Loaded::Artifact(match language {
            Language::Address => self.address(&text, span)?.into(),
            Language::Adpl => adpl::read(&text, span)?.into(),
            Language::Algol => {
                let options = algol::Options { checks_subscripts: self.checks_subscripts };
                let (program, warnings) = algol::read(&text, span, options)?;
                self.warnings.extend(warnings);
                program.into()
            }
            Language::Companion(system) => {
                let native = Native::read(system, (text, span), &self.given)?;
                self.warnings.extend(native.program.doubts());
                native.into()
            }
            Language::Phi => {
                return Ok(Loaded::Description(Box::new(Description::read(&text, span, self)?)));
            }
            Language::TypedCode => {
                let machines: Vec<_> = Target::machines().map(Machine::architecture).collect();
                typed::read(&text, span, &machines)?.into()
            }
            Language::Assembly => assemble(text, span, self.sources)?.into(),
            Language::Image(machine) => machine.load(&text, span)?.into(),
            Language::MinskOne => return Err(minsk_one_refusal().into()),
        }))
    }

    /// A program with its data and its libraries, validated.
    fn address(&mut self, text: &str, span: Span) -> Result<Program, Vec<Diagnostic>> {
        let mut program = syntax::parse(text, span)?;
        self.warnings.extend((self.lint)(&program));
        self.warnings.extend(self.given.override_header(&mut program, span)?);
        library::complete(&mut program, span, self.sources, &mut self.shelf)?;
        Ok(program)
    }
}

fn assemble(text: String, span: Span, sources: &Sources) -> Result<Image, Vec<Diagnostic>> {
    // The assembler's symbols are slices of its text, and a command assembles only once.
    let text = text.leak();
    let (name, line) = targets::machine_of(text, span)?;
    let is_named = |known: &str| known.eq_ignore_ascii_case(name);
    let machine = Target::machines()
        .find(|it| is_named(it.name()) || it.aliases().iter().any(|alias| is_named(alias)));
    machine
        .ok_or(Diagnostic::error(line, "there is no such machine"))?
        .assemble(text, span, sources)
}

/// Why a Minsk-1 listing can be neither loaded nor run.
pub fn minsk_one_refusal() -> Diagnostic {
    let message =
        "a Minsk-1 listing is only for reading: no source gives the machine's operation codes";
    Diagnostic::error(Span::NONE, message)
        .with_help("`translate --to minsk-1` writes the listing, and the target `minsk` runs")
}
