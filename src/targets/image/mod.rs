//! Images: the words of a memory as text, with our notes in the comments.

mod comments;
mod notes;
mod source_map;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::fmt;

pub use comments::{separate, write as write_note};
pub use notes::{Notes, Region, check_version};

use super::emulator::{Address, Emulator, Word};
use crate::base::diagnostics::{Diagnostic, Span};

/// More errors than this mean that the file is no image at all.
const MOST_ERRORS: usize = 10;

/// How one machine's images spell a word.
pub trait Format: Emulator {
    /// Starts a comment.
    const COMMENT: char;

    /// The line that an image starts with.
    const HEADING: Option<&'static str> = None;

    /// A line that starts so ends the image, and the rest of the file is not read.
    const END: Option<char> = None;

    /// Whether a cell may be given again. The last word then counts.
    const OVERLAYS: bool = false;

    /// The most bytes in a line, without its end. Longer notes are folded.
    const LONGEST_LINE: usize = usize::MAX;

    /// Where an image without notes starts, if not at its lowest address.
    const START: Option<Address> = None;

    /// The setting under which tuned code leaves its results in memory, and does not print them.
    const QUIET: Option<&'static str> = None;

    /// Reads a line that is not blank and has no comment. The error says what was expected.
    ///
    /// `next` is the address after that of the last word. A line may set it, and give no word.
    fn read_line(line: &str, next: &mut Option<Address>)
    -> Result<Option<(Address, Word)>, String>;

    /// The line or lines for a word. `follows` says that it comes right after the last one.
    fn write_word(address: Address, word: Word, follows: bool) -> String;
}

/// An image, whatever its machine.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Contents {
    pub words: BTreeMap<Address, Word>,
    /// Loaded before the words, from files of their own.
    pub rom: BTreeMap<Address, Word>,
    pub notes: Notes,
}

impl Contents {
    pub fn write<M: Format>(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        M::HEADING.iter().try_for_each(|heading| writeln!(formatter, "{heading}"))?;
        for note in self.notes.lines() {
            formatter.write_str(&comments::write(&note, M::COMMENT, M::LONGEST_LINE))?;
        }
        let mut next = None;
        self.words.iter().try_for_each(|(&address, &word)| {
            let follows = next.replace(address + 1) == Some(address);
            writeln!(formatter, "{}", M::write_word(address, word, follows))
        })
    }

    pub fn read<M: Format>(text: &str, origin: Span) -> Result<Self, Vec<Diagnostic>> {
        let is_inside = |line: &&str| M::END.is_none_or(|end| !line.trim_start().starts_with(end));
        let text = &text[..text.split_inclusive('\n').take_while(is_inside).map(str::len).sum()];
        let (mut word_lines, note_lines) = comments::separate(text, origin, M::COMMENT);
        notes::check_version(&note_lines)?;
        if let Some(heading) = M::HEADING {
            let (first, span) = word_lines.first().copied().unwrap_or(("", origin.part(0..0)));
            check_heading(first, heading, span)?;
            word_lines.remove(0);
        }
        match (read_words::<M>(&word_lines), Notes::read::<M>(&note_lines)) {
            (Ok(words), Ok(notes)) => {
                let last = word_lines.last().map_or(origin.part(0..0), |&(_, span)| span);
                check_count(words.len(), notes.words, last)?;
                Ok(Self { words, notes, ..Self::default() })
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

fn read_words<M: Format>(
    lines: &[(&str, Span)],
) -> Result<BTreeMap<Address, Word>, Vec<Diagnostic>> {
    let (mut words, mut errors) = (BTreeMap::new(), Vec::new());
    let mut next = None;
    for &(line, span) in lines {
        match M::read_line(line, &mut next) {
            Ok(None) => {}
            Err(expected) => errors.push(damaged(span, &expected)),
            Ok(Some((address, word))) => {
                next = Some(address + 1);
                if let Some((_, first)) = words.insert(address, (word, span))
                    && !M::OVERLAYS
                {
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

/// The digits that end a heading are the version of the machine's format.
fn check_heading(found: &str, heading: &str, span: Span) -> Result<(), Diagnostic> {
    let is_digit = |character: char| character.is_ascii_digit();
    if found == heading {
        Ok(())
    } else if found.ends_with(is_digit)
        && found.trim_end_matches(is_digit) == heading.trim_end_matches(is_digit)
    {
        Err(Diagnostic::error(
            span,
            format!("the image is in format {found}, and we read {heading}"),
        ))
    } else {
        Err(damaged(span, &format!("it should start with `{heading}`")))
    }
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
