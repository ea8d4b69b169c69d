//! Runs the steps of a pipeline, and shows an observer what each leaves.

use std::rc::Rc;

use super::{Artifact, Pipeline, Snapshot, Step};
use crate::address::program::Program;
use crate::base::diagnostics::{Diagnostic, Sources};
use crate::passes::code::Reals;
use crate::passes::{self, Driver, Remarks, Subject};

/// What the steps need besides the program.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub sources: &'a Sources,
    /// What `'Read` and `'ReadChar` take. It goes into the code.
    pub input: Option<&'a str>,
    pub reals: Reals,
    /// Whether anybody looks at the dumps, which must then say what they assume of their data.
    pub shows_dumps: bool,
    /// Whether every pass is checked, which adds a tenth to the time. Else each style is.
    pub checks_each: bool,
}

impl<'a> Context<'a> {
    pub fn new(sources: &'a Sources, input: Option<&'a str>, reals: Reals) -> Self {
        Self { sources, input, reals, shows_dumps: false, checks_each: false }
    }
}

/// What the steps have said so far. It outlives a translation that fails.
#[derive(Clone, Default)]
pub struct Notes {
    pub remarks: Remarks,
    pub warnings: Vec<Diagnostic>,
}

/// Why a translation has no result.
#[derive(Clone)]
pub enum Halt {
    /// A step cannot translate this program.
    Refusal(Vec<Diagnostic>),
    /// A step has left something malformed.
    Fault(Diagnostic),
}

impl From<Halt> for Vec<Diagnostic> {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Refusal(errors) => errors,
            Halt::Fault(error) => error.into(),
        }
    }
}

/// What an observer is shown after a step.
pub struct Progress<'a> {
    pub step: &'a Step,
    pub snapshot: Snapshot<'a>,
    /// If not, the snapshot is that of the step before.
    pub may_differ: bool,
    pub notes: &'a mut Notes,
}

impl Progress<'_> {
    /// Looks at the snapshot as its dump shows it: a program that stays free has its loops back.
    pub fn with_dump<T>(&self, look: impl FnOnce(Snapshot) -> T) -> Result<T, Diagnostic> {
        Ok(match (self.step, self.snapshot) {
            (Step::Pass(stage), Snapshot::Program(program)) => {
                look(Snapshot::Program(&*passes::shown(stage, program)?))
            }
            (_, snapshot) => look(snapshot),
        })
    }
}

/// Takes a valid program, or typed code, through a whole pipeline. An error of the observer ends it.
pub fn translate<E: From<Halt>>(
    source: impl Into<Artifact>,
    pipeline: &Pipeline,
    context: Context,
    notes: &mut Notes,
    observe: impl FnMut(Progress) -> Result<(), E>,
) -> Result<Artifact, E> {
    let mut translation = match source.into() {
        Artifact::Program(program) => {
            let mut program = Rc::unwrap_or_clone(program);
            program.header.is_final = pipeline.target.is_code();
            program.header.takes_data &= pipeline.target.takes_data() || context.shows_dumps;
            Translation::start(program, pipeline)
        }
        artifact => Translation { driver: Driver::default(), artifact },
    };
    translation.run(&pipeline.steps, context, notes, observe)?;
    Ok(translation.artifact)
}

/// A translation under way. A copy is cheap, and can go on by other steps.
#[derive(Clone)]
pub struct Translation {
    pub driver: Driver,
    /// What the last step has left.
    pub artifact: Artifact,
}

impl Translation {
    pub fn start(mut program: Program, pipeline: &Pipeline) -> Self {
        let stages: Vec<_> = pipeline.steps.iter().filter_map(Step::stage).copied().collect();
        let driver = Driver::start(&mut program, &stages);
        Self { driver, artifact: program.into() }
    }

    /// Runs the next steps of its pipeline.
    pub fn run<E: From<Halt>>(
        &mut self,
        mut steps: &[Step],
        context: Context,
        notes: &mut Notes,
        mut observe: impl FnMut(Progress) -> Result<(), E>,
    ) -> Result<(), E> {
        if let (Artifact::Program(program), [Step::Pass(_), ..]) = (&mut self.artifact, steps) {
            // The passes share one subject, and with it their analyses.
            let subject = &mut Subject::new(Rc::make_mut(program));
            while let [step @ Step::Pass(stage), rest @ ..] = steps {
                let edits = subject.edits();
                let applied = self.driver.apply(stage, subject, &mut notes.remarks);
                applied.map_err(|error| Halt::Refusal(error.into()))?;
                let may_differ = subject.edits() > edits || stage.reaches.is_some();
                let is_tested = cfg!(debug_assertions) && may_differ;
                if context.checks_each || stage.reaches.is_some() || is_tested {
                    self.driver.check(stage, subject).map_err(Halt::Fault)?;
                }
                let snapshot = Snapshot::Program(subject);
                observe(Progress { step, snapshot, may_differ, notes })?;
                steps = rest;
            }
        }
        self.run_back_end(steps, context, notes, &mut observe)
    }
}

/// What a program becomes with this input, at the end or just before the first step with a name.
#[cfg(test)]
pub fn translated(
    program: Program,
    (target, level): (super::Target, passes::Optimisation),
    before: Option<&str>,
    input: &str,
    sources: &Sources,
) -> Result<Artifact, Vec<Diagnostic>> {
    let mut pipeline = Pipeline::new(crate::address::program::Style::Free, target, &level.into());
    pipeline.steps =
        pipeline.steps.into_iter().take_while(|it| Some(it.name()) != before).collect();
    let context = Context::new(sources, Some(input), Reals::Float);
    translate(program, &pipeline, context, &mut Notes::default(), |_| Ok(()))
}
