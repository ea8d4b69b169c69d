//! What a file holds, and what it can be translated to.

use std::path::Path;

use clap::ValueEnum;
use clap::builder::PossibleValue;

use super::arguments::Effort;
use crate::address::program::Style;
use crate::languages::System;
use crate::passes::{Level, Stage};
pub use crate::pipeline::Target;
use crate::targets::{Machine, Reals};

impl Target {
    /// The passes on the way from a style.
    pub fn pipeline(self, from: Style, effort: &Effort) -> Vec<Stage> {
        self.stages(from, &effort.transformations(), effort.level)
    }

    /// What a translation to this target is written in.
    pub fn language(self) -> Language {
        match self {
            Self::Style(_) => Language::Address,
            Self::Machine(machine) => Language::Image(machine),
            Self::MinskOne => Language::MinskOne,
            Self::Addressless(system) => Language::Companion(system),
        }
    }
}

impl ValueEnum for Target {
    fn value_variants<'a>() -> &'a [Self] {
        &[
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
        ]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Self::Style(style) => PossibleValue::new(style.name()),
            Self::Machine(machine) => spellings(*machine),
            Self::MinskOne => PossibleValue::new(Language::MinskOne.ending()),
            Self::Addressless(system) => PossibleValue::new(system.name()),
        })
    }
}

fn spellings(machine: Machine) -> PossibleValue {
    PossibleValue::new(machine.name()).aliases(machine.aliases())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Address,
    Adpl,
    Algol,
    Companion(System),
    Phi,
    Assembly,
    Image(Machine),
    /// Known only so that it can be refused.
    MinskOne,
}

impl Language {
    /// Without the dot.
    pub fn ending(self) -> &'static str {
        match self {
            Self::Address => "adr",
            Self::Adpl => "adpl",
            Self::Algol => "alg",
            Self::Companion(system) => system.name(),
            Self::Phi => "phi",
            Self::Assembly => "asm",
            Self::Image(machine) => machine.ending(),
            Self::MinskOne => "minsk-1",
        }
    }

    /// What a file in it holds, as a sentence.
    pub fn description(self) -> String {
        match self {
            Self::Address => "The Address language, in any style.".to_owned(),
            Self::Adpl => "ADPL, a modern dialect.".to_owned(),
            Self::Algol => "ALGOL 60, with Sharonov's words.".to_owned(),
            Self::Companion(System::Simpoliz) => "SIMPOLIZ 64, of the Setun.".to_owned(),
            Self::Companion(System::Pawlak) => "A program in Pawlak's notations.".to_owned(),
            Self::Phi => "A description of hardware in the Ф-language.".to_owned(),
            Self::Assembly => {
                "Assembly for one of the machines, as --listing writes it.".to_owned()
            }
            Self::Image(machine) => format!("An image for the target {}.", machine.name()),
            Self::MinskOne => "A listing for the Minsk-1, which is only for reading.".to_owned(),
        }
    }

    /// A file with no ending that we know is taken for the Address language.
    pub fn of(path: &Path) -> Self {
        const OTHER_ENDINGS: [(&str, Language); 3] = [
            ("inpoliz", Language::Companion(System::Simpoliz)),
            ("a60", Language::Algol),
            ("algol", Language::Algol),
        ];
        let usual = Self::value_variants().iter().map(|&known| (known.ending(), known));
        let found = path.extension().unwrap_or_default();
        let known = usual.chain(OTHER_ENDINGS).find(|(each, _)| found.eq_ignore_ascii_case(each));
        known.map_or(Self::Address, |(_, language)| language)
    }
}

impl ValueEnum for Language {
    fn value_variants<'a>() -> &'a [Self] {
        &[
            Self::Address,
            Self::Adpl,
            Self::Algol,
            Self::Companion(System::Simpoliz),
            Self::Companion(System::Pawlak),
            Self::Phi,
            Self::Assembly,
            Self::Image(Machine::Ural),
            Self::Image(Machine::Kiev),
            Self::Image(Machine::Minsk),
            Self::MinskOne,
        ]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Self::Address | Self::Adpl | Self::Companion(_) | Self::Phi | Self::Assembly => {
                PossibleValue::new(self.ending())
            }
            Self::Algol => PossibleValue::new(self.ending()).alias("algol"),
            Self::Image(machine) => spellings(*machine).alias(self.ending()),
            Self::MinskOne => PossibleValue::new(self.ending()).hide(true),
        })
    }
}

impl ValueEnum for Level {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Algorithmic, Self::Conditional, Self::Concrete]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(["algorithmic", "conditional", "concrete"][*self as usize]))
    }
}

impl ValueEnum for Reals {
    fn value_variants<'a>() -> &'a [Self] {
        &[Self::Float, Self::Fixed]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Self::Float => PossibleValue::new("float").help("floating point"),
            Self::Fixed => PossibleValue::new("fixed").help("the native fractions, below 1"),
        })
    }
}
