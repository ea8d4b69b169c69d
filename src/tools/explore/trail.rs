//! The way of a program through the listed passes: each stage, and each version that one leaves.

use std::mem;

use serde_json::{Value, json};

use super::listing::{Listing, MOST_ROWS, Texts};
use super::machines::Ending;
use super::runs::{self, Run};
use super::{Job, object};
use crate::address::program::{Program, Style};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::passes::Remarks;
use crate::pipeline::{self, Context, Notes, Progress, Snapshot};
use crate::targets::Panel;
use crate::tools::drawing::Graph;

/// Of one pass.
const MOST_REMARKS: usize = 100;

/// In characters. A remark quotes what it is about if that is no longer.
const LONGEST_QUOTATION: usize = 40;

const MOST_ROWS_OF_A_GRAPH: usize = 1_000;

#[derive(Default)]
pub struct Trail {
    stages: Vec<Value>,
    versions: Vec<Value>,
    texts: Texts,
    /// The listing of the last version.
    last: Listing,
    pub ending: Ending,
}

impl Trail {
    /// `run` is that of the source.
    pub fn of(source: &Program, run: &Run, job: &Job) -> Self {
        let mut trail = Self::default();
        let listing = Listing::of(Snapshot::Program(source), &mut trail.texts, job);
        trail.add_version(Snapshot::Program(source), listing, run.steps(), job);
        trail.add_stage("source", "the program as it was read, with its data", None, Vec::new());

        let pipeline = job.pipeline(source, job.options.goal);
        let context = Context { shows_dumps: true, ..job.context() };
        let mut notes = Notes { remarks: Remarks::new(true), ..Notes::default() };
        let mut to_come = pipeline.steps.iter().peekable();
        let result = job.in_time().and_then(|()| {
            pipeline::translate(source.clone(), &pipeline, context, &mut notes, |progress| {
                trail.add_step(progress, run, job)?;
                to_come.next();
                if to_come.peek().is_some() { job.in_time() } else { Ok(()) }
            })
        });
        match result {
            Ok(artifact) => trail.ending.0 = Some(artifact),
            Err(errors) => {
                if let Some(step) = to_come.next() {
                    trail.add_stage(step.name(), step.summary(), None, job.messages(&errors));
                }
                trail.ending = (None, errors);
            }
        }
        trail
    }

    /// The stages, the versions, and the texts of their rows.
    pub fn into_json(self) -> (Value, Value, Value) {
        (self.stages.into(), self.versions.into(), self.texts.into_json())
    }

    fn add_step(&mut self, progress: Progress, run: &Run, job: &Job) -> Result<(), Diagnostic> {
        let step = progress.step;
        let remarks = mem::replace(&mut progress.notes.remarks, Remarks::new(true));
        if step.stage().is_some_and(|stage| stage.is_detour && !stage.is_shown_free) {
            return Ok(());
        }
        if progress.may_differ || step.is_detour() {
            progress.with_dump(|dump| self.add_if_new(dump, run, job))?;
        }
        let remarks = remarks.in_order().take(MOST_REMARKS);
        let mut messages: Vec<_> = remarks.map(|(span, _, text)| remark(span, text, job)).collect();
        messages.extend(job.messages(&progress.notes.warnings));
        self.ending.1.append(&mut progress.notes.warnings);
        let (name, summary) = match step.is_detour() {
            true => ("down and up", "goes down to plain lines, and finds the loops again"),
            false => (step.name(), step.summary()),
        };
        self.add_stage(name, summary, step.reaches(), messages);
        Ok(())
    }

    fn add_if_new(&mut self, snapshot: Snapshot, run: &Run, job: &Job) {
        // The page shows the words of an image beside the version that they are made from.
        if let Snapshot::Listing(_) | Snapshot::Image(_) = snapshot {
            return;
        }
        let listing = Listing::of(snapshot, &mut self.texts, job);
        if !listing.reads_as(&self.last) {
            let rerun = |_| runs::run(snapshot, run.limit_of_translations(job), job).steps();
            self.add_version(snapshot, listing, run.steps().and_then(rerun), job);
        }
    }

    fn add_version(&mut self, snapshot: Snapshot, listing: Listing, steps: Option<u64>, job: &Job) {
        let (formulas, graph) = match (snapshot.formulas(), self.versions.last()) {
            // A text that has no formulas has the shape of the version that it is made from.
            (None, Some(last)) => (last["formulas"].clone(), last["graph"].clone()),
            (formulas, _) if listing.length() > MOST_ROWS_OF_A_GRAPH => {
                (formulas.into(), Value::Null)
            }
            (formulas, _) => {
                let (sources, spelling) = (job.source.sources, job.options.spelling);
                let graph = Graph::of(snapshot, &Panel::default(), sources, spelling);
                (formulas.into(), graph.ok().map(|graph| graph.svg()).into())
            }
        };
        self.versions.push(object([
            ("rows", listing.to_json()),
            ("omitted", listing.length().saturating_sub(MOST_ROWS).into()),
            ("changes", listing.changes_from(&self.last)),
            ("formulas", formulas),
            ("steps", steps.into()),
            ("graph", graph),
        ]));
        self.last = listing;
    }

    fn add_stage(&mut self, name: &str, summary: &str, style: Option<Style>, messages: Vec<Value>) {
        self.stages.push(json!({
            "name": name,
            "summary": summary,
            "reaches": style.map(Style::name),
            "version": self.versions.len() - 1,
            "messages": messages,
        }));
    }
}

fn remark(span: Span, text: String, job: &Job) -> Value {
    let subject = job.source.sources.text(span);
    let is_quoted = !subject.contains(['\n', '`'])
        && (1..=LONGEST_QUOTATION).contains(&subject.chars().count());
    let text = if is_quoted { format!("`{subject}` — {text}") } else { text };
    job.source.message(&Diagnostic::remark(span, text))
}
