//! The historical machines: emulators, images and code generators.
//!
//! A machine's folder holds only what is its own, as implementations of five traits:
//! [`emulator::Emulator`], [`image::Format`], [`numbers::Numbers`], [`assembly::Mnemonics`] and
//! [`link::Generator`]. All else is written once, beside the folders.

mod assembly;
mod emulator;
mod image;
mod legend;
mod link;
mod numbers;
mod plan;
mod run;
mod ural;

use std::fmt;

pub use emulator::{Address, Word};
pub use run::Panel;

use crate::console::{Console, Outcome};
use crate::diagnostics::{Diagnostic, Sources, Span};
use crate::program::{Program, Style};
use image::Contents;
use ural::Ural;

/// A machine that we generate code for and emulate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Machine {
    Ural,
}

/// What a translation to machine code needs besides the program.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// What the devices `Read` and `ReadChar` give. It becomes part of the image.
    pub input: Option<String>,
}

#[derive(Debug)]
pub struct Generated {
    pub image: Image,
    pub warnings: Vec<Diagnostic>,
}

/// The memory of a machine, ready to run. It displays as the text of its file.
#[derive(Clone, Debug, PartialEq)]
pub struct Image {
    machine: Machine,
    contents: Contents,
}

impl Machine {
    /// As a target is spelled.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ural => "ural",
        }
    }

    /// The ending of an image's file, without the dot.
    pub fn ending(self) -> &'static str {
        match self {
            Self::Ural => "ural",
        }
    }

    /// The style that code is generated from.
    pub fn style(self) -> Style {
        match self {
            Self::Ural => Style::OneAddress,
        }
    }

    /// Generates code for a program that is in [`Self::style`].
    pub fn generate(
        self,
        program: &Program,
        sources: &Sources,
        options: &Options,
    ) -> Result<Generated, Vec<Diagnostic>> {
        let (contents, warnings) = match self {
            Self::Ural => link::generate::<Ural>(program, sources, options)?,
        };
        Ok(Generated { image: Image { machine: self, contents }, warnings })
    }

    /// Reads the text of an image, which lies at `origin`.
    pub fn load(self, text: &str, origin: Span) -> Result<Image, Vec<Diagnostic>> {
        let contents = match self {
            Self::Ural => Contents::read::<Ural>(text, origin)?,
        };
        Ok(Image { machine: self, contents })
    }
}

impl Image {
    /// The error says what the panel asks for that the machine does not have.
    pub fn check(&self, panel: &Panel) -> Result<(), String> {
        match self.machine {
            Machine::Ural => run::check::<Ural>(panel),
        }
    }

    /// Runs the image on its emulator. The source line that a failure points at joins `sources`.
    pub fn run(&self, panel: &Panel, console: &mut Console, sources: &mut Sources) -> Outcome {
        match self.machine {
            Machine::Ural => run::run::<Ural>(&self.contents, panel, console, sources),
        }
    }
}

impl fmt::Display for Image {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.machine {
            Machine::Ural => self.contents.write::<Ural>(formatter),
        }
    }
}

/// Octal digits and nothing else, if their value fits the type.
pub fn octal<T: TryFrom<u64>>(text: &str) -> Option<T> {
    let value = u64::from_str_radix(text, 8).ok().filter(|_| !text.starts_with('+'))?;
    T::try_from(value).ok()
}
