//! Runs the steps that follow a target's style.

use std::rc::Rc;

use super::steps::back_end;
use super::{Artifact, Context, Halt, Native, Notes, Progress, Step, Target, Translation};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::passes::code::{Job, Tuning};
use crate::passes::{Driver, Stage, Subject};

type Observer<'a, E> = &'a mut dyn FnMut(Progress) -> Result<(), E>;

impl Translation {
    /// Where a tuned translation is refused, this starts again with the next way to tune.
    pub(super) fn run_back_end<E: From<Halt>>(
        &mut self,
        steps: &[Step],
        context: Context,
        notes: &mut Notes,
        observe: Observer<E>,
    ) -> Result<(), E> {
        let mut last = Tuning::None;
        if let Some(&Step::BackEnd {
            target: target @ Target::Machine(machine), tunes: true, ..
        }) = steps.first()
        {
            let is_typed = self.artifact.snapshot().program().is_none();
            let attempts = if is_typed { &[] } else { Tuning::attempts(machine.architecture()) };
            last = if is_typed { Tuning::Speed } else { Tuning::None };
            for &tuning in attempts {
                // Whoever looks at each step is shown only the attempt that succeeds.
                if context.shows_dumps || context.checks_each {
                    if self.would_be_refused(&back_end(target, true), tuning, context) {
                        continue;
                    }
                    last = tuning;
                    break;
                }
                let (mut trial, mut said) = (self.clone(), notes.clone());
                let result = trial.attempt(steps, tuning, context, &mut said, observe)?;
                if !matches!(result, Err(Halt::Refusal(_))) {
                    (*self, *notes) = (trial, said);
                    return Ok(result?);
                }
            }
        }
        Ok(self.attempt(steps, last, context, notes, observe)??)
    }

    fn would_be_refused(&self, steps: &[Step], tuning: Tuning, context: Context) -> bool {
        let (context, notes) = (Context { checks_each: false, ..context }, &mut Notes::default());
        let result = self.clone().attempt::<()>(steps, tuning, context, notes, &mut |_| Ok(()));
        matches!(result, Ok(Err(Halt::Refusal(_))))
    }

    /// The outer error is the observer's.
    fn attempt<E>(
        &mut self,
        steps: &[Step],
        tuning: Tuning,
        context: Context,
        notes: &mut Notes,
        observe: Observer<E>,
    ) -> Result<Result<(), Halt>, E> {
        for step in steps {
            let is_left_out = tuning == Tuning::None && step.stage().is_some_and(|own| own.tunes);
            if !is_left_out && let Err(halt) = self.take(step, tuning, context, notes) {
                return Ok(Err(halt));
            }
            let snapshot = self.artifact.snapshot();
            observe(Progress { step, snapshot, may_differ: !is_left_out, notes })?;
        }
        Ok(Ok(()))
    }

    fn take(
        &mut self,
        step: &Step,
        tuning: Tuning,
        context: Context,
        notes: &mut Notes,
    ) -> Result<(), Halt> {
        let fault = |message: &str| {
            let note = format!("this is a fault of adres, in the pass `{}`", step.name());
            Halt::Fault(Diagnostic::error(Span::NONE, message).with_note(note))
        };
        match (*step, &self.artifact) {
            (Step::BackEnd { stage, target, .. }, _) => {
                let architecture = target.architecture().ok_or_else(|| fault("no machine"))?;
                let (input, reals) = (context.input.unwrap_or_default(), context.reals);
                self.pass(
                    &stage,
                    target,
                    &Job { architecture, input, reals, tuning },
                    context,
                    notes,
                )?;
            }
            (Step::Machine(_), Artifact::Listing(image)) => {
                self.artifact = Artifact::Image(Rc::clone(image));
            }
            (Step::System(system), Artifact::Program(program)) => {
                let generated = system.generate(program, context.sources, context.input);
                let generated = generated.map_err(Halt::Refusal)?;
                let native = Native::generated(system, generated.text, generated.origins);
                self.artifact = native.map_err(|errors| fault(&errors[0].message))?.into();
            }
            _ => return Err(fault("the pass cannot take what the one before it has left")),
        }
        Ok(())
    }

    fn pass(
        &mut self,
        stage: &Stage,
        target: Target,
        job: &Job,
        context: Context,
        notes: &mut Notes,
    ) -> Result<(), Halt> {
        let refusal = |error: Diagnostic| Halt::Refusal(error.into());
        let checks = context.checks_each || cfg!(debug_assertions);
        if let Artifact::Program(program) = &mut self.artifact {
            let unfed = if context.input.is_none() { program.first_input() } else { None };
            let subject = &mut Subject::new(Rc::make_mut(program));
            let code =
                self.driver.apply_for(job, stage, subject, &mut notes.remarks).map_err(refusal)?;
            if let (Some(reading), None) = (unfed, unfed.and_then(|_| subject.first_input())) {
                notes.warnings.push(empty_input(reading, target));
            }
            let Some(mut code) = code else { return Ok(()) };
            notes.warnings.append(&mut code.warnings);
            self.artifact = code.into();
        } else if let Artifact::Code(code) = &mut self.artifact {
            Driver::apply_typed(stage, Rc::make_mut(code), &mut notes.remarks).map_err(refusal)?;
        }
        let Artifact::Code(code) = &self.artifact else { return Ok(()) };
        if let Some(placement) = &code.placement {
            let image = Target::machine_of(code).encode(code, placement, context.sources);
            self.artifact = Artifact::Listing(Rc::new(image));
        } else if checks {
            code.check().map_err(|error| Halt::Fault(stage.blame(error)))?;
        }
        Ok(())
    }
}

fn empty_input(reading: Span, target: Target) -> Diagnostic {
    let (place, result) = match target {
        Target::Machine(_) => ("on a machine", "image"),
        _ => ("in SIMPOLIZ", "file"),
    };
    Diagnostic::warning(reading, format!("{place} this finds the input empty"))
        .with_help(format!("`--input FILE` puts an input into the {result}"))
}
