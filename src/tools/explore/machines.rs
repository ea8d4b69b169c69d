//! The program on each machine: its words and its run, or why it does not fit.

use std::borrow::Cow;

use serde_json::{Value, json};

use super::runs::{self, Run};
use super::trail::{Trail, out_of_time};
use super::{Job, object};
use crate::address::program::Program;
use crate::base::diagnostics::Diagnostic;
use crate::passes::{self, Remarks};
use crate::targets::{Generated, Image, Machine, Row};

const MACHINES: [(Machine, &str); 3] =
    [(Machine::Ural, "Ural-1"), (Machine::Kiev, "Kiev"), (Machine::Minsk, "Minsk")];

/// `run` is that of the source.
pub fn describe(source: &Program, trail: &Trail, run: &Run, job: &Job) -> Value {
    let describe = |(machine, title): (Machine, &str)| {
        let (code, messages) = match generate(machine, source, trail, job) {
            Ok(Generated { image, warnings }) => (code(&image, run, job), warnings),
            Err(errors) => (Value::Null, errors),
        };
        object([
            ("name", machine.name().into()),
            ("title", title.into()),
            ("style", machine.style().name().into()),
            ("code", code),
            ("messages", messages.iter().map(|each| job.source.message(each)).collect()),
        ])
    };
    MACHINES.into_iter().map(describe).collect()
}

fn generate(
    machine: Machine,
    source: &Program,
    trail: &Trail,
    job: &Job,
) -> Result<Generated, Vec<Diagnostic>> {
    let in_time = || if (job.is_late)() { Err(out_of_time()) } else { Ok(()) };
    in_time()?;
    let program = match trail.in_style(machine.style()) {
        Some(program) => Cow::Borrowed(program),
        None => {
            let mut program = source.clone();
            program.header.is_final = true;
            let stages = passes::pipeline(machine.style(), &job.options.effort);
            passes::run(&mut program, &stages, &mut Remarks::default(), |_, _| in_time())?;
            Cow::Owned(program)
        }
    };
    machine.generate(&program, job.source.sources, &job.options.for_machines())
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
        ("run", runs::emulate(image, source_run.limit_of_translations(job), job).to_json()),
    ])
}
