//! A description in the Ф-language, with the stimulus that the options give it.

use std::io::Write;
use std::path::Path;

use serde_json::{Value, json};

use super::arguments::Source;
use super::destination::Destination;
use super::load::blame_call;
use super::run::{Watch, attend};
use super::session::{Done, Exit, Session};
use super::stimulus::Timeline;
use super::{files, shelf};
use crate::address::program::Program;
use crate::base::diagnostics::Diagnostic;
use crate::languages::Text;
use crate::languages::phi::model::{Event, Model};
use crate::languages::phi::{self, Description, Ending, Stimulus};

pub struct Bench {
    pub model: Model,
    /// Likely slips, for `check`.
    pub warnings: Vec<Diagnostic>,
    /// Whether its Address program is to print the trace.
    pub is_traced: bool,
    timeline: Timeline,
}

impl Bench {
    pub fn load((text, span): Text, source: &Source, session: &mut Session) -> Done<Self> {
        if source.tables().next().is_some() {
            let help = "a file of lines such as `ПАМЯТЬ[0] = 0101 0011` fills a memory";
            return Err(Exit::call_with_help("the Ф-language takes no tables", help));
        }
        let mut shelf = shelf::Files::around(&source.file, span, session.encoding);
        let mut texts = vec![(text, span)];
        for path in &source.others {
            let (text, span) = files::read(path, session)?;
            shelf.add(path, span);
            texts.push((text, span));
        }
        let texts: Vec<_> = texts.iter().map(|(text, span)| (text.as_str(), *span)).collect();
        let Description { mut model, doubts, warnings } =
            phi::read(&texts, &mut session.sources, &mut shelf)?;
        session.report(&doubts);
        let (mut events, mut errors) = (Vec::new(), Vec::new());
        for (text, span) in source.given(session)?.settings {
            match Stimulus::new(&model).text(&text, span) {
                Ok(more) => events.extend(more),
                Err(more) => errors.extend(more),
            }
        }
        if !errors.is_empty() {
            return Err(blame_call(errors.into(), session));
        }
        let timeline = Timeline::new(model.preset(events), source.stimulus(), &model, session)?;
        Ok(Self { model, warnings, is_traced: false, timeline })
    }

    /// All of them at once, for a translation.
    pub fn events(&self) -> Done<Vec<Event>> {
        Ok(self.timeline.events(&self.model).collect::<Result<_, _>>()?)
    }

    /// An Address program that holds the stimulus, and prints the same.
    pub fn lower(&self) -> Done<Program> {
        Ok(phi::lower(&self.model, &self.events()?, self.is_traced)?)
    }

    /// A run that fails still leaves its waveforms, up to the failure.
    pub fn run(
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
            let Ending { outcome, frozen } =
                phi::simulate(&self.model, &mut self.timeline.events(&self.model), console, waves);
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
