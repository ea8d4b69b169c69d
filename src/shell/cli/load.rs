//! From the file that a command names to a valid program with its data, or to an image.

use std::rc::Rc;

use super::arguments::Source;
use super::session::{Done, Exit, Session};
use super::source::{DATA, SET};
use super::{files, shelf, stimulus};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::{Companion, Given};
use crate::pipeline::{self, Artifact, Language, Loaded, Loader};
use crate::tools::lint;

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
    let language = Language::evident_in(&text).unwrap_or(source.language());
    if text.trim().is_empty() && !matches!(language, Language::Image(_)) {
        let warning = Diagnostic::warning(span.part(0..0), "the source is empty");
        session.report(&[warning.with_help("check that the program was saved or exported")]);
    }
    check_options(language, source)?;
    let mut shelf = shelf::Files::around(&source.file, span, session.encoding);
    let mut others = Vec::new();
    for path in &source.others {
        let (text, span) = files::read(path, session)?;
        shelf.add(path, span);
        others.push((text, span));
    }
    let mut loader = Loader {
        given: source.given(session)?,
        others,
        checks_subscripts: source.check_subscripts,
        lint: lint::look_alikes,
        ..Loader::new(&mut session.sources, shelf)
    };
    let loaded = loader.load(language, (text, span));
    let warnings = loader.warnings;
    session.report(&warnings);
    let mut loaded = loaded.map_err(|errors| blame_call(errors, session))?;
    match &mut loaded {
        Loaded::Artifact(Artifact::Companion(native)) => check_input(&*native.program, source)?,
        Loaded::Artifact(artifact) => add_rom(artifact, source, session)?,
        Loaded::Description(description) => {
            if let Some(path) = source.stimulus() {
                stimulus::stimulate(description, path, session)?;
            }
        }
    }
    Ok(loaded)
}

/// Refuses the options that mean nothing for a language.
fn check_options(language: Language, source: &Source) -> Done {
    let has_data = !source.set.is_empty() || !source.data.is_empty();
    let unnamed_table = source.tables().find(|(name, _)| name.is_none());
    Err(match language {
        Language::MinskOne => minsk_one_refusal(),
        _ if source.check_subscripts && language != Language::Algol => {
            Exit::call("`--check-subscripts` is only for a program in ALGOL")
        }
        Language::Address if let Some((_, path)) = unnamed_table => {
            let help = format!("name it, as in `--data a={}`", path.display());
            Exit::call_with_help(Given::UNNAMED_TABLE, help)
        }
        Language::Adpl if has_data => {
            Exit::call("an ADPL program has no header for `--set` or `--data` to change")
        }
        Language::Algol if has_data => Exit::call_with_help(
            "an ALGOL program has no header for `--set` or `--data` to change",
            "`--input FILE` gives it something to read",
        ),
        Language::Phi if source.tables().next().is_some() => Exit::call_with_help(
            "the Ф-language takes no tables",
            "a file of lines such as `ПАМЯТЬ[0] = 0101 0011` fills a memory",
        ),
        _ if language.is_code() && (has_data || source.input().is_some()) => Exit::call_with_help(
            "an image holds its data and its input, and takes no others",
            "give `--set`, `--data` and `--input` when translating the source",
        ),
        _ => return Ok(()),
    })
}

/// Refuses an input that a program would ignore.
pub fn check_input(program: &dyn Companion, source: &Source) -> Done {
    if program.holds_input() && source.input().is_some() {
        return Err(Exit::call("this file holds its input, and takes no other"));
    }
    Ok(())
}

pub fn minsk_one_refusal() -> Exit {
    Exit::Call(pipeline::minsk_one_refusal().into())
}

pub fn no_passes() -> Exit {
    Exit::call_with_help(
        "machine code goes through no passes, so there is nothing to explore",
        "explore its source, or the program that `translate --to free` reads back from it",
    )
}

/// Puts the words of each `--rom` beside those of an image.
pub fn add_rom(artifact: &mut Artifact, source: &Source, session: &mut Session) -> Done {
    if let Artifact::Image(image) = artifact {
        for path in &source.rom {
            let (text, span) = files::read(path, session)?;
            let rom = image.machine().load(&text, span)?;
            Rc::make_mut(image).add_rom(&rom);
        }
    }
    Ok(())
}

/// An error in a `--set`, or in the name of a `--data`, is the call's, and not the program's.
pub fn blame_call(errors: Vec<Diagnostic>, session: &Session) -> Exit {
    let is_in_call = |error: &Diagnostic| {
        session.sources.locate(error.span).is_some_and(|at| [SET, DATA].contains(&at.file))
    };
    if errors.iter().any(is_in_call) { Exit::Call(errors) } else { Exit::Program(errors) }
}
