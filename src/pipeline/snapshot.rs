//! What a step leaves: an [`Artifact`] owns it, and a [`Snapshot`] shows it.
//!
//! The tools print and run a snapshot through its methods, and so need not know what it holds.

use std::iter;
use std::rc::Rc;

use super::{Language, Target};
use crate::address::program::Program;
use crate::address::syntax::{Printer, Spelling};
use crate::base::console::{Console, Outcome, Statistics};
use crate::base::diagnostics::{Diagnostic, Sources, Span};
use crate::interpreter;
use crate::languages::{Companion, Given, System, Text};
use crate::passes::code::Code;
use crate::passes::code::lay_out::Placement;
use crate::targets::{Image, Panel};

/// A copy is cheap.
#[derive(Clone)]
pub enum Artifact {
    Program(Rc<Program>),
    Code(Rc<Code>),
    /// An image that is shown as assembly.
    Listing(Rc<Image>),
    Image(Rc<Image>),
    Companion(Rc<Native>),
}

#[derive(Clone, Copy)]
pub enum Snapshot<'a> {
    Program(&'a Program),
    Code(&'a Code),
    Listing(&'a Image),
    Image(&'a Image),
    Companion(&'a Native),
}

impl Artifact {
    pub fn snapshot(&self) -> Snapshot<'_> {
        match self {
            Self::Program(program) => Snapshot::Program(program),
            Self::Code(code) => Snapshot::Code(code),
            Self::Listing(image) => Snapshot::Listing(image),
            Self::Image(image) => Snapshot::Image(image),
            Self::Companion(native) => Snapshot::Companion(native),
        }
    }

    /// The Address program that it is, or that it lowers to. Code has none.
    pub fn into_program(self) -> Result<Option<Program>, Vec<Diagnostic>> {
        Ok(match self {
            Self::Program(program) => Some(Rc::unwrap_or_clone(program)),
            Self::Code(_) | Self::Listing(_) | Self::Image(_) => None,
            Self::Companion(native) => Some(native.program.lower()?),
        })
    }

    /// Adds a generated text to `sources`, as the translation of `file`, so that a message can
    /// point into it.
    pub fn placed(self, file: &str, sources: &mut Sources) -> Result<Self, Vec<Diagnostic>> {
        match self {
            Self::Companion(native) if !native.origins.is_empty() => {
                let Native { system, text, .. } = &*native;
                let span = sources.add(format!("<{file} in {}>", system.name()), text).span;
                Ok(Native::read(*system, (text.clone(), span), &Given::default())?.into())
            }
            other => Ok(other),
        }
    }
}

impl<'a> Snapshot<'a> {
    pub fn program(self) -> Option<&'a Program> {
        match self {
            Self::Program(program) => Some(program),
            _ => None,
        }
    }

    /// What its text is written in, which gives a file its ending.
    pub fn language(self) -> Language {
        match self {
            Self::Program(_) => Language::Address,
            Self::Code(_) => Language::TypedCode,
            Self::Listing(_) => Language::Assembly,
            Self::Image(image) => Language::Image(image.machine()),
            Self::Companion(native) => Language::Companion(native.system),
        }
    }

    /// Its dump, which loads again and runs.
    pub fn text(self, spelling: Spelling) -> String {
        match self {
            Self::Program(program) => Printer::program(program, spelling),
            Self::Code(code) => {
                code.lines(spelling).into_iter().map(|line| line.0 + "\n").collect()
            }
            Self::Listing(image) => image.listing(),
            Self::Image(image) => image.to_string(),
            Self::Companion(native) => native.text.clone(),
        }
    }

    /// What `--listing` shows, if there is more to show than the text.
    pub fn listing(self) -> Option<String> {
        match self {
            Self::Program(_) | Self::Code(_) => None,
            Self::Listing(image) | Self::Image(image) => Some(image.listing()),
            Self::Companion(native) => native.program.listing(),
        }
    }

    /// Its lines, each with the parts of the source that it stands for. An image has words instead,
    /// whose sources [`Image::rows`] gives.
    pub fn lines(self, spelling: Spelling) -> Vec<(String, Vec<Span>)> {
        match self {
            Self::Program(program) => Printer::rows(program, spelling),
            Self::Code(code) => {
                code.lines(spelling).into_iter().map(|(line, span)| (line, vec![span])).collect()
            }
            Self::Listing(_) | Self::Image(_) => Vec::new(),
            Self::Companion(Native { text, origins, .. }) => {
                let spans = origins.iter().chain(iter::repeat(&Span::NONE));
                text.lines().zip(spans).map(|(line, &span)| (line.to_owned(), vec![span])).collect()
            }
        }
    }

    /// How many formulas or instructions it has, if it is made of such.
    pub fn formulas(self) -> Option<usize> {
        match self {
            Self::Program(program) => {
                let mut formulas = 0;
                program.walk_formulas(&mut |_| formulas += 1);
                Some(formulas)
            }
            Self::Code(Code { selection: Some(selection), .. }) => {
                Some(selection.code.statements.len())
            }
            Self::Code(code) => {
                Some(code.instructions.iter().filter(|one| !one.action.is_label()).count())
            }
            Self::Listing(_) | Self::Image(_) | Self::Companion(_) => None,
        }
    }

    /// Only an image heeds the panel. Texts that a failure points into join `sources`.
    pub fn run(self, panel: &Panel, console: &mut Console, sources: &mut Sources) -> Outcome {
        match self {
            Self::Program(program) => interpreter::run(program, sources, console),
            Self::Code(code) if code.selection.is_none() => code.run(console),
            Self::Code(code) => match assembled(code, sources) {
                Ok(image) => image.run(panel, console, sources),
                Err(error) => {
                    Outcome { statistics: Statistics::default(), result: Err(error.into()) }
                }
            },
            Self::Listing(image) | Self::Image(image) => image.run(panel, console, sources),
            Self::Companion(native) => native.program.run(console, sources),
        }
    }

    /// Whether it holds all that it reads, and so takes no input.
    pub fn holds_input(self) -> bool {
        match self {
            Self::Program(_) => false,
            Self::Code(_) | Self::Listing(_) | Self::Image(_) => true,
            Self::Companion(native) => native.program.holds_input(),
        }
    }

    /// Whether its words are shorter than the interpreter's, so that it may round or overflow.
    pub fn rounds(self) -> bool {
        match self {
            Self::Program(_) => false,
            Self::Code(_) | Self::Listing(_) | Self::Image(_) => true,
            Self::Companion(native) => native.system.rounds(),
        }
    }
}

/// The image of selected code.
pub fn assembled(code: &Code, sources: &Sources) -> Result<Image, Diagnostic> {
    Ok(Target::machine_of(code).encode(code, &Placement::of(code)?, sources))
}

/// A program of a companion system, read from a file or generated.
pub struct Native {
    pub system: System,
    pub text: String,
    pub program: Box<dyn Companion>,
    /// For each line of a generated text, the source that it comes from.
    origins: Vec<Span>,
}

impl Native {
    pub fn read(
        system: System,
        (text, span): Text,
        given: &Given,
    ) -> Result<Self, Vec<Diagnostic>> {
        Ok(Self { system, program: system.read(&text, span, given)?, text, origins: Vec::new() })
    }

    /// Its positions mean nothing until it is [placed](Artifact::placed).
    pub(super) fn generated(
        system: System,
        text: String,
        origins: Vec<Span>,
    ) -> Result<Self, Vec<Diagnostic>> {
        let span = Sources::default().add("", &text).span;
        Ok(Self { origins, ..Self::read(system, (text, span), &Given::default())? })
    }
}

impl From<Program> for Artifact {
    fn from(program: Program) -> Self {
        Self::Program(Rc::new(program))
    }
}

impl From<Code> for Artifact {
    fn from(code: Code) -> Self {
        Self::Code(Rc::new(code))
    }
}

impl From<Image> for Artifact {
    fn from(image: Image) -> Self {
        Self::Image(Rc::new(image))
    }
}

impl From<Native> for Artifact {
    fn from(native: Native) -> Self {
        Self::Companion(Rc::new(native))
    }
}
