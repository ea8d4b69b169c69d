//! `adres translate`, and the translation that `run --via` shares with it.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use super::arguments::{Source, Translate, Translation};
use super::files;
use super::load::{Loaded, load};
use super::session::{Done, Exit, Session};
use super::target::Target;
use crate::machines;
use crate::passes::{self, Stage};
use crate::program::Program;
use crate::syntax::{Printer, Spelling};

pub fn translate(arguments: &Translate, session: &mut Session) -> Done {
    let loaded = load(&arguments.source, session)?;
    let text = match to_target(
        loaded,
        arguments.to,
        &arguments.source,
        &arguments.translation,
        session,
    )? {
        Loaded::Program(program) => arguments.translation.print(&program),
        Loaded::Image(image) => image.to_string(),
    };
    files::write(arguments.output.as_deref().unwrap_or(Path::new("-")), &text)
}

pub fn to_target(
    loaded: Loaded,
    target: Target,
    source: &Source,
    options: &Translation,
    session: &mut Session,
) -> Done<Loaded> {
    let Loaded::Program(mut program) = loaded else {
        return Err(Exit::call("an image can be run, but not translated"));
    };
    let stages = stages(target, options)?;
    program.header.is_final = matches!(target, Target::Machine(_));
    let mut dumps = Dumps::start(options, &program)?;
    passes::run(&mut program, &stages, |stage, program| dumps.after(stage.pass.name, program))?;
    let (Target::Machine(machine), None) = (target, &options.stop_after) else {
        return Ok(Loaded::Program(program));
    };
    let input = source.input.as_ref().map(|path| files::read(path, session)).transpose()?;
    let machine_options = machines::Options { input: input.map(|(text, _)| text) };
    let generated = machine.generate(&program, &session.sources, &machine_options)?;
    session.report(&generated.warnings);
    dumps.save(machine.name(), machine.ending(), || generated.image.to_string())?;
    Ok(Loaded::Image(Box::new(generated.image)))
}

fn stages(target: Target, options: &Translation) -> Done<Vec<Stage>> {
    let mut stages = target.pipeline(&options.effort);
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
    options.print_after.iter().try_for_each(|name| position(name).map(drop))?;
    if let Some(last) = &options.stop_after {
        stages.truncate(position(last)? + 1);
    }
    Ok(stages)
}

impl Translation {
    fn print(&self, program: &Program) -> String {
        Printer::program(program, if self.ascii { Spelling::Ascii } else { Spelling::Book })
    }
}

/// Shows and saves the program between passes.
struct Dumps<'a> {
    options: &'a Translation,
    /// The text of the program so far, kept only to tell whether a pass changes it.
    previous: String,
    saved: usize,
}

impl<'a> Dumps<'a> {
    fn start(options: &'a Translation, program: &Program) -> Done<Self> {
        if let Some(folder) = &options.dump_dir {
            fs::create_dir_all(folder).map_err(|error| files::cannot("create", folder, &error))?;
        }
        let text = || options.print(program);
        let previous = if options.print_changed { text() } else { String::new() };
        let mut dumps = Self { options, previous, saved: 0 };
        dumps.save("source", "adr", text)?;
        Ok(dumps)
    }

    fn after(&mut self, pass: &str, program: &Program) -> Done {
        let options = self.options;
        let is_named =
            options.print_after_all || options.print_after.iter().any(|name| name == pass);
        if !is_named && !options.print_changed && options.dump_dir.is_none() {
            return Ok(());
        }
        let text = options.print(program);
        if is_named || (options.print_changed && text != self.previous) {
            writeln!(io::stderr(), "[after {pass}]\n{text}")?;
        }
        self.save(pass, "adr", || text.clone())?;
        self.previous = text;
        Ok(())
    }

    fn save(&mut self, name: &str, ending: &str, text: impl FnOnce() -> String) -> Done {
        let Some(folder) = &self.options.dump_dir else { return Ok(()) };
        files::write(&folder.join(format!("{:02}-{name}.{ending}", self.saved)), &text())?;
        self.saved += 1;
        Ok(())
    }
}
