//! What a caller chooses among. Each has a twin inside, which is free to change.

use crate::address::{program, syntax};
use crate::base::diagnostics::Sources;
use crate::languages::System;
use crate::passes;
use crate::pipeline;
use crate::targets;

/// A language that a [`Program`](crate::Program) is read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// The Address language, in any style and either spelling.
    Address,
    /// ADPL, Heorhii Sanchenko's dialect.
    Adpl,
    /// ALGOL 60, with Sharonov's words.
    Algol,
    /// SIMPOLIZ 64, of the Setun, as a source or as an image.
    Simpoliz,
    /// A program in Pawlak's notations.
    Pawlak,
    /// A description of hardware in the Ф-language, with no stimulus.
    Phi,
}

impl Language {
    pub(super) fn inner(self) -> pipeline::Language {
        match self {
            Self::Address => pipeline::Language::Address,
            Self::Adpl => pipeline::Language::Adpl,
            Self::Algol => pipeline::Language::Algol,
            Self::Simpoliz => pipeline::Language::Companion(System::Simpoliz),
            Self::Pawlak => pipeline::Language::Companion(System::Pawlak),
            Self::Phi => pipeline::Language::Phi,
        }
    }
}

/// A subset of the Address language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Style {
    /// The whole language.
    Free,
    /// One send, print, jump or simple predicate to a line.
    Restricted,
    /// The input of the book's translator for the Ural.
    Era,
    /// The lines of the three-address and two-address styles together.
    General,
    /// One operation to a line, from cells to a cell.
    ThreeAddress,
    /// One operation to a line, with two cells and an accumulator.
    TwoAddress,
    /// One operation to a line, with one cell and an accumulator.
    OneAddress,
}

impl Style {
    fn inner(self) -> program::Style {
        match self {
            Self::Free => program::Style::Free,
            Self::Restricted => program::Style::Restricted,
            Self::Era => program::Style::Era,
            Self::General => program::Style::General,
            Self::ThreeAddress => program::Style::ThreeAddress,
            Self::TwoAddress => program::Style::TwoAddress,
            Self::OneAddress => program::Style::OneAddress,
        }
    }
}

/// A machine that adres generates code for and emulates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Machine {
    /// The Ural-1, with one address to an instruction.
    Ural,
    /// The Kiev, with three.
    Kiev,
    /// The Minsk-2, with two.
    Minsk,
}

impl Machine {
    pub(super) fn inner(self) -> targets::Machine {
        match self {
            Self::Ural => targets::Machine::Ural,
            Self::Kiev => targets::Machine::Kiev,
            Self::Minsk => targets::Machine::Minsk,
        }
    }
}

/// The end of a translation that is [verified](crate::Program::verify).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Target {
    /// A program in this style.
    Style(Style),
    /// Code for this machine.
    Machine(Machine),
}

impl Target {
    pub(super) fn inner(self) -> pipeline::Target {
        match self {
            Self::Style(style) => pipeline::Target::Style(style.inner()),
            Self::Machine(machine) => pipeline::Target::Machine(machine.inner()),
        }
    }
}

impl From<Style> for Target {
    fn from(style: Style) -> Self {
        Self::Style(style)
    }
}

impl From<Machine> for Target {
    fn from(machine: Machine) -> Self {
        Self::Machine(machine)
    }
}

/// The signs that a program is [printed](crate::Program::print) in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Spelling {
    /// `'a ⊕ 1 ⇒ b`.
    Book,
    /// `'a + 1 => b`. Names keep their letters.
    Ascii,
}

impl Spelling {
    pub(super) fn inner(self) -> syntax::Spelling {
        match self {
            Self::Book => syntax::Spelling::Book,
            Self::Ascii => syntax::Spelling::Ascii,
        }
    }
}

/// Which equivalent transformations a translation makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Optimisation {
    /// None, as with `-O0`.
    None,
    /// The local ones, as with `-O1`.
    Local,
    /// Those of loops too, and machine code is tuned, as with `-O2`.
    Loops,
}

/// How to translate, run and verify. The defaults are those of the command line.
///
/// One value can serve every step, since each step takes only what concerns it.
///
/// ```
/// use adres::{Language, Machine, Optimisation, Options, Program};
///
/// let options = Options::new().optimisation(Optimisation::Loops).input("6 7").limit(100_000);
/// let program = Program::read(Language::Address, "product.adr", "print 'Read * 'Read")?;
/// assert_eq!(program.run(&options)?.output, "42\n");
/// assert_eq!(program.compile(Machine::Minsk, &options)?.run(&options)?.output, "42\n");
/// # Ok::<(), adres::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    pub(super) optimisation: passes::Optimisation,
    pub(super) input: Option<String>,
    pub(super) limit: Option<u64>,
    pub(super) mappings: u64,
    pub(super) seed: u64,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        let optimisation = passes::Optimisation::default();
        Self { optimisation, input: None, limit: None, mappings: 100, seed: 1 }
    }

    /// How hard a translation works; by default [`Optimisation::Local`].
    pub fn optimisation(self, optimisation: Optimisation) -> Self {
        let optimisation = match optimisation {
            Optimisation::None => passes::Optimisation::None,
            Optimisation::Local => passes::Optimisation::Local,
            Optimisation::Loops => passes::Optimisation::Loops,
        };
        Self { optimisation, ..self }
    }

    /// What `'Read` and `'ReadChar` take; by default nothing. An [`Image`](crate::Image) gets its
    /// input when it is compiled, and takes no other.
    pub fn input(self, text: &str) -> Self {
        Self { input: Some(crate::base::text::normalise(text)), ..self }
    }

    /// Makes a run fail after so many formulas or instructions. Without a limit, the run of an
    /// endless program never returns; a verification has limits of its own.
    pub fn limit(self, steps: u64) -> Self {
        Self { limit: Some(steps), ..self }
    }

    /// How many sets of data a verification generates besides the header's; by default 100.
    pub fn mappings(self, count: u64) -> Self {
        Self { mappings: count, ..self }
    }

    /// The same seed gives a verification the same data; by default 1.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    pub(super) fn context<'a>(&'a self, sources: &'a Sources) -> pipeline::Context<'a> {
        pipeline::Context::new(
            sources,
            self.input.as_deref(),
            crate::passes::code::Reals::default(),
        )
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
