//! From the file that a command names to a valid program with its data, or to an image.

use std::fs::{self, File};
use std::io::BufReader;
use std::path::Path;
use std::rc::Rc;

use super::files;
use super::session::{Done, Exit, Session};
use super::source::{DATA, SET, Source};
use crate::address::program::Style;
use crate::base::diagnostics::{Diagnostic, Severity};
use crate::base::limits;
use crate::languages::{Companion, Given, Text};
use crate::pipeline::{self, Artifact, Description, Language, Loaded, Loader, LongText};
use crate::tools::{check, lint};

pub fn load(source: &Source, session: &mut Session) -> Done<Loaded> {
    load_text(session.read(&source.file)?, source, session)
}

/// As [`load`], for a text that is among the session's sources already.
fn load_text((text, span): Text, source: &Source, session: &mut Session) -> Done<Loaded> {
    source.check_inputs()?;
    let language = Language::evident_in(&text).unwrap_or(source.language());
    if text.trim().is_empty() && !matches!(language, Language::Image(_)) {
        let warning = Diagnostic::warning(span.part(0..0), "the source is empty");
        session.report(&[warning.with_help("check that the program was saved or exported")]);
    }
    check_options(language, source)?;
    let mut shelf = files::Libraries::around(&source.file, span, session.encoding);
    let mut others = Vec::new();
    for path in &source.others {
        let (text, span) = session.read(path)?;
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
                stimulate(description, path, session)?;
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
            "machine code holds its data and its input, and takes no others",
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

/// Puts the words of each `--rom` beside those of an image.
pub fn add_rom(artifact: &mut Artifact, source: &Source, session: &mut Session) -> Done {
    if let Artifact::Image(image) = artifact {
        for path in &source.rom {
            let (text, span) = session.read(path)?;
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

/// Loads a source that must be in the Ф-language, for a command that makes this product of it.
pub fn load_description(
    source: &Source,
    product: &str,
    session: &mut Session,
) -> Done<Box<Description>> {
    let refusal = || {
        let message = format!("{product} is made only from a description in the Ф-language");
        Exit::call_with_help(message, "such a file ends in `.phi`")
    };
    if source.language() != Language::Phi {
        return Err(refusal());
    }
    session.start(format!("reading {}", source.file.display()));
    match load(source, session)? {
        Loaded::Description(bench) => Ok(bench),
        _ => Err(refusal()),
    }
}

/// What `check` says of a text that is among the session's sources.
pub fn check_text(
    text: Text,
    source: &Source,
    style: Option<Style>,
    session: &mut Session,
) -> Done {
    let span = text.1;
    let mut found = match load_text(text, source, session) {
        Ok(loaded) => loaded.warnings(),
        Err(Exit::Program(errors)) => errors,
        Err(other) => return Err(other),
    };
    if source.language() == Language::Address {
        found.extend(check::written(session.sources.text(span), span, style));
    }
    found.sort_by(|one, other| (one.span, &one.message).cmp(&(other.span, &other.message)));
    found.dedup_by(|one, other| (one.span, &one.message) == (other.span, &other.message));
    if found.iter().any(|diagnostic| diagnostic.severity == Severity::Error) {
        return Err(found.into());
    }
    session.report(&found);
    Ok(())
}

/// A stimulus up to this size is simply read, in any encoding.
const SHORT_BYTES: u64 = 1 << 12;

/// A long file is read as the run goes. One that fails so is read whole if it can be, to show its
/// errors, find its encoding or sort it.
fn stimulate(description: &mut Description, path: &Path, session: &mut Session) -> Done {
    let file =
        fs::metadata(path).ok().filter(|it| it.is_file() && !files::is_standard_stream(path));
    let size = file.map_or(0, |file| file.len());
    if size > SHORT_BYTES {
        let (name, path) = (path.display().to_string(), path.to_owned());
        let open = move || Ok(Box::new(BufReader::new(File::open(&path)?)) as _);
        match description.stream_from(LongText { name, open: Box::new(open) }) {
            Err(_) if size <= limits::FILE_BYTES as u64 => {}
            streamed => return Ok(streamed?),
        }
    }
    let (text, span) = session.read(path)?;
    Ok(description.stimulate(&text, span)?)
}

#[cfg(test)]
mod tests {
    use clap::ColorChoice;

    use super::*;
    use crate::address::library::NoFiles;
    use crate::base::diagnostics::Span;
    use crate::languages::phi;

    const COPIER: &str = "ВХОДНЫЕ ПЕРЕМЕННЫЕ СИГНАЛ ЗАПУСКА АЛГОРИТМА S, IN(0÷17) КОНЕЦ МАССИВА
                          АЛГОРИТМ IN → OUT(0÷17); СТОП КОНЕЦ МАССИВА";

    /// The copier, with one event that is held and a long file that ends so.
    fn copier(last: &str, session: &mut Session, path: &Path) -> Done<Box<Description>> {
        let lines: String = (1..=1000).map(|tick| format!("{tick}: IN = {tick:b}\r\n")).collect();
        fs::write(path, format!("\u{feff}{lines}{last}")).unwrap();
        let text = (COPIER.to_owned(), session.sources.add("copier.phi", COPIER).span);
        let loaded = Loader::new(&mut session.sources, NoFiles).load(Language::Phi, text);
        let Ok(Loaded::Description(mut copier)) = loaded else { panic!("it is valid") };
        copier.stimulate("500: S = 1", Span::NONE).unwrap();
        stimulate(&mut copier, path, session).map(|()| copier)
    }

    #[test]
    fn a_long_file_is_not_held_and_merges_with_what_is() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut session = Session::new(ColorChoice::Never, false);
        let copier = copier("IN = 0", &mut session, file.path()).unwrap();
        assert_eq!(session.sources.files().len(), 1);
        let events: Vec<_> = copier.events().map(Result::unwrap).collect();
        assert!(events.len() == 1002 && events.is_sorted_by_key(|event| event.tick));
        assert_eq!(phi::simulated(&copier.model, &events).0, format!("OUT = {:016b}\n", 500));
    }

    #[test]
    fn a_long_file_out_of_order_is_sorted() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut session = Session::new(ColorChoice::Never, false);
        let copier = copier("500: IN = 1", &mut session, file.path()).unwrap();
        let events: Vec<_> = copier.events().map(Result::unwrap).collect();
        assert_eq!(phi::simulated(&copier.model, &events).0, format!("OUT = {:016b}\n", 1));
    }

    #[test]
    fn an_error_in_a_long_file_has_its_line() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut session = Session::new(ColorChoice::Never, false);
        let Err(Exit::Program(errors)) = copier("Z = 0", &mut session, file.path()) else {
            panic!("there is no Z");
        };
        assert_eq!(session.sources.line(errors[0].span), Some(1001));
    }
}
