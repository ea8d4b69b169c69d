//! `adres run`.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::{Value, json};

use crate::interpreter::Engine;
use crate::languages::phi;
use crate::pipeline::{Artifact, Description, Loaded, Target};
use crate::shell::cli::console::Watch;
use crate::shell::cli::destination::Destination;
use crate::shell::cli::files;
use crate::shell::cli::options::{Panel, Translation, all_targets, one_of};
use crate::shell::cli::session::{Done, Exit, Session};
use crate::shell::cli::source::Source;
use crate::shell::cli::translation::{Launch, Request};

/// Run a source, a pass dump or a machine image
#[derive(Args)]
#[command(after_help = "Examples:
  adres run gcd.adr --set \"'a = 1071\"
  adres run gauss.adr --via ural --stats")]
pub struct Run {
    #[command(flatten)]
    pub source: Source,

    /// Translate to this style or machine first
    #[arg(long, value_name = "TARGET", value_parser = one_of(all_targets()))]
    pub via: Option<Target>,

    /// Print the number of steps and, for a machine, its words and time
    #[arg(long)]
    pub stats: bool,

    /// Print each step
    #[arg(long)]
    pub trace: bool,

    /// Write the waveforms of a Ф description to this file
    #[arg(long, value_name = "FILE", conflicts_with = "via")]
    pub vcd: Option<PathBuf>,

    /// Interpret every step by its definition, without the faster bytecode
    #[arg(long)]
    pub plain: bool,

    /// Fail after this many steps
    #[arg(long, value_name = "N")]
    pub limit: Option<u64>,

    #[command(flatten)]
    pub translation: Translation,

    #[command(flatten)]
    pub panel: Panel,
}

pub fn run(arguments: &Run, session: &mut Session) -> Done {
    let &Run { ref source, via, ref translation, limit, trace, stats, .. } = arguments;
    let panel = &arguments.panel.settings();
    let request = Request { source, target: via, options: translation, panel };
    let Launch { loaded, takes_input, .. } = request.launch(session)?;
    if let (true, Some(reason)) = (arguments.plain, other_engine(&loaded)) {
        session.warn_idle("--plain", reason);
    }
    let (watch, input) = (Watch { limit, trace, stats }, takes_input.then_some(source));
    match &loaded {
        Loaded::Description(description) => simulate(description, arguments, watch, session),
        _ if arguments.vcd.is_some() => Err(Exit::call("only a Ф description has waveforms")),
        Loaded::Artifact(Artifact::Program(program)) if arguments.plain => {
            watch.attend(input, session, |console, sources| {
                Engine::Plain.run(program, sources, console)
            })
        }
        Loaded::Artifact(artifact) => watch.attend(input, session, |console, sources| {
            artifact.snapshot().run(panel, console, sources)
        }),
    }
}

/// What runs it, unless the interpreter does.
fn other_engine(loaded: &Loaded) -> Option<&'static str> {
    match loaded {
        Loaded::Artifact(Artifact::Program(_)) => None,
        Loaded::Artifact(Artifact::Companion(_)) => Some("the program runs on its own system"),
        Loaded::Artifact(_) => Some("machine code runs on an emulator"),
        Loaded::Description(_) => Some("a description runs on the simulator"),
    }
}

/// A run that fails still leaves its waveforms, up to the failure.
fn simulate(
    description: &Description,
    arguments: &Run,
    watch: Watch,
    session: &mut Session,
) -> Done {
    let (source, vcd) = (&arguments.source, arguments.vcd.as_deref());
    let mut waves = vcd.map(|path| create(path, source)).transpose()?;
    let mut warnings = Vec::new();
    let ran = watch.attend(Some(source), session, |console, _| {
        let waves = waves.as_mut().map(|file| file as &mut dyn Write);
        let phi::Ending { outcome, frozen } = description.simulate(console, waves);
        warnings = frozen;
        outcome
    });
    session.report(&warnings);
    if let Some((path, file)) = vcd.zip(waves) {
        file.commit().map_err(|error| files::cannot("write", path, &error))?;
    }
    if let (Ok(()), Some(object)) = (&ran, &mut session.json) {
        object["results"] = outputs(description, object["output"].as_str().unwrap_or_default());
    }
    ran
}

/// The outputs, which are the last lines that a run prints.
fn outputs(description: &Description, printed: &str) -> Value {
    let codes = printed.lines().rev().filter_map(|line| line.rsplit(' ').next());
    let outputs = description.model.outputs.iter().rev().zip(codes);
    let mut rows: Vec<_> =
        outputs.map(|(output, code)| json!({ "address": output.name, "values": [code] })).collect();
    rows.reverse();
    rows.into()
}

fn create(path: &Path, source: &Source) -> Done<Destination> {
    if files::is_standard_stream(path) {
        return Err(Exit::call_with_help("standard output holds the results", "name a file"));
    }
    source.spare(path, "waveforms")?;
    Destination::open(path).map_err(|error| files::cannot("write", path, &error))
}
