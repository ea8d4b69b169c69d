//! What a program can be translated to, and the way there.

use crate::address::program::{Program, Style, evident_promise};
use crate::base::diagnostics::Diagnostic;
use crate::languages::System;
use crate::passes::{self, Effort, Level, Stage};
use crate::targets::Machine;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Style(Style),
    Machine(Machine),
    /// A symbolic listing for the book's own Minsk.
    MinskOne,
    Addressless(System),
}

/// The last step of a translation that leaves the Address language. What it makes holds its data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coder {
    Machine(Machine),
    Addressless(System),
}

impl Coder {
    pub fn name(self) -> &'static str {
        match self {
            Self::Machine(machine) => machine.name(),
            Self::Addressless(system) => system.name(),
        }
    }

    /// Of the file that it makes, without the dot.
    pub fn ending(self) -> &'static str {
        match self {
            Self::Machine(machine) => machine.ending(),
            Self::Addressless(system) => system.name(),
        }
    }

    /// The style that it starts from.
    pub fn style(self) -> Style {
        match self {
            Self::Machine(machine) => machine.style(),
            Self::Addressless(system) => system.style(),
        }
    }
}

impl Target {
    /// The passes on the way from a style. A machine allots addresses itself, and so takes no level.
    pub fn stages(self, from: Style, effort: &Effort, level: Level) -> Vec<Stage> {
        match self {
            Self::Style(style) => {
                let mut stages = passes::route(from, style, effort);
                passes::lower_level(&mut stages, level);
                stages
            }
            Self::Machine(machine) => passes::pipeline(machine.style(), effort),
            Self::Addressless(system) => passes::pipeline(system.style(), effort),
            Self::MinskOne => Self::Style(Style::TwoAddress).stages(from, effort, level),
        }
    }

    /// A program that is asked to go up may show its style without promising it, unless a front
    /// end wrote its lines.
    pub fn starting_style(self, program: &Program, is_address_text: bool) -> Style {
        let goes_up = self == Self::Style(Style::Free) && is_address_text;
        let evident = || goes_up.then(|| evident_promise(program))?;
        program.header.promise().or_else(evident).map_or(Style::Free, |promise| promise.style)
    }

    pub fn coder(self) -> Option<Coder> {
        match self {
            Self::Machine(machine) => Some(Coder::Machine(machine)),
            Self::Addressless(system) => Some(Coder::Addressless(system)),
            Self::Style(_) | Self::MinskOne => None,
        }
    }
}

/// The warning for a program that reads, and goes to a machine with nothing to read.
pub fn missing_input(program: &Program) -> Option<Diagnostic> {
    let warning =
        Diagnostic::warning(program.first_input()?, "on a machine this finds the input empty");
    Some(warning.with_help("`--input FILE` puts an input into the image"))
}
