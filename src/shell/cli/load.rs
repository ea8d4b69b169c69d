//! From the file that a command names to a valid program with its data, or to an image.

use clap::ValueEnum;

use super::arguments::Source;
use super::companion::{self, Native};
use super::description::Bench;
use super::files;
use super::session::{Done, Exit, Session};
use super::shelf;
use super::source::{DATA, SET};
use super::target::{Language, Target};
use crate::address::library;
use crate::address::program::Program;
use crate::address::syntax;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::{Given, System, adpl, algol, simpoliz};
use crate::targets::{self, Image};
use crate::tools::lint;

/// Something that can run.
pub enum Loaded {
    Program(Box<Program>),
    Image(Box<Image>),
    Companion(Native),
    /// It runs by itself as a companion does, but nothing is translated to it.
    Description(Box<Bench>),
}

impl Loaded {
    /// For the commands that see another system's program through the Address language.
    pub fn lowered(self) -> Done<Lowered> {
        Ok(match self {
            Self::Program(program) => Lowered::Program(program),
            Self::Image(image) => Lowered::Image(image),
            Self::Companion(native) => Lowered::Program(Box::new(native.program.lower()?)),
            Self::Description(bench) => Lowered::Program(Box::new(bench.lower()?)),
        })
    }
}

pub enum Lowered {
    Program(Box<Program>),
    Image(Box<Image>),
}

pub fn load(source: &Source, session: &mut Session) -> Done<Loaded> {
    load_text(files::read(&source.file, session)?, source, session)
}

/// As [`load`], for a text that is among the session's sources already.
pub fn load_text(
    (text, span): (String, Span),
    source: &Source,
    session: &mut Session,
) -> Done<Loaded> {
    source.check_inputs()?;
    let language = match simpoliz::is_image(&text) {
        true => Language::Companion(System::Simpoliz),
        false => source.language(),
    };
    if text.trim().is_empty() && !matches!(language, Language::Image(_)) {
        let warning = Diagnostic::warning(span.part(0..0), "the source is empty");
        session.report(&[warning.with_help("check that the program was saved or exported")]);
    }
    match language {
        _ if text.starts_with(targets::minsk_one::HEADING) => Err(minsk_one_refusal()),
        Language::MinskOne => Err(minsk_one_refusal()),
        _ if source.check_subscripts && language != Language::Algol => {
            Err(Exit::call("`--check-subscripts` is only for a program in ALGOL"))
        }
        Language::Address => {
            let mut program = syntax::parse(&text, span)?;
            session.report(&lint::look_alikes(&program));
            complete(&mut program, span, source, session)?;
            Ok(Loaded::Program(Box::new(program)))
        }
        Language::Adpl if !source.set.is_empty() || !source.data.is_empty() => {
            Err(Exit::call("an ADPL program has no header for `--set` or `--data` to change"))
        }
        Language::Adpl => Ok(Loaded::Program(Box::new(adpl::read(&text, span)?))),
        Language::Algol if !source.set.is_empty() || !source.data.is_empty() => {
            Err(Exit::call_with_help(
                "an ALGOL program has no header for `--set` or `--data` to change",
                "`--input FILE` gives it something to read",
            ))
        }
        Language::Algol => {
            let options = algol::Options { checks_subscripts: source.check_subscripts };
            let (program, warnings) = algol::read_with(&text, span, options)?;
            session.report(&warnings);
            Ok(Loaded::Program(Box::new(program)))
        }
        Language::Companion(system) => {
            let given = source.given(session)?;
            let native = Native::read(system, (text, span), &given);
            let native = native.map_err(|exit| blame_call(exit, session))?;
            companion::admit(&*native.program, source, session)?;
            Ok(Loaded::Companion(native))
        }
        Language::Phi => {
            Ok(Loaded::Description(Box::new(Bench::load((text, span), source, session)?)))
        }
        Language::Image(_) | Language::Assembly
            if !source.set.is_empty() || !source.data.is_empty() || source.input().is_some() =>
        {
            Err(Exit::call_with_help(
                "an image holds its data and its input, and takes no others",
                "give `--set`, `--data` and `--input` when translating the source",
            ))
        }
        Language::Assembly => with_rom(assemble(text, span, session)?, source, session),
        Language::Image(machine) => with_rom(machine.load(&text, span)?, source, session),
    }
}

pub fn minsk_one_refusal() -> Exit {
    Exit::call_with_help(
        "a Minsk-1 listing is only for reading: no source gives the machine's operation codes",
        "`translate --to minsk-1` writes the listing, and the target `minsk` runs",
    )
}

pub fn no_passes() -> Exit {
    Exit::call_with_help(
        "machine code goes through no passes, so there is nothing to explore",
        "explore its source, or the program that `translate --to free` reads back from it",
    )
}

fn assemble(text: String, span: Span, session: &Session) -> Done<Image> {
    // The assembler's symbols are slices of its text, and a command assembles only once.
    let text = text.leak();
    let (name, line) = targets::machine_of(text, span)?;
    match Target::from_str(name, true) {
        Ok(Target::Machine(machine)) => Ok(machine.assemble(text, span, &session.sources)?),
        _ => Err(Diagnostic::error(line, "there is no such machine").into()),
    }
}

/// An image, with the words of each `--rom` beside its own.
pub fn with_rom(mut image: Image, source: &Source, session: &mut Session) -> Done<Loaded> {
    for path in &source.rom {
        let (text, span) = files::read(path, session)?;
        image.add_rom(&image.machine().load(&text, span)?);
    }
    Ok(Loaded::Image(Box::new(image)))
}

/// Gives a program, which lies at `own_text`, its data and its libraries, and validates it.
fn complete(program: &mut Program, own_text: Span, source: &Source, session: &mut Session) -> Done {
    override_header(program, own_text, source, session)
        .and_then(|()| link(program, own_text, source, session))
        .map_err(|exit| blame_call(exit, session))
}

/// An error in a `--set`, or in the name of a `--data`, is the call's, and not the program's.
pub fn blame_call(exit: Exit, session: &Session) -> Exit {
    let is_in_call = |error: &Diagnostic| {
        session.sources.locate(error.span).is_some_and(|at| [SET, DATA].contains(&at.file))
    };
    match exit {
        Exit::Program(errors) if errors.iter().any(is_in_call) => Exit::Call(errors),
        other => other,
    }
}

fn link(program: &mut Program, own_text: Span, source: &Source, session: &mut Session) -> Done {
    let mut shelf = shelf::Files::around(&source.file, own_text, session.encoding);
    Ok(library::complete(program, own_text, &mut session.sources, &mut shelf)?)
}

fn override_header(
    program: &mut Program,
    own_text: Span,
    source: &Source,
    session: &mut Session,
) -> Done {
    if let Some((_, path)) = source.tables().find(|(name, _)| name.is_none()) {
        let help = format!("name it, as in `--data a={}`", path.display());
        return Err(Exit::call_with_help(Given::UNNAMED_TABLE, help));
    }
    let warnings = source.given(session)?.override_header(program, own_text)?;
    session.report(&warnings);
    Ok(())
}
