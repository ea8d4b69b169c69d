//! The historical machines: emulators, images and instruction selectors.
//!
//! A machine's folder holds only what is its own, as implementations of five traits:
//! [`emulator::Emulator`], [`image::Format`], [`numbers::Numbers`], [`encode::Mnemonics`] and
//! [`encode::Generator`]. All else is written once, beside the folders.

mod assembler;
mod atlas;
#[cfg(test)]
mod edges;
mod emulator;
mod encode;
#[cfg(test)]
mod exact;
mod image;
mod kiev;
mod listing;
mod minsk;
pub mod minsk_one;
mod monitor;
mod numbers;
mod operations;
mod planting;
mod progress;
mod read_back;
mod run;
#[cfg(test)]
pub mod samples;
mod terms;
mod ural;

use std::fmt;

pub use assembler::machine_of;
pub use atlas::Atlas;
pub use emulator::{Address, Word};
pub use listing::Row;
pub use monitor::Monitor;
pub use read_back::{CodeFlow, Transfer};
pub use run::Panel;

use crate::address::program::{Mapping, Style};
use crate::base::console::{Console, Outcome};
use crate::base::diagnostics::{Diagnostic, Sources, Span};
use crate::passes::code::lay_out::Placement;
use crate::passes::code::{Architecture, Code};
use image::Contents;

/// A machine that we generate code for and emulate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Machine {
    Ural,
    Kiev,
    Minsk,
}

/// Evaluates `$body` with `$type` standing for the type that implements a machine.
macro_rules! on_machine {
    ($machine:expr, $type:ident => $body:expr) => {
        match $machine {
            Machine::Ural => {
                type $type = ural::Ural;
                $body
            }
            Machine::Kiev => {
                type $type = kiev::Kiev;
                $body
            }
            Machine::Minsk => {
                type $type = minsk::Minsk;
                $body
            }
        }
    };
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
            Self::Kiev => "kiev",
            Self::Minsk => "minsk",
        }
    }

    /// Other spellings of the name.
    pub fn aliases(self) -> &'static [&'static str] {
        if self == Self::Kiev { &["kyiv"] } else { &[] }
    }

    /// The ending of an image's file, without the dot.
    pub fn ending(self) -> &'static str {
        match self {
            Self::Ural => "ural",
            Self::Kiev => "k41",
            Self::Minsk => "minsk",
        }
    }

    /// The style that code is generated from.
    pub fn style(self) -> Style {
        match self {
            Self::Ural => Style::OneAddress,
            Self::Kiev => Style::ThreeAddress,
            Self::Minsk => Style::TwoAddress,
        }
    }

    pub fn architecture(self) -> &'static Architecture {
        on_machine!(self, M => <M as encode::Generator>::ARCHITECTURE)
    }

    /// The image of selected code for this machine.
    pub fn encode(self, code: &Code, placement: &Placement, sources: &Sources) -> Image {
        let contents = on_machine!(self, M => encode::image::<M>(code, placement, sources));
        Image { machine: self, contents }
    }

    /// Assembles a program that [`machine_of`] says is for this machine.
    pub fn assemble(
        self,
        text: &'static str,
        origin: Span,
        sources: &Sources,
    ) -> Result<Image, Vec<Diagnostic>> {
        let contents = on_machine!(self, M => assembler::program::<M>(text, origin, sources)?);
        Ok(Image { machine: self, contents })
    }

    /// Reads the text of an image, which lies at `origin`.
    pub fn load(self, text: &str, origin: Span) -> Result<Image, Vec<Diagnostic>> {
        let contents = on_machine!(self, M => Contents::read::<M>(text, origin)?);
        Ok(Image { machine: self, contents })
    }
}

impl Image {
    pub fn machine(&self) -> Machine {
        self.machine
    }

    /// Each word with its address, its mnemonic and its source line, after a map of the memory.
    pub fn listing(&self) -> String {
        let (mut text, name) = (String::new(), self.machine.name());
        on_machine!(self.machine, M => listing::write::<M>(&self.contents, name, &mut text))
            .expect("a string takes any text");
        text
    }

    /// The words of [`Self::listing`], for other views of them.
    pub fn rows(&self) -> Vec<Row<'_>> {
        on_machine!(self.machine, M => listing::rows::<M>(&self.contents))
    }

    /// Adds the words of a read-only memory. The image's own words and its start stay.
    pub fn add_rom(&mut self, rom: &Self) {
        self.contents.rom.extend(&rom.contents.words);
    }

    /// The error says what the panel asks for that the machine does not have.
    pub fn check(&self, panel: &Panel) -> Result<(), String> {
        on_machine!(self.machine, M => run::check::<M>(panel))
    }

    /// The text of an Address program that does what the image does under this panel.
    pub fn read_back(&self, panel: &Panel) -> Result<String, Diagnostic> {
        on_machine!(self.machine, M => read_back::read_back::<M>(&self.contents, panel))
    }

    /// The instructions that may be executed under this panel, and the ways between them.
    pub fn flow(&self, panel: &Panel) -> Result<CodeFlow, Diagnostic> {
        on_machine!(self.machine, M => read_back::flow::<M>(&self.contents, panel))
    }

    /// The emulator, loaded and about to start.
    pub fn monitor<'a>(
        &'a self,
        panel: &'a Panel,
    ) -> Result<Box<dyn Monitor<'a> + 'a>, Diagnostic> {
        on_machine!(self.machine, M => monitor::start::<M>(&self.contents, panel))
    }

    /// The names of its cells. The header of its source adds constants, parts and shapes.
    pub fn atlas(&self, header: Option<&Mapping>) -> Atlas {
        on_machine!(self.machine, M => Atlas::of::<M>(&self.contents.notes, header))
    }

    /// Runs the image on its emulator. The source line that a failure points at joins `sources`.
    pub fn run(&self, panel: &Panel, console: &mut Console, sources: &mut Sources) -> Outcome {
        on_machine!(self.machine, M => run::run::<M>(&self.contents, panel, console, sources))
    }
}

impl fmt::Display for Image {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        on_machine!(self.machine, M => self.contents.write::<M>(formatter))
    }
}

/// Octal digits and nothing else, if their value fits the type.
pub fn octal<T: TryFrom<u64>>(text: &str) -> Option<T> {
    let value = u64::from_str_radix(text, 8).ok().filter(|_| !text.starts_with('+'))?;
    T::try_from(value).ok()
}
