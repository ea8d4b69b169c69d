//! The translations that a generated program goes through.

use fastrand::Rng;

use crate::address::program::Style;
use crate::languages::System;
use crate::passes::{self, Effort, Level, Optimisation, Stage};
use crate::pipeline::Coder;
use crate::targets::{Machine, Reason};

const OPTIMISATIONS: [Optimisation; 3] =
    [Optimisation::None, Optimisation::Local, Optimisation::Loops];
const LEVELS: [(Level, &str); 3] = [
    (Level::Algorithmic, "algorithmic"),
    (Level::Conditional, "conditional"),
    (Level::Concrete, "concrete"),
];

#[derive(Clone)]
pub struct Route {
    pub stages: Vec<Stage>,
    pub end: End,
    /// The target, and the options that ask for these stages.
    pub arguments: String,
}

#[derive(Clone, Copy)]
pub enum End {
    Style,
    /// The text in this style is read again, and raised to the free style.
    BackUp(Style),
    /// The result is run with and without the interpreter's fast path.
    Bytecode,
    Code(Coder, Optimisation),
}

impl Route {
    /// Every style, level and machine at every `-O`. Chance adds an order of transformations, and
    /// picks the styles to come back from, which also try the bytecode, as the free style does.
    pub fn all(random: &mut Rng) -> Vec<Self> {
        let mut routes = Vec::new();
        for optimisation in OPTIMISATIONS {
            let (effort, option) =
                (Effort::from(optimisation), format!("-O{}", optimisation as u8));
            let (back_from, _) = Style::NAMES[random.usize(1..Style::NAMES.len())];
            for (style, name) in Style::NAMES {
                for (level, level_name) in LEVELS {
                    let mut stages = passes::route(Style::Free, style, &effort);
                    passes::lower_level(&mut stages, level);
                    let arguments = format!("{name} {option} --level {level_name}");
                    let is_sampled = style == Style::Free || style == back_from;
                    let route = Self { stages, end: End::Style, arguments };
                    let twin = is_sampled.then(|| Self { end: End::Bytecode, ..route.clone() });
                    routes.extend([route].into_iter().chain(twin));
                }
                if style == back_from {
                    let stages = passes::route(Style::Free, style, &effort);
                    let arguments = format!("{name} {option}");
                    routes.push(Self { stages, end: End::BackUp(style), arguments });
                }
            }
            routes.extend(Self::to_machines(optimisation));
            let addressless = [System::Simpoliz, System::Pawlak].map(Coder::Addressless);
            routes.extend(addressless.map(|coder| Self::to_code(coder, optimisation)));
        }
        routes.push(Self::shuffled(random));
        routes
    }

    pub fn to_machines(optimisation: Optimisation) -> [Self; 3] {
        [Machine::Ural, Machine::Kiev, Machine::Minsk]
            .map(|machine| Self::to_code(Coder::Machine(machine), optimisation))
    }

    /// The routes at another `-O` that must not run a program which this one has turned down.
    ///
    /// Memory may allow one and not another, and a higher `-O` may spare a value that no word holds.
    pub fn rivals(&self, refusal: &str) -> Vec<Self> {
        let End::Code(coder, own) = self.end else { return Vec::new() };
        if Reason::is_lack_of_memory(refusal) {
            return Vec::new();
        }
        let may_be_spared = refusal != Reason::NoSuchCompound.to_string();
        let is_rival = |&other: &Optimisation| other < own || other > own && !may_be_spared;
        OPTIMISATIONS
            .into_iter()
            .filter(is_rival)
            .map(|other| Self::to_code(coder, other))
            .collect()
    }

    fn to_code(coder: Coder, optimisation: Optimisation) -> Self {
        Self {
            stages: passes::pipeline(coder.style(), &optimisation.into()),
            end: End::Code(coder, optimisation),
            arguments: format!("{} -O{}", coder.name(), optimisation as u8),
        }
    }

    fn shuffled(random: &mut Rng) -> Self {
        let mut chosen = passes::transformations();
        random.shuffle(&mut chosen);
        chosen.truncate(random.usize(1..=chosen.len()));
        let names: Vec<_> = chosen.iter().map(|pass| pass.name).collect();
        let effort = Effort { optimisation: Optimisation::None, chosen };
        Self {
            stages: passes::route(Style::Free, Style::Restricted, &effort),
            end: End::Style,
            arguments: format!("restricted --passes {}", names.join(",")),
        }
    }
}

impl End {
    /// The line of the summary in which it counts.
    pub fn heading(self) -> &'static str {
        match self {
            Self::Style => "styles and levels",
            Self::BackUp(_) => "the way up",
            Self::Bytecode => "the bytecode",
            Self::Code(coder, _) => coder.name(),
        }
    }
}
