//! The way of a program through the listed passes: each stage, and each version that one leaves.

use serde_json::{Value, json};

use super::listing::{Listing, MOST_ROWS, Texts};
use super::runs::{self, Run};
use super::{Job, Options, object};
use crate::address::program::{Program, Style};
use crate::base::diagnostics::{Diagnostic, Sources, Span};
use crate::languages::{Generated, System};
use crate::passes::{self, Driver, Remarks, Stage, Subject};
use crate::pipeline::Target;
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
    /// The program in each style that a machine's own pipeline would reach by the same passes.
    reached: Vec<(Style, Program)>,
}

impl Trail {
    /// `run` is that of the source.
    pub fn of(source: &Program, run: &Run, job: &Job) -> Self {
        let mut trail = Self::default();
        let listing = Listing::of(source, &mut trail.texts, job);
        trail.add_version(source, listing, run.steps(), job);
        trail.add_stage("source", "the program as it was read, with its data", None, Vec::new());

        let Options { goal, effort, level, .. } = job.options;
        let stages = goal.stages(goal.starting_style(source, true), effort, *level);
        let mut program = source.clone();
        program.header.is_final = goal.coder().is_some();
        let is_shared = program.header.is_final && program.header.promise().is_none();
        let mut driver = Driver::start(&mut program, &stages);
        let subject = &mut Subject::new(&mut program);
        for stage in &stages {
            if let Err(error) = trail.advance(stage, &mut driver, subject, run, job) {
                let messages = vec![job.source.message(&error)];
                trail.add_stage(stage.pass.name, stage.pass.summary, None, messages);
                return trail;
            }
            let style = stage.reaches.filter(|_| is_shared);
            trail.reached.extend(style.map(|style| (style, Program::clone(subject))));
        }
        if let Target::Addressless(system) = goal {
            let (Ok(messages) | Err(messages)) = trail.generate(*system, subject, run, job);
            let messages = messages.iter().map(|each| job.source.message(each)).collect();
            trail.add_stage(system.name(), system.summary(), None, messages);
        }
        trail
    }

    /// Adds the file for an addressless target as the last version, and returns the warnings.
    fn generate(
        &mut self,
        system: System,
        program: &Program,
        run: &Run,
        job: &Job,
    ) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        let generated =
            system.generate(program, job.source.sources, &job.options.for_machines())?;
        let code = generated.read("the program", &mut Sources::default())?;
        let Generated { text, origins, warnings, .. } = generated;
        let rerun = |_| runs::steps_of(&*code, run.limit_of_translations(job), job);
        let spans = origins.into_iter().chain(std::iter::repeat(Span::NONE));
        let rows = text.lines().zip(spans).map(|(line, span)| (line.to_owned(), vec![span]));
        let listing = Listing::of_rows(rows.collect(), &mut self.texts, job);
        self.add_version(program, listing, run.steps().and_then(rerun), job);
        Ok(warnings)
    }

    pub fn in_style(&self, wanted: Style) -> Option<&Program> {
        self.reached.iter().find(|(style, _)| *style == wanted).map(|(_, program)| program)
    }

    /// The stages, the versions, and the texts of their rows.
    pub fn into_json(self) -> (Value, Value, Value) {
        (self.stages.into(), self.versions.into(), self.texts.into_json())
    }

    fn advance(
        &mut self,
        stage: &Stage,
        driver: &mut Driver,
        subject: &mut Subject,
        run: &Run,
        job: &Job,
    ) -> Result<(), Diagnostic> {
        if (job.is_late)() {
            return Err(out_of_time());
        }
        let (edits, mut remarks) = (subject.edits(), Remarks::new(true));
        driver.apply(stage, subject, &mut remarks)?;
        let may_differ = subject.edits() > edits || stage.reaches.is_some();
        if may_differ {
            driver.check(stage, subject)?;
        }
        if stage.is_detour && !stage.is_shown_free {
            return Ok(());
        }
        if may_differ || stage.is_detour {
            let shown = passes::shown(stage, subject)?;
            let listing = Listing::of(&shown, &mut self.texts, job);
            if !listing.reads_as(&self.last) {
                let rerun = || runs::interpret(&shown, run.limit_of_translations(job), job).steps();
                self.add_version(&shown, listing, run.steps().and_then(|_| rerun()), job);
            }
        }
        let (name, summary) = match stage.is_detour {
            true => ("down and up", "goes down to plain lines, and finds the loops again"),
            false => (stage.pass.name, stage.pass.summary),
        };
        let remarks = remarks.in_order().take(MOST_REMARKS);
        let messages = remarks.map(|(span, _, text)| remark(span, text, job));
        self.add_stage(name, summary, stage.reaches, messages.collect());
        Ok(())
    }

    fn add_version(&mut self, program: &Program, listing: Listing, steps: Option<u64>, job: &Job) {
        let graph = || Graph::spelled(program, job.source.sources, job.options.spelling).svg();
        let mut formulas = 0;
        program.walk_formulas(&mut |_| formulas += 1);
        self.versions.push(object([
            ("rows", listing.to_json()),
            ("omitted", listing.length().saturating_sub(MOST_ROWS).into()),
            ("changes", listing.changes_from(&self.last)),
            ("formulas", formulas.into()),
            ("steps", steps.into()),
            ("graph", (listing.length() <= MOST_ROWS_OF_A_GRAPH).then(graph).into()),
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

pub fn out_of_time() -> Diagnostic {
    Diagnostic::error(Span::NONE, "the time for this translation ran out")
}
