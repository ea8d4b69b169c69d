//! The events of a Ф run. A long file of them is read as the run goes, and is never held.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::{iter, mem};

use super::files;
use super::session::{Done, Session};
use crate::base::console::Failure;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::base::text;
use crate::languages::phi::Stimulus;
use crate::languages::phi::model::{Event, Model};

/// A file up to this size is simply read, in any encoding.
const SHORT_BYTES: u64 = 1 << 12;

pub struct Timeline {
    /// In the order of their ticks. Within a tick they follow those of the file.
    held: Vec<Event>,
    /// It is in UTF-8, and was found to have no errors.
    file: Option<PathBuf>,
}

impl Timeline {
    /// Checks the whole of a file, so that no run ends at a misprint in its last line.
    pub fn new(
        mut held: Vec<Event>,
        path: Option<&Path>,
        model: &Model,
        session: &mut Session,
    ) -> Done<Self> {
        let mut file = None;
        if let Some(path) = path {
            if can_stream(path, model)? {
                file = Some(path.to_owned());
            } else {
                let (text, span) = files::read(path, session)?;
                let events = Stimulus::new(model).text(&text, span)?;
                held.splice(..0, events.into_iter().map(Event::timed));
            }
        }
        held.sort_by_key(|event| event.tick);
        Ok(Self { held, file })
    }

    pub fn events<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = Result<Event, Failure>> {
        let mut read = self.file.iter().flat_map(|path| stream(path, model)).peekable();
        let mut held = self.held.iter().peekable();
        iter::from_fn(move || {
            let is_due = |event: &&Event| match read.peek() {
                Some(next) => next.as_ref().is_ok_and(|next| event.tick < next.tick),
                None => true,
            };
            held.next_if(is_due).cloned().map(Ok).or_else(|| read.next())
        })
    }
}

/// A file that fails is read whole if it can be, to show its errors, find its encoding or sort it.
fn can_stream(path: &Path, model: &Model) -> Done<bool> {
    let file =
        fs::metadata(path).ok().filter(|it| it.is_file() && !files::is_standard_stream(path));
    let size = file.map_or(0, |file| file.len());
    if size <= SHORT_BYTES {
        return Ok(false);
    }
    match stream(path, model).find_map(Result::err) {
        Some(failure) if size > limits::FILE_BYTES as u64 => Err(failure.into()),
        failure => Ok(failure.is_none()),
    }
}

fn stream<'a>(path: &'a Path, model: &'a Model) -> impl Iterator<Item = Result<Event, Failure>> {
    let (mut stimulus, mut latest) = (Stimulus::new(model), 0);
    lines(path).zip(1_u64..).flat_map(move |(line, number)| {
        let located = |error: Diagnostic| {
            let message = format!("{}:{number}: {}", path.display(), error.message);
            Failure::from(Diagnostic { span: Span::NONE, message, related: Vec::new(), ..error })
        };
        let events = line
            .map_err(|error| Diagnostic::error(Span::NONE, error.to_string()))
            .and_then(|line| stimulus.line(&line, Span::NONE).map_err(|error| *error));
        match events {
            Ok(events) if events.iter().any(|it| it.tick < mem::replace(&mut latest, it.tick)) => {
                let message = "in a file as long as this, the ticks may not decrease";
                vec![Err(located(Diagnostic::error(Span::NONE, message)))]
            }
            Ok(events) => events.into_iter().map(|event| Ok(event.timed())).collect(),
            Err(error) => vec![Err(located(error))],
        }
    })
}

/// It ends after an error.
fn lines(path: &Path) -> impl Iterator<Item = io::Result<String>> {
    let mut reader = Some(File::open(path).map(BufReader::new));
    iter::from_fn(move || {
        let read = |mut file: BufReader<File>| {
            let mut line = String::new();
            let length = (&mut file).take(limits::FILE_BYTES as u64).read_line(&mut line)?;
            let line = text::normalise(&line);
            if length == limits::FILE_BYTES || line.trim_end().contains(['\n', '\0']) {
                return Err(io::Error::other("this is not one line of text"));
            }
            Ok((length > 0).then_some((line, file)))
        };
        let next = reader.take()?.and_then(read).transpose()?;
        Some(next.map(|(line, file)| {
            reader = Some(Ok(file));
            line
        }))
    })
}

#[cfg(test)]
mod tests {
    use clap::ColorChoice;

    use super::*;
    use crate::languages::phi;
    use crate::shell::cli::session::Exit;

    const COPIER: &str = "ВХОДНЫЕ ПЕРЕМЕННЫЕ СИГНАЛ ЗАПУСКА АЛГОРИТМА S, IN(0÷17) КОНЕЦ МАССИВА
                          АЛГОРИТМ IN → OUT(0÷17); СТОП КОНЕЦ МАССИВА";

    /// A long file that ends so, and one event that is held.
    fn timeline(last: &str, model: &Model, session: &mut Session, path: &Path) -> Done<Timeline> {
        let lines: String = (1..=1000).map(|tick| format!("{tick}: IN = {tick:b}\r\n")).collect();
        fs::write(path, format!("\u{feff}{lines}{last}")).unwrap();
        Timeline::new(phi::events(model, "500: S = 1"), Some(path), model, session)
    }

    #[test]
    fn a_long_file_is_not_held_and_merges_with_what_is() {
        let (model, file) = (phi::read_text(COPIER), tempfile::NamedTempFile::new().unwrap());
        let mut session = Session::new(ColorChoice::Never);
        let timeline = timeline("IN = 0", &model, &mut session, file.path()).unwrap();
        assert_eq!((timeline.held.len(), session.sources.files().len()), (1, 0));
        let events: Vec<_> = timeline.events(&model).map(Result::unwrap).collect();
        assert!(events.len() == 1002 && events.is_sorted_by_key(|event| event.tick));
        assert_eq!(phi::simulated(&model, &events).0, format!("OUT = {:016b}\n", 500));
    }

    #[test]
    fn a_long_file_out_of_order_is_sorted() {
        let (model, file) = (phi::read_text(COPIER), tempfile::NamedTempFile::new().unwrap());
        let mut session = Session::new(ColorChoice::Never);
        let timeline = timeline("500: IN = 1", &model, &mut session, file.path()).unwrap();
        let events: Vec<_> = timeline.events(&model).map(Result::unwrap).collect();
        assert_eq!(phi::simulated(&model, &events).0, format!("OUT = {:016b}\n", 1));
    }

    #[test]
    fn an_error_in_a_long_file_has_its_line() {
        let (model, file) = (phi::read_text(COPIER), tempfile::NamedTempFile::new().unwrap());
        let mut session = Session::new(ColorChoice::Never);
        let Err(Exit::Program(errors)) = timeline("Z = 0", &model, &mut session, file.path())
        else {
            panic!("there is no Z");
        };
        assert_eq!(session.sources.line(errors[0].span), Some(1001));
    }
}
