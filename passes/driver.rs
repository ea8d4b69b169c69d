//! Runs a pipeline, and checks the program at every style that it reaches.

use std::borrow::Cow;

use super::assumptions::{Premises, assume_numbering, run_watched};
use super::code::{Code, Job};
use super::{Remarks, Run, Stage, Subject};
use crate::address::program::{
    Form, Program, Promise, evident_promise, structure_errors, work_names,
};
use crate::base::diagnostics::Diagnostic;

/// Runs the stages on a valid program, unseen: for a pass that needs the program in another style.
pub fn run(program: &mut Program, stages: &[Stage]) -> Result<(), Diagnostic> {
    let mut driver = Driver::start(program, stages);
    let program = &mut Subject::new(program);
    stages.iter().try_for_each(|stage| driver.apply(stage, program, &mut Remarks::default()))
}

/// A pipeline under way. With a copy of the program, a copy of it can go on by other stages.
#[derive(Clone, Default, PartialEq)]
pub struct Driver {
    /// Whether the program had the last style from the start.
    is_there: bool,
    removed: Vec<Form>,
    /// What the source promised, which tells our names from the user's.
    promise: Option<Promise>,
    /// They are found when the first pass is about to run, so that starting costs nothing.
    premises: Option<Premises>,
}

impl Driver {
    /// A program that already promises the last style is left as its author wrote it, but for its
    /// level and the transformations that are asked for.
    pub fn start(program: &mut Program, stages: &[Stage]) -> Self {
        let goal = stages.iter().rev().find_map(|stage| stage.reaches);
        let is_there = goal.is_some()
            && !stages.iter().any(|stage| stage.is_wanted)
            && goal == program.header.promise().map(|promise| promise.style);
        let raises = stages.first().is_some_and(|stage| stage.raises);
        if raises {
            work_names(program).into_iter().for_each(|name| program.names.adopt(name));
            if program.header.promise().is_none() {
                program.header.set_promise(evident_promise(program));
            }
        }
        let promise = program.header.promise();
        if !raises && !is_there && !stages.is_empty() {
            program.header.set_promise(None);
        }
        Self { is_there, removed: Vec::new(), promise, premises: None }
    }

    /// Runs one pass. The error is its refusal of the program.
    pub fn apply(
        &mut self,
        stage: &Stage,
        program: &mut Subject,
        remarks: &mut Remarks,
    ) -> Result<(), Diagnostic> {
        let pass = stage.pass;
        if self.skips(stage) {
            return Ok(());
        }
        let is_present = |form| program.present_forms().contains(form);
        if pass.removes.is_empty() || pass.removes.iter().any(is_present) {
            remarks.pass = pass.name;
            let premises = self.premises.get_or_insert_with(|| Premises::of(program, self.promise));
            if stage.fixes_sizes() && program.header.takes_data {
                let before = Program::clone(program);
                pass.apply(program, remarks)?;
                assume_numbering(pass, &before, program.edit(), premises);
            } else if stage.makes_code && !program.header.takes_data {
                pass.apply(program, remarks)?;
            } else {
                run_watched(pass, program, remarks, premises)?;
            }
        }
        self.removed.extend(pass.removes);
        if stage.raises || stage.makes_code {
            self.removed.clear();
            program.set_promise(None);
        }
        if let Some(style) = stage.reaches {
            let accumulator = program.header.accumulator();
            program.set_promise(Some(Promise { style, accumulator }));
        }
        Ok(())
    }

    /// Runs one pass of the back end on a program, and gives the code if the pass makes that.
    pub fn apply_for(
        &mut self,
        job: &Job,
        stage: &Stage,
        program: &mut Subject,
        remarks: &mut Remarks,
    ) -> Result<Option<Code>, Diagnostic> {
        remarks.pass = stage.pass.name;
        match stage.pass.run {
            Run::Typing(run) => return run(program, job, remarks).map(Some),
            Run::ForMachine(run) => {
                program.set_promise(None);
                run(program.edit(), job, remarks)?;
            }
            _ => self.apply(stage, program, remarks)?,
        }
        Ok(None)
    }

    pub fn apply_typed(
        stage: &Stage,
        code: &mut Code,
        remarks: &mut Remarks,
    ) -> Result<(), Diagnostic> {
        remarks.pass = stage.pass.name;
        match stage.pass.run {
            Run::Typed(run) => return run(code, remarks),
            Run::TypedInfallible(run) => run(code),
            _ => unreachable!("only typed passes follow typing"),
        }
        Ok(())
    }

    /// Checks what a pass has left. The error is a fault of ours.
    pub fn check(&self, stage: &Stage, program: &Subject) -> Result<(), Diagnostic> {
        if self.skips(stage) {
            return Ok(());
        }
        check(program, &self.removed).map_err(|error| stage.blame(error))
    }

    fn skips(&self, stage: &Stage) -> bool {
        self.is_there && !stage.lowers_level && !stage.makes_code
    }
}

/// The program after a stage, as its dump shows it.
pub fn shown<'a>(stage: &Stage, program: &'a Program) -> Result<Cow<'a, Program>, Diagnostic> {
    let mut shown = Cow::Borrowed(program);
    if stage.is_shown_free {
        run(shown.to_mut(), &super::to_structure())?;
    }
    Ok(shown)
}

fn check(program: &Subject, removed: &[Form]) -> Result<(), Diagnostic> {
    if let Some(&left) = program.present_forms().iter().find(|form| removed.contains(form)) {
        let mut first = None;
        program.forms(&mut |form, span| first = first.or((form == left).then_some(span)));
        let message = format!("{} should be gone by now", left.description());
        return Err(Diagnostic::error(first.unwrap_or_default(), message));
    }
    let errors = program.header.promise().map(|promise| structure_errors(program, promise));
    errors
        .into_iter()
        .flatten()
        .next()
        .map_or(Ok(()), |error| Err(Diagnostic { help: None, ..error }))
}
