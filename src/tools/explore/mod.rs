//! The explorer: a translation as data, and one self-contained page that shows the data.
//!
//! `assets/types.d.ts` states the shape of the data.

mod listing;
mod machines;
mod page;
mod recording;
mod runs;
pub mod serve;
mod source;
#[cfg(test)]
mod tests;
mod trail;

use serde_json::{Value, json};

pub use page::{Extra, page};

use self::source::Source;
use self::trail::Trail;
use crate::address::program::{Program, Style};
use crate::address::syntax::Spelling;
use crate::base::diagnostics::{Diagnostic, Sources};
use crate::passes::{Effort, Level, Optimisation};
use crate::pipeline::Target;
use crate::targets::{Machine, Reals};

#[derive(Clone)]
pub struct Options {
    /// Where the listed passes lead.
    pub goal: Target,
    pub effort: Effort,
    /// For a style alone.
    pub level: Level,
    /// Whether machine code is tuned.
    pub tunes: bool,
    pub reals: Reals,
    pub spelling: Spelling,
    /// What the devices `Read` and `ReadChar` give.
    pub input: Option<String>,
    /// The source's run is cut after so many steps. If it ends, its translations get more.
    pub most_steps: u64,
}

impl Options {
    pub const MOST_STEPS: u64 = 1_000_000;

    fn for_machines(&self) -> crate::targets::Options {
        crate::targets::Options { input: self.input.clone(), reals: self.reals, tunes: self.tunes }
    }
}

impl Default for Options {
    /// The longest way down, through the loop transformations.
    fn default() -> Self {
        Self {
            goal: Target::Machine(Machine::Ural),
            effort: Optimisation::Loops.into(),
            level: Level::default(),
            tunes: true,
            reals: Reals::default(),
            spelling: Spelling::Book,
            input: None,
            most_steps: Self::MOST_STEPS,
        }
    }
}

/// What all parts of a description work from.
struct Job<'a> {
    options: &'a Options,
    source: Source<'a>,
    is_late: &'a dyn Fn() -> bool,
}

/// All that the page shows of a valid program or, without one, of the errors in `diagnostics`.
///
/// The first of `sources` is the program's own text. `is_late` is asked before each pass and each
/// machine; once it says yes, the data tell what was left out.
pub fn describe(
    program: Option<&Program>,
    diagnostics: &[Diagnostic],
    sources: &Sources,
    options: &Options,
    is_late: &dyn Fn() -> bool,
) -> Value {
    let job = Job { options, source: Source::new(sources), is_late };
    let translation = program.map(|program| translation(program, &job));
    let reading = program.and_then(Program::first_input).filter(|_| options.input.is_none());
    let no_input = reading.map(|span| {
        Diagnostic::warning(span, "this finds the input empty")
            .with_help("`--input FILE` gives the program an input")
    });
    let diagnostics = diagnostics.iter().chain(&no_input);
    let diagnostics: Value = diagnostics.map(|each| job.source.message(each)).collect();
    object([
        ("files", job.source.into_files()),
        ("diagnostics", diagnostics),
        ("translation", translation.into()),
    ])
}

fn translation(program: &Program, job: &Job) -> Value {
    let run = runs::interpret(program, job.options.most_steps, job);
    let trail = Trail::of(program, &run, job);
    let machines = machines::describe(program, &trail, &run, job);
    let goal = match job.options.goal {
        Target::Style(style) => style.name(),
        Target::Machine(machine) => machine.name(),
        Target::Addressless(system) => system.name(),
        Target::MinskOne => Style::TwoAddress.name(),
    };
    let title = match job.options.goal {
        Target::Addressless(system) => system.machine().to_owned(),
        _ => format!("{goal} style"),
    };
    let (stages, versions, texts) = trail.into_json();
    object([
        ("goal", json!(goal)),
        ("title", json!(title)),
        ("stages", stages),
        ("versions", versions),
        ("texts", texts),
        ("machines", machines),
        ("run", run.to_json()),
        ("recording", recording::describe(program, job)),
    ])
}

/// Moves its values in, where `json!` would copy each.
fn object<const N: usize>(fields: [(&str, Value); N]) -> Value {
    fields.into_iter().collect()
}
