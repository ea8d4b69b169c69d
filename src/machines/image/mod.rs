//! Images: the words of a memory as text, with our notes in the comments.

mod notes;
mod source_map;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::fmt;

pub use notes::Notes;

use super::emulator::{Address, Emulator, Word};
use crate::diagnostics::{Diagnostic, Span};

/// More errors than this mean that the file is no image at all.
const MOST_ERRORS: usize = 10;

/// How one machine's images spell a word.
pub trait Format: Emulator {
    /// Starts a comment.
    const COMMENT: char;

    /// Reads a line that is not blank and has no comment. The error says what was expected.
    fn read_word(line: &str) -> Result<(Address, Word), String>;

    /// The line for a word.
    fn write_word(address: Address, word: Word) -> String;
}

/// An image, whatever its machine.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Contents {
    pub words: BTreeMap<Address, Word>,
    pub notes: Notes,
}

impl Contents {
    pub fn write<M: Format>(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for note in self.notes.lines() {
            writeln!(formatter, "{} {} {note}", M::COMMENT, notes::MARK)?;
        }
        let mut lines = self.words.iter().map(|(&address, &word)| M::write_word(address, word));
        lines.try_for_each(|line| writeln!(formatter, "{line}"))
    }

    pub fn read<M: Format>(text: &str, origin: Span) -> Result<Self, Vec<Diagnostic>> {
        let (mut note_lines, mut word_lines) = (Vec::new(), Vec::new());
        for (line, span) in lines(text, origin) {
            let (word, comment) = line.split_once(M::COMMENT).unwrap_or((line, ""));
            if !word.is_empty() {
                word_lines.push((word.trim_end(), span));
            } else if let Some(note) = comment.trim_start().strip_prefix(notes::MARK) {
                note_lines.push((note.trim_start(), span));
            }
        }
        notes::check_version(&note_lines)?;
        match (read_words::<M>(&word_lines), Notes::read::<M>(&note_lines)) {
            (Ok(words), Ok(notes)) => {
                let last = word_lines.last().map_or(origin.part(0..0), |&(_, span)| span);
                check_count(words.len(), notes.words, last)?;
                Ok(Self { words, notes })
            }
            (words, notes) => {
                let mut errors: Vec<_> =
                    words.err().into_iter().chain(notes.err()).flatten().collect();
                errors.sort_by_key(|error| error.span);
                errors.truncate(MOST_ERRORS);
                Err(errors)
            }
        }
    }
}

/// Each line without the space around it, and its place.
fn lines(text: &str, origin: Span) -> impl Iterator<Item = (&str, Span)> {
    text.split_inclusive('\n').scan(0, move |next, line| {
        let start = *next + line.len() - line.trim_start().len();
        *next += line.len();
        Some((line.trim(), origin.part(start..start + line.trim().len())))
    })
}

fn read_words<M: Format>(
    lines: &[(&str, Span)],
) -> Result<BTreeMap<Address, Word>, Vec<Diagnostic>> {
    let (mut words, mut errors) = (BTreeMap::new(), Vec::new());
    for &(line, span) in lines {
        match M::read_word(line) {
            Err(expected) => errors.push(damaged(span, &expected)),
            Ok((address, word)) => {
                if let Some((_, first)) = words.insert(address, (word, span)) {
                    let error = damaged(span, &format!("cell {address:04o} is given twice"));
                    errors.push(error.with_related(first, "given here before"));
                }
            }
        }
        if errors.len() == MOST_ERRORS {
            break;
        }
    }
    let words = words.into_iter().map(|(address, (word, _))| (address, word));
    if errors.is_empty() { Ok(words.collect()) } else { Err(errors) }
}

fn check_count(found: usize, promised: Option<usize>, last: Span) -> Result<(), Diagnostic> {
    match promised {
        Some(promised) if promised != found => {
            Err(damaged(last, &format!("it should have {promised} words, and has {found}"))
                .with_help("if that is meant, correct or remove the note `words`"))
        }
        _ if found == 0 => Err(damaged(last, "it has no words")),
        _ => Ok(()),
    }
}

fn damaged(span: Span, reason: &str) -> Diagnostic {
    Diagnostic::error(span, format!("damaged image: {reason}"))
}
