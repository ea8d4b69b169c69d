//! `adres run`.

use std::io::{self, BufRead, Cursor, LineWriter, Write};

use super::arguments::{Panel, Run, Source, Translation};
use super::load::{load, minsk_one_refusal};
use super::progress::Watched;
use super::session::{Done, Exit, Session};
use super::target::Target;
use super::{files, idle, interrupt, translate};
use crate::address::program::Mapping;
use crate::base::console::{Console, Failure, Outcome, Statistics};
use crate::base::diagnostics::Sources;
use crate::base::transcript::Transcript;
use crate::interpreter::Engine;
use crate::passes::Level;
use crate::pipeline::{Artifact, Loaded};
use crate::targets;

pub fn run(arguments: &Run, session: &mut Session) -> Done {
    let Run { source, via, translation, limit, trace, stats, .. } = arguments;
    let panel = arguments.panel.settings();
    let Launch { loaded, takes_input, .. } = launch(source, *via, translation, &panel, session)?;
    session.report(idle::plain(&loaded, arguments.plain).as_slice());
    let watch = Watch { limit: *limit, trace: *trace, stats: *stats };
    let input = takes_input.then_some(source);
    match &loaded {
        Loaded::Description(bench) => {
            bench.attend(source, arguments.vcd.as_deref(), watch, session)
        }
        _ if arguments.vcd.is_some() => Err(Exit::call("only a Ф description has waveforms")),
        Loaded::Artifact(artifact) => {
            attend(input, watch, session, |console, sources| match artifact {
                Artifact::Program(program) if arguments.plain => {
                    Engine::Plain.run(program, sources, console)
                }
                _ => artifact.snapshot().run(&panel, console, sources),
            })
        }
    }
}

/// What the options ask of any run.
pub struct Watch {
    pub limit: Option<u64>,
    pub trace: bool,
    pub stats: bool,
}

/// Connects a run to the standard streams and to the input of a source, and reports its end.
pub fn attend(
    source: Option<&Source>,
    Watch { limit, trace: is_traced, stats }: Watch,
    session: &mut Session,
    run: impl FnOnce(&mut Console, &mut Sources) -> Outcome,
) -> Done {
    let mut input: Box<dyn BufRead> = match source.map(Source::input) {
        None => Box::new(io::empty()),
        Some(Some(path)) => Box::new(Cursor::new(files::read_input(path, session)?)),
        Some(None) => Box::new(files::StandardInput::new(session)),
    };
    let mut output = Watched::new(files::standard_output(is_traced), limit, is_traced);
    let mut transcript = Watched::new(Transcript::default(), limit, is_traced);
    let mut trace = LineWriter::new(io::stderr());
    let mut console = Console {
        input: &mut input,
        output: if session.json.is_some() { &mut transcript } else { &mut output },
        trace: is_traced.then_some(&mut trace),
        limit,
    };
    interrupt::heed();
    let outcome = run(&mut console, &mut session.sources);
    let flushed = console.output.flush();
    if let Some(object) = &mut session.json {
        transcript.output.describe(outcome.statistics, object);
    } else if stats {
        print_statistics(outcome.statistics)?;
    }
    match outcome.result {
        Err(Failure::Program(report)) if interrupt::is_requested() => {
            Err(Exit::Interrupted(report.into()))
        }
        result => Ok(result.and(flushed.map_err(Failure::from))?),
    }
}

/// What `run` and `debug` start.
pub struct Launch {
    pub loaded: Loaded,
    /// That of a source which has become an image.
    pub header: Option<Mapping>,
    /// An image holds its input, and so does a program that was read back from one.
    pub takes_input: bool,
}

/// Loads a file, translates it if that is asked, and checks that the panel suits the result.
pub fn launch(
    source: &Source,
    via: Option<Target>,
    translation: &Translation,
    panel: &targets::Panel,
    session: &mut Session,
) -> Done<Launch> {
    if via == Some(Target::MinskOne) {
        return Err(minsk_one_refusal());
    }
    interrupt::catch(format!("reading {}", source.file.display()), session);
    let mut loaded = load(source, session)?;
    session.report(&idle::options(&loaded, via, translation));
    let was_image = loaded.is_image();
    let header = match (&loaded, via) {
        (Loaded::Artifact(Artifact::Program(program)), Some(Target::Machine(_))) => {
            Some(Mapping::of(program)?)
        }
        _ => None,
    };
    match via {
        Some(target) => {
            let result = translate::to_target(loaded, target, source, translation, panel, session)?;
            loaded = Loaded::Artifact(
                result.placed(&source.file.to_string_lossy(), &mut session.sources)?,
            );
        }
        None if translation.concerns_passes() => {
            return Err(Exit::call_with_help(
                "no pass runs without a target",
                "add `--via TARGET`",
            ));
        }
        None => {}
    }
    let takes_input = match &loaded {
        Loaded::Artifact(artifact) => !was_image && !artifact.snapshot().holds_input(),
        Loaded::Description(_) => true,
    };
    if let Loaded::Artifact(Artifact::Image(image)) = &loaded {
        image.check(panel).map_err(Exit::call)?;
    } else if !was_image && (*panel != targets::Panel::default() || !source.rom.is_empty()) {
        return Err(Exit::call_with_help(
            "only a machine has a panel",
            "add `--via ural`, or run an image",
        ));
    }
    Ok(Launch { loaded, header, takes_input })
}

fn print_statistics(statistics: Statistics) -> io::Result<()> {
    let mut stderr = io::stderr();
    writeln!(stderr, "steps: {}", statistics.steps)?;
    if let Some(words) = statistics.words {
        writeln!(stderr, "words: {words}")?;
    }
    if let Some(time) = statistics.machine_time {
        writeln!(stderr, "machine time: {} s", time.as_micros() as f64 / 1e6)?;
    }
    Ok(())
}

impl Translation {
    pub fn concerns_passes(&self) -> bool {
        self.print_after_all
            || self.print_changed
            || self.remarks
            || !self.effort.passes.is_empty()
            || !self.print_after.is_empty()
            || self.stop_after.is_some()
            || self.dump_dir.is_some()
            || self.effort.level != Level::default()
    }
}

impl Panel {
    pub fn settings(&self) -> targets::Panel {
        targets::Panel {
            start: self.start,
            until: self.until,
            pokes: self.poke.clone(),
            dumps: self.dump.iter().map(|&(first, last)| first..=last).collect(),
            tape: self.tape,
        }
    }
}
