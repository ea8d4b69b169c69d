//! The steps of a translation, in order.

use super::{Language, Target};
use crate::address::program::Style;
use crate::languages::System;
use crate::passes::code::{self, Code};
use crate::passes::{self, Effort, Level, Optimisation, Stage};
use crate::targets::Machine;

/// In the order of their numbers after `-O`.
pub const OPTIMISATIONS: [Optimisation; 3] =
    [Optimisation::None, Optimisation::Local, Optimisation::Loops];

/// As `--level` spells them.
pub const LEVELS: [(Level, &str); 3] = [
    (Level::Algorithmic, "algorithmic"),
    (Level::Conditional, "conditional"),
    (Level::Concrete, "concrete"),
];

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
        steps.extend(back_end(target, tunes));
        Self { target, steps }
    }

    /// What is left to do for typed code that was read from its text.
    pub fn for_code(code: &Code) -> Self {
        let machine = Target::machine_of(code);
        let target = Target::Machine(machine);
        let step = |stage| Step::BackEnd { stage, target, tunes: code.is_tuned };
        let steps = code::remaining(code).into_iter().map(step);
        Self { target, steps: steps.chain([Step::Machine(machine)]).collect() }
    }

    /// The steps whose results can be given other data, and then those whose results cannot.
    pub fn split_at_code(&self) -> (&[Step], &[Step]) {
        let first = self.steps.iter().position(Step::holds_data);
        self.steps.split_at(first.unwrap_or(self.steps.len()))
    }
}

/// The steps after a target's style.
pub(super) fn back_end(target: Target, tunes: bool) -> Vec<Step> {
    let (stages, last) = match target {
        Target::Machine(machine) => {
            (code::pipeline(target.style(), machine.architecture(), tunes), Step::Machine(machine))
        }
        Target::Addressless(system) if system.architecture().is_some() => {
            (code::to_known_kinds(target.style()), Step::System(system))
        }
        Target::Addressless(system) => (Vec::new(), Step::System(system)),
        Target::Style(_) | Target::MinskOne => return Vec::new(),
    };
    let tunes = tunes && matches!(target, Target::Machine(_));
    stages.into_iter().map(|stage| Step::BackEnd { stage, target, tunes }).chain([last]).collect()
}

/// To a user, each is a pass.
#[derive(Clone, Copy)]
pub enum Step {
    Pass(Stage),
    /// A pass that knows its target.
    BackEnd {
        stage: Stage,
        target: Target,
        tunes: bool,
    },
    /// Writes an image.
    Machine(Machine),
    /// Generates the text of a companion system.
    System(System),
}

impl Step {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Pass(stage) | Self::BackEnd { stage, .. } => stage.pass.name,
            Self::Machine(machine) => machine.name(),
            Self::System(system) => system.name(),
        }
    }

    pub fn summary(&self) -> &'static str {
        match self {
            Self::Pass(stage) | Self::BackEnd { stage, .. } => stage.pass.summary,
            Self::Machine(_) => "writes the words as an image",
            Self::System(system) => system.summary(),
        }
    }

    /// What its dump is written in.
    pub fn language(&self) -> Language {
        match *self {
            Self::BackEnd { stage, .. } if stage.lays_out() => Language::Assembly,
            Self::BackEnd { stage, .. } if stage.leaves_code() => Language::TypedCode,
            Self::Pass(_) | Self::BackEnd { .. } => Language::Address,
            Self::Machine(machine) => Language::Image(machine),
            Self::System(system) => Language::Companion(system),
        }
    }

    /// Whether what it leaves is made for the program's own data and input, and for no others.
    pub fn holds_data(&self) -> bool {
        !matches!(self, Self::Pass(_))
    }

    pub fn stage(&self) -> Option<&Stage> {
        match self {
            Self::Pass(stage) | Self::BackEnd { stage, .. } => Some(stage),
            Self::Machine(_) | Self::System(_) => None,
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
