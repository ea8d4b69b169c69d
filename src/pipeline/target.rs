//! What a program can be translated to.

use super::Language;
use crate::address::program::{Program, Style, evident_promise};
use crate::languages::System;
use crate::passes::code::{Architecture, Code};
use crate::targets::Machine;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Style(Style),
    Machine(Machine),
    /// A symbolic listing for the book's own Minsk.
    MinskOne,
    Addressless(System),
}

impl Target {
    /// In the order of the help.
    pub const ALL: &[Self] = &[
        Self::Style(Style::Free),
        Self::Style(Style::Restricted),
        Self::Style(Style::Era),
        Self::Style(Style::General),
        Self::Style(Style::ThreeAddress),
        Self::Style(Style::TwoAddress),
        Self::Style(Style::OneAddress),
        Self::Machine(Machine::Ural),
        Self::Machine(Machine::Kiev),
        Self::Machine(Machine::Minsk),
        Self::MinskOne,
        Self::Addressless(System::Simpoliz),
        Self::Addressless(System::Pawlak),
    ];

    pub fn machines() -> impl Iterator<Item = Machine> {
        Self::ALL.iter().filter_map(|target| match target {
            Self::Machine(machine) => Some(*machine),
            _ => None,
        })
    }

    /// What the back end knows of it, if that has a part in the way there.
    pub fn architecture(self) -> Option<&'static Architecture> {
        match self {
            Self::Machine(machine) => Some(machine.architecture()),
            Self::Addressless(system) => system.architecture(),
            Self::Style(_) | Self::MinskOne => None,
        }
    }

    /// The machine that typed code is for.
    pub fn machine_of(code: &Code) -> Machine {
        let is_its = |machine: &Machine| machine.architecture().name == code.architecture.name;
        Self::machines().find(is_its).expect("only a machine has typed code")
    }

    /// As `--to` spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Style(style) => style.name(),
            Self::Machine(machine) => machine.name(),
            Self::MinskOne => Language::MinskOne.ending(),
            Self::Addressless(system) => system.name(),
        }
    }

    /// As in "the passes to the Ural-1".
    pub fn title(self) -> String {
        match self {
            Self::Style(_) | Self::MinskOne => format!("{} style", self.style().name()),
            Self::Machine(Machine::Ural) => "Ural-1".to_owned(),
            Self::Machine(Machine::Kiev) => "Kiev".to_owned(),
            Self::Machine(Machine::Minsk) => "Minsk".to_owned(),
            Self::Addressless(system) => system.machine().to_owned(),
        }
    }

    /// The last style on the way to it.
    pub fn style(self) -> Style {
        match self {
            Self::Style(style) => style,
            Self::Machine(machine) => machine.style(),
            Self::MinskOne => Style::TwoAddress,
            Self::Addressless(system) => system.style(),
        }
    }

    /// What a translation to it is written in.
    pub fn language(self) -> Language {
        match self {
            Self::Style(_) => Language::Address,
            Self::Machine(machine) => Language::Image(machine),
            Self::MinskOne => Language::MinskOne,
            Self::Addressless(system) => Language::Companion(system),
        }
    }

    /// Whether a translation to it leaves the Address language, and holds the program's data.
    pub fn is_code(self) -> bool {
        matches!(self, Self::Machine(_) | Self::Addressless(_))
    }

    /// Whether the result can be run with other data than those of its source.
    pub(super) fn takes_data(self) -> bool {
        matches!(self, Self::Style(_) | Self::Addressless(System::Pawlak))
    }

    /// A program that is asked to go up may show its style without promising it, unless a front
    /// end wrote its lines.
    pub fn starting_style(self, program: &Program, read_from: Language) -> Style {
        let goes_up = self == Self::Style(Style::Free) && read_from == Language::Address;
        let evident = || if goes_up { evident_promise(program) } else { None };
        program.header.promise().or_else(evident).map_or(Style::Free, |promise| promise.style)
    }
}
