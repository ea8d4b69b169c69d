//! The steps of a translation, in order.

use super::{Language, Target};
use crate::address::program::Style;
use crate::languages::System;
use crate::passes::{self, Effort, Level, Optimisation, Stage};
use crate::targets::Machine;

/// The choices that decide which steps a translation has.
#[derive(Clone)]
pub struct Settings {
    pub effort: Effort,
    /// Code allots its addresses itself, so this is for a style alone.
    pub level: Level,
    /// Whether code is tuned.
    pub tunes: bool,
}

impl From<Optimisation> for Settings {
    fn from(optimisation: Optimisation) -> Self {
        Self { effort: optimisation.into(), level: Level::default(), tunes: optimisation.tunes() }
    }
}

#[derive(Clone)]
pub struct Pipeline {
    pub target: Target,
    pub steps: Vec<Step>,
}

impl Pipeline {
    /// The way to a target for a program in the style `from`.
    pub fn new(from: Style, target: Target, settings: &Settings) -> Self {
        let &Settings { ref effort, level, tunes } = settings;
        let stages = if target.is_code() {
            passes::pipeline(target.style(), effort)
        } else {
            let mut stages = passes::route(from, target.style(), effort);
            passes::lower_level(&mut stages, level);
            stages
        };
        let mut steps: Vec<_> = stages.into_iter().map(Step::Pass).collect();
        match target {
            Target::Machine(machine) => steps.push(Step::Machine { machine, tunes }),
            Target::Addressless(system) => steps.push(Step::System { system, tunes }),
            Target::Style(_) | Target::MinskOne => {}
        }
        Self { target, steps }
    }

    /// The steps whose results can be given other data, and then those whose results cannot.
    pub fn split_at_code(&self) -> (&[Step], &[Step]) {
        let first = self.steps.iter().position(Step::holds_data);
        self.steps.split_at(first.unwrap_or(self.steps.len()))
    }
}

/// To a user, each is a pass.
#[derive(Clone, Copy)]
pub enum Step {
    Pass(Stage),
    /// Generates an image.
    Machine {
        machine: Machine,
        tunes: bool,
    },
    /// Generates the text of a companion system.
    System {
        system: System,
        tunes: bool,
    },
}

impl Step {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Pass(stage) => stage.pass.name,
            Self::Machine { machine, .. } => machine.name(),
            Self::System { system, .. } => system.name(),
        }
    }

    pub fn summary(&self) -> &'static str {
        match self {
            Self::Pass(stage) => stage.pass.summary,
            Self::Machine { .. } => {
                "chooses representations, selects instructions and allocates memory"
            }
            Self::System { system, .. } => system.summary(),
        }
    }

    /// What its dump is written in.
    pub fn language(&self) -> Language {
        match *self {
            Self::Pass(_) => Language::Address,
            Self::Machine { machine, .. } => Language::Image(machine),
            Self::System { system, .. } => Language::Companion(system),
        }
    }

    /// Whether what it leaves is made for the program's own data and input, and for no others.
    pub fn holds_data(&self) -> bool {
        self.stage().is_none()
    }

    pub fn stage(&self) -> Option<&Stage> {
        match self {
            Self::Pass(stage) => Some(stage),
            Self::Machine { .. } | Self::System { .. } => None,
        }
    }

    /// The style that the program keeps to from here on.
    pub fn reaches(&self) -> Option<Style> {
        self.stage()?.reaches
    }

    /// Whether it only leads to or from the transformations of a program that stays free.
    pub fn is_detour(&self) -> bool {
        self.stage().is_some_and(|stage| stage.is_detour)
    }

    /// Whether it folds the header's sizes into the code, which then takes no others.
    pub fn fixes_sizes(&self) -> bool {
        self.stage().is_some_and(Stage::fixes_sizes)
    }
}
