//! The file of timed changes for a Ф description.

use std::fs::{self, File};
use std::io::BufReader;
use std::path::Path;

use super::files;
use super::session::{Done, Session};
use crate::base::limits;
use crate::pipeline::{Description, LongText};

/// A file up to this size is simply read, in any encoding.
const SHORT_BYTES: u64 = 1 << 12;

/// A long file is read as the run goes. One that fails so is read whole if it can be, to show its
/// errors, find its encoding or sort it.
pub fn stimulate(description: &mut Description, path: &Path, session: &mut Session) -> Done {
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
    let (text, span) = files::read(path, session)?;
    Ok(description.stimulate(&text, span)?)
}

#[cfg(test)]
mod tests {
    use clap::ColorChoice;

    use super::*;
    use crate::address::library::NoFiles;
    use crate::base::diagnostics::Span;
    use crate::languages::phi;
    use crate::pipeline::{Language, Loaded, Loader};
    use crate::shell::cli::session::Exit;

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
        let mut session = Session::new(ColorChoice::Never);
        let copier = copier("IN = 0", &mut session, file.path()).unwrap();
        assert_eq!(session.sources.files().len(), 1);
        let events: Vec<_> = copier.events().map(Result::unwrap).collect();
        assert!(events.len() == 1002 && events.is_sorted_by_key(|event| event.tick));
        assert_eq!(phi::simulated(&copier.model, &events).0, format!("OUT = {:016b}\n", 500));
    }

    #[test]
    fn a_long_file_out_of_order_is_sorted() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut session = Session::new(ColorChoice::Never);
        let copier = copier("500: IN = 1", &mut session, file.path()).unwrap();
        let events: Vec<_> = copier.events().map(Result::unwrap).collect();
        assert_eq!(phi::simulated(&copier.model, &events).0, format!("OUT = {:016b}\n", 1));
    }

    #[test]
    fn an_error_in_a_long_file_has_its_line() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut session = Session::new(ColorChoice::Never);
        let Err(Exit::Program(errors)) = copier("Z = 0", &mut session, file.path()) else {
            panic!("there is no Z");
        };
        assert_eq!(session.sources.line(errors[0].span), Some(1001));
    }
}
