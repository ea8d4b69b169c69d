//! `adres translate`, and the translation that `run --via` shares with it.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use super::arguments::{Source, Translate, Translation};
use super::companion::Native;
use super::dumps::Dumps;
use super::goal::Goal;
use super::load::{Loaded, load, with_rom};
use super::read_back::ReadBack;
use super::session::{Done, Exit, Session};
use super::stopwatch::Stopwatch;
use super::target::{Language, Target};
use super::{design, files, idle, interrupt};
use crate::address::program::{Program, Style};
use crate::base::diagnostics::Diagnostic;
use crate::languages::System;
use crate::passes::{self, Remarks, Stage};
use crate::pipeline::{Coder, missing_input};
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
        (Target::Style(_), Loaded::Program(_))
            if replaces_source && source.language() == Language::Address => {}
        (Target::Style(_), Loaded::Image(_)) if replaces_source => {
            return Err(Exit::call("the program would take the place of its image"));
        }
        (Target::Style(_), _) => source.spare(output, "program")?,
        _ => source.spare(output, "image")?,
    }
    session.report(&idle::options(&loaded, Some(*to), translation));
    Ok(match loaded {
        _ if arguments.listing && matches!(to, Target::Style(_)) => return Err(no_listing()),
        Loaded::Image(image)
            if *to == Target::Style(Style::Free)
                && stages(Style::Free, *to, translation)?.is_empty() =>
        {
            ReadBack::of(&image, &panel, source, session)?.print(translation)?
        }
        loaded
            if (panel != targets::Panel::default() || !source.rom.is_empty())
                && !matches!((&loaded, to), (Loaded::Image(_), Target::Style(_))) =>
        {
            return Err(Exit::call(
                "`translate` takes a panel or `--rom` only to read an image back",
            ));
        }
        loaded => match to_target(loaded, *to, source, translation, &panel, session)? {
            Loaded::Program(program)
                if *to == Target::MinskOne && translation.stop_after.is_none() =>
            {
                targets::minsk_one::listing(&program, translation.spelling())
            }
            Loaded::Program(_) if arguments.listing => return Err(no_listing()),
            Loaded::Program(program) => translation.print(&program),
            Loaded::Image(image) if arguments.listing => image.listing(),
            Loaded::Image(image) => image.to_string(),
            Loaded::Companion(native) if arguments.listing => {
                native.program.listing().ok_or_else(no_listing)?
            }
            Loaded::Companion(native) => native.text,
            Loaded::Description(_) => unreachable!("the Ф-language is no target"),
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
) -> Done<Loaded> {
    let mut program = match (loaded, target) {
        (Loaded::Program(program), _) => program,
        (Loaded::Companion(native), Target::Addressless(system))
            if system == native.system
                && native.program.is_translated()
                && source.input().is_none() =>
        {
            return Ok(Loaded::Companion(native));
        }
        (Loaded::Companion(native), _) => Box::new(native.program.lower()?),
        (Loaded::Description(bench), _) => Box::new(bench.lower()?),
        (Loaded::Image(image), Target::Style(_)) => {
            Box::new(ReadBack::of(&image, panel, source, session)?.program()?)
        }
        (Loaded::Image(image), Target::Machine(machine)) if machine == image.machine() => {
            return Ok(Loaded::Image(image));
        }
        (Loaded::Image(_), _) => {
            let help = "`--to free` reads it back as an Address program";
            return Err(Exit::call_with_help(
                "an image is not translated to another machine",
                help,
            ));
        }
    };
    session.stopwatch.lap("reading", options)?;
    let from = starting_style(&program, target, source);
    let stages = stages(from, target, options)?;
    program.header.is_final = target.coder().is_some();
    // Of these targets, only a dump can be given other data.
    if matches!(
        target,
        Target::Machine(_) | Target::MinskOne | Target::Addressless(System::Simpoliz)
    ) {
        program.header.takes_data &= options.shows_passes();
    }
    let mut dumps = Dumps::start(options, source, &program)?;
    let mut remarks = Remarks::new(options.remarks);
    let mut to_come = stages.iter().map(|stage| format!(", in the pass {}", stage.pass.name));
    let mut announce = || {
        let pass = to_come.next().unwrap_or_default();
        interrupt::doing(format!("translating {}{pass}", source.file.display()));
    };
    announce();
    session.stopwatch = Stopwatch::start();
    passes::run(&mut program, &stages, &mut remarks, |stage, program| -> Done {
        session.stopwatch.lap(stage.pass.name, options)?;
        dumps.after(stage, program)?;
        announce();
        session.stopwatch = Stopwatch::start();
        Ok(())
    })?;
    if options.remarks {
        session.report(&remarks.into_diagnostics());
    }
    let (Some(coder), None) = (target.coder(), &options.stop_after) else {
        return Ok(Loaded::Program(program));
    };
    let (input, tunes) = (source.read_input(session)?, options.effort.tunes());
    let choices = targets::Options { input, reals: options.reals, tunes };
    let mut show = |text: &dyn Display, warnings: &[Diagnostic], session: &mut Session| -> Done {
        session.stopwatch.lap(coder.name(), options)?;
        session.report(warnings);
        if options.print_after.iter().any(|name| name == coder.name()) {
            writeln!(io::stderr(), "{text}")?;
        }
        dumps.save(coder.name(), coder.ending(), || text.to_string())
    };
    match coder {
        Coder::Machine(machine) => {
            if choices.input.is_none() {
                session.report(missing_input(&program).as_slice());
            }
            let generated = machine.generate(&program, &session.sources, &choices)?;
            show(&generated.image, &generated.warnings, session)?;
            with_rom(generated.image, source, session)
        }
        Coder::Addressless(system) => {
            let generated = system.generate(&program, &session.sources, &choices)?;
            let program = generated.read(&source.file.to_string_lossy(), &mut session.sources)?;
            show(&generated.text, &generated.warnings, session)?;
            Ok(Loaded::Companion(Native { system, text: generated.text, program }))
        }
    }
}

pub fn starting_style(program: &Program, target: Target, source: &Source) -> Style {
    let language = source.language();
    target.starting_style(program, language == Language::Address)
}

fn stages(from: Style, target: Target, options: &Translation) -> Done<Vec<Stage>> {
    let mut stages = target.pipeline(from, &options.effort);
    let names: Vec<_> = stages.iter().map(|stage| stage.pass.name).collect();
    let position = |wanted: &String| {
        names.iter().position(|name| name == wanted).ok_or_else(|| {
            let message = format!("this translation has no pass `{wanted}`");
            match &names[..] {
                [] => Exit::call(message),
                _ => Exit::call_with_help(message, format!("its passes are {}", names.join(", "))),
            }
        })
    };
    let is_coder = |name: &&String| target.coder().is_some_and(|coder| coder.name() == *name);
    options
        .print_after
        .iter()
        .filter(|name| !is_coder(name))
        .try_for_each(|name| position(name).map(drop))?;
    if let Some(last) = &options.stop_after {
        stages.truncate(position(last)? + 1);
    }
    Ok(stages)
}
