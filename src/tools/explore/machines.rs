//! The program on each machine: its words and its run, or why it does not fit.

use serde_json::{Value, json};

use super::runs::{self, Run};
use super::trail::Trail;
use super::{Job, object};
use crate::address::program::Program;
use crate::base::diagnostics::Diagnostic;
use crate::pipeline::{self, Artifact, Notes, Snapshot, Target};
use crate::targets::{Image, Row};

/// The result of a translation, if it has one, and its warnings or its errors.
pub type Ending = (Option<Artifact>, Vec<Diagnostic>);

/// `run` is that of the source.
pub fn describe(source: &Program, trail: &Trail, run: &Run, job: &Job) -> Value {
    let describe = |target: Target| {
        let (result, messages) = match target == job.options.goal {
            true => trail.ending.clone(),
            false => translate(source, target, job),
        };
        let code = match result {
            Some(Artifact::Image(image)) => code(&image, run, job),
            _ => Value::Null,
        };
        object([
            ("name", target.name().into()),
            ("title", target.title().into()),
            ("style", target.style().name().into()),
            ("code", code),
            ("messages", job.messages(&messages).into()),
        ])
    };
    Target::machines().map(Target::Machine).map(describe).collect()
}

fn translate(source: &Program, target: Target, job: &Job) -> Ending {
    let (pipeline, mut notes) = (job.pipeline(source, target), Notes::default());
    let result = job.in_time().and_then(|()| {
        pipeline::translate(source.clone(), &pipeline, job.context(), &mut notes, |progress| {
            if progress.step.name() == target.name() { Ok(()) } else { job.in_time() }
        })
    });
    match result {
        Ok(artifact) => (Some(artifact), notes.warnings),
        Err(errors) => (None, errors),
    }
}

fn code(image: &Image, source_run: &Run, job: &Job) -> Value {
    let word = |row: &Row| {
        let line = row.source.and_then(|(file, number, _)| job.source.line_in(file, number));
        json!([format!("{:04o}", row.address), row.word, row.mnemonic, line, row.failure])
    };
    let rows = image.rows();
    let regions = rows.chunk_by(|one, next| one.region == next.region).map(|rows| {
        object([
            ("holds", rows[0].region.map(|region| region.holds.as_str()).into()),
            ("words", rows.iter().map(word).collect()),
        ])
    });
    object([
        ("regions", regions.collect()),
        ("words", rows.len().into()),
        (
            "run",
            runs::run(Snapshot::Image(image), source_run.limit_of_translations(job), job).to_json(),
        ),
    ])
}
