//! Finds out what parts the cells of a table.

use super::numeral::Numeral;
use crate::diagnostics::{Diagnostic, Span};

/// The separator that a first line `sep=;` declares, and the length of that line.
pub fn declared(text: &str) -> Option<(u8, usize)> {
    let line = text.lines().next()?;
    let (word, rest) = line.trim_matches('"').split_at_checked(4)?;
    let separator = *rest.as_bytes().first().filter(|byte| byte.is_ascii())?;
    word.eq_ignore_ascii_case("sep=").then_some((separator, line.len()))
}

/// Judges by the rows of numbers, since a title may hold any punctuation.
///
/// `expected` is the number of cells that the program has for the table.
pub fn detect(text: &str, span: Span, expected: Option<usize>) -> Result<u8, Diagnostic> {
    let is_numeric = |line: &&str| {
        line.contains(|c: char| c.is_ascii_digit())
            && !line.contains(|c: char| c.is_alphabetic() && !matches!(c, 'e' | 'E'))
    };
    let mut rows: Vec<_> = text.lines().filter(is_numeric).collect();
    if rows.is_empty() {
        rows.extend(text.lines());
    }
    let occurs = |separator| rows.iter().any(|row| has_unquoted(row.trim(), separator));
    if let Some(separator) = [';', '\t'].into_iter().find(|&separator| occurs(separator)) {
        return Ok(separator as u8);
    }
    let with_comma = || rows.iter().map(|row| row.trim()).filter(|row| row.contains(','));
    let is_one_number = |row: &str| !row.ends_with(',') && Numeral::read(row).is_some();
    let Some(first) = with_comma().next().filter(|_| with_comma().all(is_one_number)) else {
        return Ok(b',');
    };
    // `1,5` is left: two cells, or one with a decimal comma. `100,200,300` is taken for three.
    let heading =
        text.lines().take_while(|line| !is_numeric(line)).filter(|l| !l.is_empty()).last();
    let commas = with_comma().map(|row| row.matches(',').count()).sum::<usize>();
    match expected {
        Some(cells) if cells == rows.len() => Ok(b';'),
        Some(cells) if cells == rows.len() + commas => Ok(b','),
        _ if with_comma().any(|row| row.matches(',').count() > 1) => Ok(b','),
        _ if commas == rows.len() && heading.is_some_and(|line| has_unquoted(line, ',')) => {
            Ok(b',')
        }
        _ => {
            let at = text.find(first).unwrap_or_default();
            let message = format!("`{first}` could be one number or two");
            Err(Diagnostic::error(span.part(at..at + first.len()), message).with_help(
                "start the file with a line `sep=,` for two columns, or `sep=;` for decimal commas",
            ))
        }
    }
}

fn has_unquoted(line: &str, separator: char) -> bool {
    line.split('"').step_by(2).any(|outside| outside.contains(separator))
}
