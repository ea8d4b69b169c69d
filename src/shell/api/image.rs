//! Machine code.

use std::fmt;

use super::{Diagnostic, Error, Options, Run};
use crate::base::diagnostics::Sources;
use crate::targets::{self, Panel};

/// The memory of a machine, with code and data, as [`Program::compile`](crate::Program::compile) leaves it.
///
/// It displays as the text of its file, which `adres run` takes.
///
/// ```
/// use adres::{Language, Machine, Options, Program};
///
/// let program = Program::read(Language::Address, "square.adr", "'a = 12\nprint 'a * 'a")?;
/// let image = program.compile(Machine::Kiev, &Options::new())?;
/// assert!(image.to_string().starts_with("KYIV41-OCT1"));
/// assert!(image.listing().contains("print 'a * 'a"));
///
/// let run = image.run(&Options::new())?;
/// assert_eq!(run.output, "144\n");
/// assert!(run.machine_time.is_some());
/// # Ok::<(), adres::Error>(())
/// ```
#[derive(Clone)]
pub struct Image {
    pub(super) inner: targets::Image,
    pub(super) warnings: Vec<Diagnostic>,
}

impl Image {
    /// Runs the code on the machine's emulator.
    ///
    /// # Errors
    ///
    /// The machine stops at an overflow or the like, the run reaches [its limit](Options::limit),
    /// or it prints more than 64 MB.
    pub fn run(&self, options: &Options) -> Result<Run, Error> {
        Run::of(&Sources::default(), options, |console, sources| {
            self.inner.run(&Panel::default(), console, sources)
        })
    }

    /// A map of the memory, then each word with its mnemonic and its source line.
    pub fn listing(&self) -> String {
        self.inner.listing()
    }

    /// Where the code may not do what the source does, as with a sequence of no known extent.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl fmt::Display for Image {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.fmt(formatter)
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Image")
            .field("machine", &self.inner.machine())
            .finish_non_exhaustive()
    }
}
