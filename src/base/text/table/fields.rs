//! The rows and the fields of a table, each with its place.

use super::Cell;
use super::date::is_date;
use super::numeral::{Numeral, is_missing, resembles_number};
use crate::base::diagnostics::{Diagnostic, Span};

pub struct Row<'a> {
    pub written: &'a str,
    /// At least one.
    pub fields: Vec<Field<'a>>,
}

/// A cell before it is read.
pub struct Field<'a> {
    written: &'a str,
    /// Without its quotes and the spaces around it.
    pub text: &'a str,
    pub content: Content,
    pub cell: Cell,
}

#[derive(Clone, Copy)]
pub enum Content {
    Empty,
    Numeral(Numeral),
    /// More likely a number gone wrong than a word.
    Garbled,
    /// `NA`, or another mark of a value that is not there.
    Missing,
    Date,
    Word,
}

impl Row<'_> {
    pub fn error(&self, complaint: &str) -> Diagnostic {
        self.fields[0].cell.error(complaint)
    }

    pub fn has_data(&self) -> bool {
        self.fields.iter().any(Field::is_data)
    }

    pub fn count_filled(&self) -> usize {
        self.fields.iter().filter(|field| !field.is_empty()).count()
    }

    /// Whether no empty row lies between this one and a later one.
    pub fn adjoins(&self, next: &Self) -> bool {
        self.fields[0].cell.row + 1 == next.fields[0].cell.row
    }

    /// Whether this row reads as a sentence, and a later one does not.
    pub fn is_prose_over(&self, later: &Self) -> bool {
        self.is_spaced() && !later.is_spaced()
    }

    /// Whether a space follows a separator, as it does in a sentence.
    pub fn is_spaced(&self) -> bool {
        self.fields[1..].iter().any(|field| field.written.starts_with(' '))
    }
}

impl Field<'_> {
    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    pub fn is_numeral(&self) -> bool {
        matches!(self.content, Content::Numeral(_))
    }

    pub fn is_data(&self) -> bool {
        matches!(self.content, Content::Numeral(_) | Content::Garbled | Content::Missing)
    }

    pub fn is_word(&self) -> bool {
        matches!(self.content, Content::Word)
    }

    pub fn is_date(&self) -> bool {
        matches!(self.content, Content::Date)
    }

    pub fn is_quoted(&self) -> bool {
        let inside = self.written.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        inside.is_some_and(|inside| !inside.replace("\"\"", "").contains('"'))
    }

    /// For a message.
    pub fn shown(&self) -> String {
        self.text.chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect()
    }

    pub fn is_unclosed(&self) -> bool {
        self.written.starts_with('"') && self.written.matches('"').count() % 2 == 1
    }
}

impl Content {
    fn of(text: &str) -> Self {
        match Numeral::read(text) {
            Some(numeral) => Self::Numeral(numeral),
            None if text.is_empty() => Self::Empty,
            None if is_missing(text) => Self::Missing,
            None if is_date(text) => Self::Date,
            None if resembles_number(text) => Self::Garbled,
            None => Self::Word,
        }
    }
}

/// The csv crate finds the rows and the values; the places are found here.
///
/// Empty rows are left out, but for those with a `""`, which is how a missing value is saved.
pub fn split(text: &str, span: Span, separator: u8) -> Vec<Row<'_>> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true);
    let mut reader = builder.from_reader(text.as_bytes());
    let mut record = csv::ByteRecord::new();
    let (mut rows, mut start, mut row) = (Vec::new(), 0, 0);
    // Bytes in memory, in rows of any length, give no error.
    while let Ok(true) = reader.read_byte_record(&mut record) {
        let end = reader.position().byte() as usize;
        let whole = text[start..end].trim_start_matches('\n');
        row += 1 + (end - start - whole.len());
        let (mut fields, mut rest) = (Vec::new(), whole);
        for (index, value) in record.iter().enumerate() {
            // The field ends at the first separator that is not a part of its value.
            let inner = value.iter().filter(|&&byte| byte == separator).count();
            let mut ends = rest.match_indices(char::from(separator)).map(|(at, _)| at);
            let length = ends.nth(inner).unwrap_or(rest.len());
            let (written, at) = (rest[..length].trim_end(), end - rest.len());
            let span = span.part(at..at + written.len());
            let (cell, text) =
                (Cell { number: None, span, row, column: index + 1 }, unquoted(written));
            fields.push(Field { written, text, content: Content::of(text), cell });
            rest = rest.get(length + 1..).unwrap_or_default();
        }
        if fields.iter().any(|field| !field.is_empty() || field.is_quoted()) {
            rows.push(Row { written: whole.trim(), fields });
        }
        start = end;
    }
    rows
}

fn unquoted(written: &str) -> &str {
    let text =
        written.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'));
    let inside = text.strip_prefix(['"', '“']).and_then(|text| text.strip_suffix(['"', '”']));
    inside.map_or(text, str::trim)
}
