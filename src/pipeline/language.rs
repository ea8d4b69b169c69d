//! What a text can be written in.

use std::path::Path;

use crate::languages::{System, simpoliz};
use crate::passes::code::typed;
use crate::targets::{Machine, minsk_one};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Address,
    Adpl,
    Algol,
    Companion(System),
    Phi,
    /// What the back end dumps.
    TypedCode,
    Assembly,
    Image(Machine),
    /// Known only so that it can be refused.
    MinskOne,
}

impl Language {
    /// In the order of the help.
    pub const ALL: &[Self] = &[
        Self::Address,
        Self::Adpl,
        Self::Algol,
        Self::Companion(System::Simpoliz),
        Self::Companion(System::Pawlak),
        Self::Phi,
        Self::TypedCode,
        Self::Assembly,
        Self::Image(Machine::Ural),
        Self::Image(Machine::Kiev),
        Self::Image(Machine::Minsk),
        Self::MinskOne,
    ];

    /// Those of files, without the dot. The first is the one that we write.
    pub fn endings(self) -> Vec<&'static str> {
        match self {
            Self::Address => vec!["adr"],
            Self::Adpl => vec!["adpl"],
            Self::Algol => vec!["alg", "a60", "algol"],
            Self::Companion(System::Simpoliz) => vec!["simpoliz", "inpoliz"],
            Self::Companion(System::Pawlak) => vec!["pawlak"],
            Self::Phi => vec!["phi"],
            Self::TypedCode => vec!["code"],
            Self::Assembly => vec!["asm"],
            Self::Image(machine) => vec![machine.ending()],
            Self::MinskOne => vec!["minsk-1"],
        }
    }

    pub fn ending(self) -> &'static str {
        self.endings()[0]
    }

    /// As `--from` and editors spell it. The first is the one that the help shows.
    pub fn names(self) -> Vec<&'static str> {
        match self {
            Self::Algol => vec!["alg", "algol"],
            Self::Image(machine) => {
                [&[machine.name()], machine.aliases(), &[machine.ending()]].concat()
            }
            _ => vec![self.ending()],
        }
    }

    /// What a file in it holds, as a sentence.
    pub fn description(self) -> String {
        match self {
            Self::Address => "The Address language, in any style.",
            Self::Adpl => "ADPL, a modern dialect.",
            Self::Algol => "ALGOL 60, with Sharonov's words.",
            Self::Companion(System::Simpoliz) => "SIMPOLIZ 64, of the Setun.",
            Self::Companion(System::Pawlak) => "A program in Pawlak's notations.",
            Self::Phi => "A description of hardware in the Ф-language.",
            Self::TypedCode => "Typed code for one of the machines, as the last passes dump it.",
            Self::Assembly => "Assembly for one of the machines, as --listing writes it.",
            Self::Image(machine) => return format!("An image for the target {}.", machine.name()),
            Self::MinskOne => "A listing for the Minsk-1, which is only for reading.",
        }
        .to_owned()
    }

    /// Whether it is code, which holds its data and its input, and lowers to no Address program.
    pub fn is_code(self) -> bool {
        matches!(self, Self::TypedCode | Self::Assembly | Self::Image(_))
    }

    pub fn named(name: &str) -> Option<Self> {
        let is_named = |it: &Self| it.names().iter().any(|known| name.eq_ignore_ascii_case(known));
        Self::ALL.iter().copied().find(is_named)
    }

    /// A file with no ending that we know is taken for the Address language.
    pub fn of(path: &Path) -> Self {
        let ending = path.extension().unwrap_or_default();
        let fits = |it: &Self| it.endings().iter().any(|known| ending.eq_ignore_ascii_case(known));
        Self::ALL.iter().copied().find(fits).unwrap_or(Self::Address)
    }

    /// The language that a text shows by its first line, whatever its file is called.
    pub fn evident_in(text: &str) -> Option<Self> {
        if text.starts_with(minsk_one::HEADING) {
            Some(Self::MinskOne)
        } else if typed::is_code(text) {
            Some(Self::TypedCode)
        } else {
            simpoliz::is_image(text).then_some(Self::Companion(System::Simpoliz))
        }
    }
}
