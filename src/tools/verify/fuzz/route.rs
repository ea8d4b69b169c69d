//! The translations that a generated program goes through.

use fastrand::Rng;

use crate::address::program::Style;
use crate::passes::code::Reason;
use crate::passes::{self, Effort, Optimisation};
use crate::pipeline::{LEVELS, OPTIMISATIONS, Pipeline, Settings, Target};

#[derive(Clone)]
pub struct Route {
    pub pipeline: Pipeline,
    pub end: End,
    /// The target, and the options that ask for this pipeline.
    pub arguments: String,
}

#[derive(Clone, Copy)]
pub enum End {
    Style,
    /// The text in this style is read again, and raised to the free style.
    BackUp(Style),
    /// The result is run with and without the interpreter's fast path.
    Bytecode,
    Code(Optimisation),
}

impl Route {
    /// Every style, level and machine at every `-O`. Chance adds an order of transformations, and
    /// picks the styles to come back from, which also try the bytecode, as the free style does.
    pub fn all(random: &mut Rng) -> Vec<Self> {
        let mut routes = Vec::new();
        for optimisation in OPTIMISATIONS {
            let option = format!("-O{}", optimisation as u8);
            let (back_from, _) = Style::NAMES[random.usize(1..Style::NAMES.len())];
            for (style, name) in Style::NAMES {
                for (level, level_name) in LEVELS {
                    let settings = Settings { level, ..optimisation.into() };
                    let arguments = format!("{name} {option} --level {level_name}");
                    let route = Self::to_style(style, &settings, arguments);
                    routes.push(route.clone());
                    if style == Style::Free || style == back_from {
                        routes.push(Self { end: End::Bytecode, ..route });
                    }
                }
                if style == back_from {
                    let down =
                        Self::to_style(style, &optimisation.into(), format!("{name} {option}"));
                    routes.push(Self { end: End::BackUp(style), ..down });
                }
            }
            let code = Target::ALL.iter().filter(|target| target.is_code());
            routes.extend(code.map(|&target| Self::to_code(target, optimisation)));
        }
        routes.push(Self::shuffled(random));
        routes
    }

    pub fn to_machines(optimisation: Optimisation) -> Vec<Self> {
        Target::machines().map(|it| Self::to_code(Target::Machine(it), optimisation)).collect()
    }

    /// The routes at another `-O` that must not run a program which this one has turned down.
    ///
    /// Memory may allow one and not another, and a higher `-O` may spare a value that no word holds.
    pub fn rivals(&self, refusal: &str) -> Vec<Self> {
        let End::Code(own) = self.end else { return Vec::new() };
        if Reason::is_lack_of_memory(refusal) {
            return Vec::new();
        }
        let may_be_spared = refusal != Reason::NoSuchCompound.to_string();
        let is_rival = |&other: &Optimisation| other < own || other > own && !may_be_spared;
        OPTIMISATIONS
            .into_iter()
            .filter(is_rival)
            .map(|other| Self::to_code(self.pipeline.target, other))
            .collect()
    }

    pub fn to_style(style: Style, settings: &Settings, arguments: String) -> Self {
        let pipeline = Pipeline::new(Style::Free, Target::Style(style), settings);
        Self { pipeline, end: End::Style, arguments }
    }

    fn to_code(target: Target, optimisation: Optimisation) -> Self {
        Self {
            pipeline: Pipeline::new(Style::Free, target, &optimisation.into()),
            end: End::Code(optimisation),
            arguments: format!("{} -O{}", target.name(), optimisation as u8),
        }
    }

    fn shuffled(random: &mut Rng) -> Self {
        let mut chosen = passes::transformations();
        random.shuffle(&mut chosen);
        chosen.truncate(random.usize(1..=chosen.len()));
        let names: Vec<_> = chosen.iter().map(|pass| pass.name).collect();
        let effort = Effort { optimisation: Optimisation::None, chosen };
        let settings = Settings { effort, ..Optimisation::None.into() };
        let arguments = format!("restricted --passes {}", names.join(","));
        Self::to_style(Style::Restricted, &settings, arguments)
    }

    /// The line of the summary in which it counts.
    pub fn heading(&self) -> &'static str {
        match self.end {
            End::Style => "styles and levels",
            End::BackUp(_) => "the way up",
            End::Bytecode => "the bytecode",
            End::Code(_) => self.pipeline.target.name(),
        }
    }
}
