//! Translates one program by many pipelines, and does what they have in common once.

use std::panic::{self, AssertUnwindSafe};

use super::verdict::Culprit;
use crate::address::program::{DeclarationKind, Program, Promise, Style};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::passes::Driver;
use crate::pipeline::{self, Artifact, Context, Notes, Pipeline, Snapshot, Step};

/// What a pass that changed the program has left.
pub struct Version {
    pub culprit: Culprit,
    pub artifact: Artifact,
    /// Whether it holds for the header's sizes alone.
    pub fixes_sizes: bool,
}

/// A translation as far as its results can be given other data.
pub struct Translation {
    /// Those that no earlier pipeline of the same [`Translator`] has made.
    pub versions: Vec<Version>,
    pub result: Result<pipeline::Translation, Halt>,
}

impl Translation {
    /// The last version, if no pass has halted.
    pub fn program(&self) -> Option<&Program> {
        self.result.as_ref().ok()?.artifact.snapshot().program()
    }
}

/// Why a translation has no result.
#[derive(Clone)]
pub enum Halt {
    Refusal(Vec<Diagnostic>),
    /// A step left something malformed, or panicked.
    Fault(Culprit, String),
}

impl Halt {
    pub fn of(halt: pipeline::Halt, culprit: Culprit) -> Self {
        match halt {
            pipeline::Halt::Refusal(errors) => Self::Refusal(errors),
            pipeline::Halt::Fault(error) => Self::Fault(culprit, error.message),
        }
    }
}

pub struct Translator {
    source: Program,
    roots: Vec<(Start, Node)>,
}

/// All that [`Driver::start`] can do differently for another pipeline.
type Start = (Driver, Option<Promise>, bool);

/// All that the driver looks at in a step.
type Key = (&'static str, Option<(Option<Style>, bool, bool)>);

/// The state after some steps, and the steps that have followed it so far.
struct Node {
    state: pipeline::Translation,
    next: Vec<(Key, Result<Self, Halt>)>,
}

impl Translator {
    pub fn new(source: Program) -> Self {
        Self { source, roots: Vec::new() }
    }

    /// Runs the steps before the first that holds its data.
    pub fn translate(&mut self, pipeline: &Pipeline, context: Context) -> Translation {
        let (steps, _) = pipeline.split_at_code();
        let state = pipeline::Translation::start(self.source.clone(), pipeline);
        let promise = state.artifact.snapshot().program().and_then(|it| it.header.promise());
        let raises = steps.first().and_then(Step::stage).is_some_and(|stage| stage.raises);
        let start = (state.driver.clone(), promise, raises);
        let mut node = entry(&mut self.roots, start, || Node { state, next: Vec::new() });
        let mut versions = Vec::new();
        for (index, step) in steps.iter().enumerate() {
            let Node { state: before, next } = node;
            let key =
                (step.name(), step.stage().map(|it| (it.reaches, it.raises, it.lowers_level)));
            let culprit = Culprit::of(step, index);
            let advance = || {
                let (mut state, notes) = (before.clone(), &mut Notes::default());
                let context = Context { checks_each: true, ..context };
                without_panic(|| state.run(&[*step], context, notes, |_| Ok(())))
                    .map_err(|halt| Halt::of(halt, culprit))?;
                if !is_same(state.artifact.snapshot(), before.artifact.snapshot()) {
                    let (artifact, fixes_sizes) = (state.artifact.clone(), step.fixes_sizes());
                    versions.push(Version { culprit, artifact, fixes_sizes });
                }
                Ok(Node { state, next: Vec::new() })
            };
            node = match entry(next, key, advance) {
                Ok(node) => node,
                Err(halt) => return Translation { result: Err(halt.clone()), versions },
            };
        }
        Translation { versions, result: Ok(node.state.clone()) }
    }
}

/// Whether both are programs that differ in no more than their promises.
fn is_same(one: Snapshot, other: Snapshot) -> bool {
    let (Some(one), Some(other)) = (one.program(), other.program()) else { return false };
    let is_data = |kind: &&_| !matches!(kind, DeclarationKind::Style(_));
    one.lines == other.lines
        && one.header.kinds().filter(is_data).eq(other.header.kinds().filter(is_data))
}

fn entry<K: PartialEq, V>(entries: &mut Vec<(K, V)>, key: K, make: impl FnOnce() -> V) -> &mut V {
    let index = entries.iter().position(|(known, _)| *known == key).unwrap_or_else(|| {
        entries.push((key, make()));
        entries.len() - 1
    });
    &mut entries[index].1
}

/// A panic is one more fault to report, with the data or the program that causes it.
pub fn without_panic(
    work: impl FnOnce() -> Result<(), pipeline::Halt>,
) -> Result<(), pipeline::Halt> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        Err(pipeline::Halt::Fault(Diagnostic::error(Span::NONE, "the translator panicked")))
    })
}
