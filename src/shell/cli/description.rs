//! A description in the Ф-language, with the stimulus that the options give it.

use std::io::Write;
use std::path::Path;

use serde_json::{Value, json};

use super::arguments::Source;
use super::destination::Destination;
use super::files;
use super::run::{Watch, attend};
use super::session::{Done, Exit, Session};
use crate::languages::phi::Ending;
use crate::pipeline::Description;

impl Description {
    /// A run that fails still leaves its waveforms, up to the failure.
    pub fn attend(
        &self,
        source: &Source,
        vcd: Option<&Path>,
        watch: Watch,
        session: &mut Session,
    ) -> Done {
        let mut waves = vcd.map(|path| create(path, source)).transpose()?;
        let mut warnings = Vec::new();
        let ran = attend(Some(source), watch, session, |console, _| {
            let waves = waves.as_mut().map(|file| file as &mut dyn Write);
            let Ending { outcome, frozen } = self.simulate(console, waves);
            warnings = frozen;
            outcome
        });
        session.report(&warnings);
        if let Some((path, file)) = vcd.zip(waves) {
            file.commit().map_err(|error| files::cannot("write", path, &error))?;
        }
        if let (Ok(()), Some(object)) = (&ran, &mut session.json) {
            object["results"] = self.results(object["output"].as_str().unwrap_or_default());
        }
        ran
    }

    /// The outputs, which are the last lines that a run prints.
    fn results(&self, printed: &str) -> Value {
        let codes = printed.lines().rev().filter_map(|line| line.rsplit(' ').next());
        let outputs = self.model.outputs.iter().rev().zip(codes);
        let mut rows: Vec<_> = outputs
            .map(|(output, code)| json!({ "address": output.name, "values": [code] }))
            .collect();
        rows.reverse();
        rows.into()
    }
}

fn create(path: &Path, source: &Source) -> Done<Destination> {
    if files::is_standard_stream(path) {
        return Err(Exit::call_with_help("standard output holds the results", "name a file"));
    }
    source.spare(path, "waveforms")?;
    Destination::open(path).map_err(|error| files::cannot("write", path, &error))
}
