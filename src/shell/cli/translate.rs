//! `adres translate`, and the translation that `run --via` shares with it.

use std::path::Path;

use super::arguments::{Source, Translate, Translation};
use super::dumps::Dumps;
use super::goal::Goal;
use super::load::{add_rom, load};
use super::read_back::ReadBack;
use super::session::{Done, Exit, Session};
use super::stopwatch::Stopwatch;
use super::target::{Language, Target};
use super::{design, files, idle, interrupt};
use crate::address::program::Style;
use crate::passes::Remarks;
use crate::pipeline::{self, Artifact, Context, Loaded, Notes, Pipeline, Progress, Snapshot, Step};
use crate::targets;

pub fn translate(arguments: &Translate, session: &mut Session) -> Done {
    let output = arguments.output.as_deref().unwrap_or(Path::new("-"));
    let text = match &arguments.to {
        Goal::Verilog => design::verilog(arguments, output, session)?,
        _ if arguments.bench => return Err(Exit::call("only Verilog has a test bench")),
        Goal::Target(to) => translated(arguments, to, output, session)
            .map_err(|exit| files::left_unwritten(output, exit))?,
    };
    if files::is_in_place(&arguments.source.file, output) {
        files::rewrite(output, &text)?;
    } else {
        session.deliver(output, &text)?;
    }
    Ok(session.stopwatch.lap("printing", &arguments.translation)?)
}

fn translated(
    arguments: &Translate,
    to: &Target,
    output: &Path,
    session: &mut Session,
) -> Done<String> {
    let Translate { source, translation, .. } = arguments;
    let replaces_source = files::is_in_place(&source.file, output);
    let panel = arguments.panel.settings();
    let no_listing = || Exit::call("only a machine's code has a listing");
    interrupt::catch(format!("reading {}", source.file.display()), session);
    let mut loaded = load(source, session)?;
    match &mut loaded {
        Loaded::Description(bench) => bench.is_traced = arguments.trace,
        _ if arguments.trace => {
            return Err(Exit::call("only a Ф description is translated with its trace"));
        }
        _ => {}
    }
    match (to, &loaded) {
        // Only within its own language is a program rewritten in place.
        (Target::Style(_), Loaded::Artifact(Artifact::Program(_)))
            if replaces_source && source.language() == Language::Address => {}
        (Target::Style(_), _) if replaces_source && loaded.is_image() => {
            return Err(Exit::call("the program would take the place of its image"));
        }
        (Target::Style(_), _) => source.spare(output, "program")?,
        _ => source.spare(output, "image")?,
    }
    session.report(&idle::options(&loaded, Some(*to), translation));
    Ok(match loaded {
        _ if arguments.listing && matches!(to, Target::Style(_)) => return Err(no_listing()),
        Loaded::Artifact(Artifact::Image(image))
            if *to == Target::Style(Style::Free)
                && chosen(Style::Free, *to, translation)?.steps.is_empty() =>
        {
            ReadBack::of(&image, &panel, source, session)?.print(translation)?
        }
        loaded
            if (panel != targets::Panel::default() || !source.rom.is_empty())
                && !(loaded.is_image() && matches!(to, Target::Style(_))) =>
        {
            return Err(Exit::call(
                "`translate` takes a panel or `--rom` only to read an image back",
            ));
        }
        loaded => match to_target(loaded, *to, source, translation, &panel, session)?.snapshot() {
            Snapshot::Program(program)
                if *to == Target::MinskOne && translation.stop_after.is_none() =>
            {
                targets::minsk_one::listing(program, translation.spelling())
            }
            result if arguments.listing => result.listing().ok_or_else(no_listing)?,
            result => result.text(translation.spelling()),
        },
    })
}

pub fn to_target(
    loaded: Loaded,
    target: Target,
    source: &Source,
    options: &Translation,
    panel: &targets::Panel,
    session: &mut Session,
) -> Done<Artifact> {
    let artifact = loaded.into_artifact()?;
    let is_in_target = artifact.snapshot().language() == target.language();
    let program = match (&artifact, target) {
        (Artifact::Companion(native), _)
            if is_in_target && native.program.is_translated() && source.input().is_none() =>
        {
            return Ok(artifact);
        }
        (Artifact::Image(_), _) if is_in_target => return Ok(artifact),
        (Artifact::Image(image), Target::Style(_)) => {
            ReadBack::of(image, panel, source, session)?.program()?
        }
        _ => artifact.into_program()?.ok_or_else(|| {
            let help = "`--to free` reads it back as an Address program";
            Exit::call_with_help("an image is not translated to another machine", help)
        })?,
    };
    session.stopwatch.lap("reading", options)?;
    let pipeline = chosen(target.starting_style(&program, source.language()), target, options)?;
    let mut dumps = Dumps::start(options, source, Snapshot::Program(&program))?;
    let needs_input = pipeline.steps.iter().any(Step::holds_data);
    let input = if needs_input { source.read_input(session)? } else { None };
    let context = Context {
        shows_dumps: options.shows_passes(),
        ..Context::new(&session.sources, input.as_deref(), options.reals)
    };
    let mut to_come = pipeline.steps.iter().map(|step| format!(", in the pass {}", step.name()));
    let mut announce = || {
        let pass = to_come.next().unwrap_or_default();
        interrupt::doing(format!("translating {}{pass}", source.file.display()));
        Stopwatch::start()
    };
    session.stopwatch = announce();
    let observe = |progress: Progress| -> Done {
        session.stopwatch.lap(progress.step.name(), options)?;
        dumps.after(&progress)?;
        session.stopwatch = announce();
        Ok(())
    };
    let mut notes = Notes { remarks: Remarks::new(options.remarks), ..Notes::default() };
    let result = pipeline::translate(program, &pipeline, context, &mut notes, observe);
    session.report(&notes.remarks.into_diagnostics());
    session.report(&notes.warnings);
    let mut result = result?;
    add_rom(&mut result, source, session)?;
    Ok(result)
}

/// The pipeline as far as `--stop-after`. Every pass that an option names must be in it.
fn chosen(from: Style, target: Target, options: &Translation) -> Done<Pipeline> {
    let mut pipeline = Pipeline::new(from, target, &options.effort.settings());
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
