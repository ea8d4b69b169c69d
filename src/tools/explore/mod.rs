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
use crate::address::program::Program;
use crate::address::syntax::Spelling;
use crate::base::diagnostics::{Diagnostic, Sources, Span};
use crate::passes::Optimisation;
use crate::passes::code::Reals;
use crate::pipeline::{Context, Language, Pipeline, Settings, Snapshot, Target};
use crate::targets::Machine;

#[derive(Clone)]
pub struct Options {
    /// Where the listed passes lead.
    pub goal: Target,
    pub settings: Settings,
    /// What the program was read from.
    pub language: Language,
    pub reals: Reals,
    pub spelling: Spelling,
    /// What the devices `Read` and `ReadChar` give.
    pub input: Option<String>,
    /// The source's run is cut after so many steps. If it ends, its translations get more.
    pub most_steps: u64,
}

impl Options {
    pub const MOST_STEPS: u64 = 1_000_000;
}

impl Default for Options {
    /// The longest way down, through the loop transformations.
    fn default() -> Self {
        Self {
            goal: Target::Machine(Machine::Ural),
            settings: Optimisation::Loops.into(),
            language: Language::Address,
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

impl Job<'_> {
    fn pipeline(&self, program: &Program, target: Target) -> Pipeline {
        let from = target.starting_style(program, self.options.language);
        Pipeline::new(from, target, &self.options.settings)
    }

    fn context(&self) -> Context<'_> {
        Context::new(self.source.sources, self.options.input.as_deref(), self.options.reals)
    }

    /// Fails once the time is up.
    fn in_time(&self) -> Result<(), Vec<Diagnostic>> {
        if (self.is_late)() {
            return Err(
                Diagnostic::error(Span::NONE, "the time for this translation ran out").into()
            );
        }
        Ok(())
    }

    fn messages(&self, diagnostics: &[Diagnostic]) -> Vec<Value> {
        diagnostics.iter().map(|each| self.source.message(each)).collect()
    }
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
    let run = runs::run(Snapshot::Program(program), job.options.most_steps, job);
    let trail = Trail::of(program, &run, job);
    let machines = machines::describe(program, &trail, &run, job);
    let goal = match job.options.goal {
        Target::MinskOne => Target::Style(Target::MinskOne.style()),
        goal => goal,
    };
    let (stages, versions, texts) = trail.into_json();
    object([
        ("goal", json!(goal.name())),
        ("title", json!(goal.title())),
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
