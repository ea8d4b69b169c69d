//! A translation as the options ask for it, with its dumps, its times and its warnings.

use super::dumps::Dumps;
use super::interrupt;
use super::load::{add_rom, load, minsk_one_refusal};
use super::options::{Effort, Translation};
use super::session::{Done, Exit, Session, Stopwatch};
use super::source::Source;
use crate::address::program::{Mapping, Style};
use crate::address::syntax;
use crate::languages::Text;
use crate::passes::code::Reals;
use crate::passes::{Level, Remarks};
use crate::pipeline::{self, Artifact, Context, Loaded, Notes, Pipeline, Progress, Step, Target};
use crate::targets;
use crate::targets::Image;

/// All that a command says about the way from a file to its target.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub source: &'a Source,
    pub target: Option<Target>,
    pub options: &'a Translation,
    pub panel: &'a targets::Panel,
}

/// What `run` and `debug` start.
pub struct Launch {
    pub loaded: Loaded,
    /// That of a source which has become an image.
    pub header: Option<Mapping>,
    /// An image holds its input, and so does a program that was read back from one.
    pub takes_input: bool,
}

impl Request<'_> {
    /// Loads a file, translates it if that is asked, and checks that the panel suits the result.
    pub fn launch(self, session: &mut Session) -> Done<Launch> {
        if self.target == Some(Target::MinskOne) {
            return Err(minsk_one_refusal());
        }
        session.start(format!("reading {}", self.source.file.display()));
        let loaded = load(self.source, session)?;
        self.warn_of_idle_options(&loaded, session);
        if self.target.is_none() && self.options.concerns_passes() {
            return Err(Exit::call_with_help(
                "no pass runs without a target",
                "add `--via TARGET`",
            ));
        }
        let was_image = loaded.is_image();
        let header = match (&loaded, self.target) {
            (Loaded::Artifact(Artifact::Program(program)), Some(Target::Machine(_))) => {
                Some(Mapping::of(program)?)
            }
            _ => None,
        };
        let loaded = self.fulfil(loaded, session)?;
        if !was_image && !loaded.is_image() && self.has_panel() {
            let help = "add `--via ural`, or run an image";
            return Err(Exit::call_with_help("only a machine has a panel", help));
        }
        let takes_input = match &loaded {
            Loaded::Artifact(artifact) => !was_image && !artifact.snapshot().holds_input(),
            Loaded::Description(_) => true,
        };
        Ok(Launch { loaded, header, takes_input })
    }

    /// Whether an option speaks of a machine's memory or of its controls.
    pub fn has_panel(self) -> bool {
        *self.panel != targets::Panel::default() || !self.source.rom.is_empty()
    }

    /// Translates, if there is a target, for a command that goes on to run or to draw the result.
    pub fn fulfil(self, mut loaded: Loaded, session: &mut Session) -> Done<Loaded> {
        if let Some(target) = self.target {
            let result = self.translate(loaded, target, session)?;
            let file = self.source.file.to_string_lossy();
            loaded = Loaded::Artifact(result.placed(&file, &mut session.sources)?);
        }
        if let Loaded::Artifact(Artifact::Image(image)) = &loaded {
            image.check(self.panel).map_err(Exit::call)?;
        }
        Ok(loaded)
    }

    pub fn translate(
        self,
        loaded: Loaded,
        target: Target,
        session: &mut Session,
    ) -> Done<Artifact> {
        let Self { source, options, .. } = self;
        let artifact = loaded.into_artifact()?;
        let is_in_target = artifact.snapshot().language() == target.language();
        let start: Artifact = match (&artifact, target) {
            (Artifact::Companion(native), _)
                if is_in_target && native.program.is_translated() && source.input().is_none() =>
            {
                return Ok(artifact);
            }
            (Artifact::Image(_), _) if is_in_target => return Ok(artifact),
            (Artifact::Image(image), Target::Style(_)) => {
                let (text, span) = self.read_back(image, session)?;
                syntax::read(&text, span)?.into()
            }
            (Artifact::Code(code), _) if target != Target::Machine(Target::machine_of(code)) => {
                let own = Target::machine_of(code).name();
                let message = format!("this typed code goes only to its machine, `{own}`");
                return Err(Exit::call_with_help(message, "translate its source"));
            }
            (Artifact::Code(_), _) => artifact,
            _ => {
                let help = "`--to free` reads it back as an Address program";
                let refusal =
                    || Exit::call_with_help("an image is not translated to another machine", help);
                artifact.into_program()?.ok_or_else(refusal)?.into()
            }
        };
        session.stopwatch.lap("reading", options.time_passes)?;
        let pipeline = match &start {
            Artifact::Code(code) => as_chosen(Pipeline::for_code(code), options)?,
            Artifact::Program(program) => {
                chosen(target.starting_style(program, source.language()), target, options)?
            }
            _ => chosen(Style::Free, target, options)?,
        };
        let mut dumps = Dumps::start(options, source, start.snapshot())?;
        let needs_input = pipeline.steps.iter().any(Step::holds_data);
        let input = if needs_input { source.read_input(session)? } else { None };
        let context = Context {
            shows_dumps: options.shows_passes(),
            ..Context::new(&session.sources, input.as_deref(), options.reals)
        };
        let mut to_come =
            pipeline.steps.iter().map(|step| format!(", in the pass {}", step.name()));
        let mut announce = || {
            let pass = to_come.next().unwrap_or_default();
            interrupt::doing(format!("translating {}{pass}", source.file.display()));
            Stopwatch::start()
        };
        session.stopwatch = announce();
        let observe = |progress: Progress| -> Done {
            session.stopwatch.lap(progress.step.name(), options.time_passes)?;
            dumps.after(&progress)?;
            session.stopwatch = announce();
            Ok(())
        };
        let mut notes = Notes { remarks: Remarks::new(options.remarks), ..Notes::default() };
        let result = pipeline::translate(start, &pipeline, context, &mut notes, observe);
        session.report(&notes.remarks.into_diagnostics());
        session.report(&notes.warnings);
        let mut result = result?;
        add_rom(&mut result, source, session)?;
        Ok(result)
    }

    /// The text of the Address program that does what an image does.
    pub fn read_back(self, image: &Image, session: &mut Session) -> Done<Text> {
        image.check(self.panel).map_err(Exit::call)?;
        let text = image.read_back(self.panel)?;
        let name = format!("<{} read back>", self.source.file.display());
        let span = session.sources.add(name, text.as_str()).span;
        Ok((text, span))
    }

    pub fn warn_of_idle_options(self, loaded: &Loaded, session: &mut Session) {
        if let Some(target) = self.target {
            warn_of_idle_level(target, &self.options.effort, session);
        }
        let generates = !matches!(loaded, Loaded::Artifact(Artifact::Code(_) | Artifact::Image(_)))
            && matches!(self.target, Some(Target::Machine(_)));
        if self.options.reals != Reals::default() && !generates {
            session.warn_idle("--reals", "it applies when a program is translated to machine code");
        }
    }
}

pub fn warn_of_idle_level(target: Target, effort: &Effort, session: &mut Session) {
    if target.is_code() && effort.level != Level::default() {
        session.warn_idle("--level", "a machine allots its addresses itself");
    }
}

/// The pipeline as far as `--stop-after`. Every pass that an option names must be in it.
pub fn chosen(from: Style, target: Target, options: &Translation) -> Done<Pipeline> {
    as_chosen(Pipeline::new(from, target, &options.effort.settings()), options)
}

fn as_chosen(mut pipeline: Pipeline, options: &Translation) -> Done<Pipeline> {
    let names: Vec<_> = pipeline.steps.iter().map(Step::name).collect();
    let position = |wanted: &String| {
        names.iter().position(|name| name == wanted).ok_or_else(|| {
            let message = format!("this translation has no pass `{wanted}`");
            match &names[..] {
                [] => Exit::call(message),
                _ => Exit::call_with_help(message, format!("its passes are {}", names.join(", "))),
            }
        })
    };
    for name in &options.print_after {
        position(name)?;
    }
    if let Some(last) = &options.stop_after {
        pipeline.steps.truncate(position(last)? + 1);
    }
    Ok(pipeline)
}
