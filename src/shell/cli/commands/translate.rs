//! `adres translate`, and the translation that `run --via` shares with it.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::PossibleValue;

use crate::address::program::Style;
use crate::address::syntax;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::phi::Module;
use crate::pipeline::{Artifact, Language, Loaded, Snapshot, Target};
use crate::shell::cli::files;
use crate::shell::cli::load::{load, load_description};
use crate::shell::cli::options::{Panel, Translation, all_targets, one_of};
use crate::shell::cli::session::{Done, Exit, Session};
use crate::shell::cli::source::Source;
use crate::shell::cli::translation::{Request, chosen};
use crate::targets;

/// Translate a program to a style or to machine code
#[derive(Args)]
#[command(after_help = "Examples:
  adres translate gauss.adr --to three-address
  adres translate gauss.adr --to ural -o gauss.ural --dump-dir dumps")]
pub struct Translate {
    #[command(flatten)]
    pub source: Source,

    /// The style or machine to translate to, or Verilog for a Ф description
    #[arg(long, value_name = "TARGET", value_parser = one_of(goals()))]
    pub to: Goal,

    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,

    /// For a machine, give a memory map and each word with its mnemonic and its source line
    #[arg(long)]
    pub listing: bool,

    /// For a Ф description, make a program that prints its trace before its outputs
    #[arg(long)]
    pub trace: bool,

    /// For Verilog, add a test bench that applies the inputs and prints the outputs
    #[arg(long)]
    pub bench: bool,

    #[command(flatten)]
    pub translation: Translation,

    #[command(flatten)]
    pub panel: Panel,
}

#[derive(Clone, Copy)]
pub enum Goal {
    Target(Target),
    /// It does not go through the Address language, and nothing here runs it.
    Verilog,
}

fn goals() -> impl Iterator<Item = (Goal, PossibleValue)> {
    let targets = all_targets().map(|(target, name)| (Goal::Target(target), name));
    targets.chain([(Goal::Verilog, "verilog".into())])
}

pub fn translate(arguments: &Translate, session: &mut Session) -> Done {
    let Translate { source, translation: options, .. } = arguments;
    let output = arguments.output.as_deref().unwrap_or(Path::new("-"));
    let request = Request { source, target: None, options, panel: &arguments.panel.settings() };
    let text = match arguments.to {
        Goal::Verilog => verilog(arguments, request, output, session)?,
        _ if arguments.bench => return Err(Exit::call("only Verilog has a test bench")),
        Goal::Target(to) => translated(arguments, request, to, output, session)
            .map_err(|exit| files::left_unwritten(output, exit))?,
    };
    if files::is_in_place(&source.file, output) {
        files::rewrite(output, &text)?;
    } else {
        session.deliver(output, &text)?;
    }
    Ok(session.stopwatch.lap("printing", options.time_passes)?)
}

fn translated(
    arguments: &Translate,
    request: Request,
    to: Target,
    output: &Path,
    session: &mut Session,
) -> Done<String> {
    let request @ Request { source, options, .. } = Request { target: Some(to), ..request };
    session.start(format!("reading {}", source.file.display()));
    let mut loaded = load(source, session)?;
    match &mut loaded {
        Loaded::Description(description) => description.is_traced = arguments.trace,
        _ if arguments.trace => {
            return Err(Exit::call("only a Ф description is translated with its trace"));
        }
        _ => {}
    }
    let is_to_style = matches!(to, Target::Style(_));
    let replaces_source = is_to_style && files::is_in_place(&source.file, output);
    match &loaded {
        // Only within its own language is a program rewritten in place.
        Loaded::Artifact(Artifact::Program(_))
            if replaces_source && source.language() == Language::Address => {}
        _ if replaces_source && loaded.is_image() => {
            return Err(Exit::call("the program would take the place of its image"));
        }
        _ => source.spare(output, if is_to_style { "program" } else { "image" })?,
    }
    request.warn_of_idle_options(&loaded, session);
    let no_listing = || Exit::call("only a machine's code has a listing");
    if arguments.listing && is_to_style {
        return Err(no_listing());
    }
    if request.has_panel() && !(loaded.is_image() && is_to_style) {
        return Err(Exit::call("`translate` takes a panel or `--rom` only to read an image back"));
    }
    if let (Loaded::Artifact(Artifact::Image(image)), Target::Style(Style::Free)) = (&loaded, to)
        && chosen(Style::Free, to, options)?.steps.is_empty()
    {
        // Unlike the printer of programs, the formatter keeps the numbers octal.
        let (text, span) = request.read_back(image, session)?;
        return Ok(syntax::format(&text, span, Some(options.spelling()))?);
    }
    Ok(match request.translate(loaded, to, session)?.snapshot() {
        Snapshot::Program(program) if to == Target::MinskOne && options.stop_after.is_none() => {
            targets::minsk_one::listing(program, options.spelling())
        }
        result if arguments.listing => result.listing().ok_or_else(no_listing)?,
        result => result.text(options.spelling()),
    })
}

fn verilog(
    arguments: &Translate,
    request: Request,
    output: &Path,
    session: &mut Session,
) -> Done<String> {
    let source = request.source;
    if arguments.listing || request.has_panel() || request.options.concerns_passes() {
        return Err(Exit::call("Verilog is made by no passes, and has no listing and no panel"));
    }
    if arguments.trace {
        let help =
            "`--bench` adds a test bench, which prints every tick when it is run with `+ticks`";
        return Err(Exit::call_with_help("a Verilog module prints no trace", help));
    }
    let description = load_description(source, "Verilog", session)?;
    source.spare(output, "Verilog")?;
    let stem = source.file.file_stem().filter(|_| !files::is_standard_stream(&source.file));
    let module = Module::new(
        &description.model,
        &stem.map_or("unit".into(), |stem| stem.to_string_lossy()),
    )?;
    let events: Vec<_> = description.events().collect::<Result<_, _>>()?;
    if arguments.bench {
        return Ok(module.with_bench(&events));
    }
    if !events.is_empty() {
        let warning = Diagnostic::warning(Span::NONE, "timed changes are no part of a module");
        session.report(&[warning.with_help("`--bench` adds a test bench that makes them")]);
    }
    Ok(module.text())
}
