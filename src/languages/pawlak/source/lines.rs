//! What can be told of a file's lines before any formula is read.

use super::inputs;
use crate::base::diagnostics::Span;
use crate::languages::pawlak::grammar::{Rule, start};

/// The first line, with the indented ones below it while a bracket is open, and the rest.
pub fn split_line(text: &str) -> (&str, &str) {
    let (mut length, mut open) = (0, 0_isize);
    for line in text.split_inclusive('\n') {
        if length > 0 && (open <= 0 || !line.starts_with([' ', '\t', ')']) || line.contains('=')) {
            break;
        }
        let code = line.split("//").next().unwrap_or_default();
        open +=
            code.bytes().map(|it| isize::from(it == b'(') - isize::from(it == b')')).sum::<isize>();
        length += line.len();
    }
    let (line, rest) = text.split_at(length);
    (line.trim_end(), rest)
}

/// The subprogram that a statement defines.
pub fn defined_name(statement: &str) -> Option<&str> {
    let [name] = start(Rule::definition, statement, Span::NONE)?.first_parts();
    Some(name.as_str())
}

/// The word that starts a statement other than a formula or a setting, and the rest.
pub fn keyword(statement: &str) -> Option<(&str, &str)> {
    let directive = start(Rule::directive, statement, Span::NONE)?;
    let [keyword] = directive.first_parts();
    Some((keyword.as_str(), &statement[directive.end()..]))
}

/// Whether a statement is a row of data with no `data` before it.
pub fn is_tape(statement: &str) -> bool {
    statement.contains([',', ' ']) && inputs::numbers(statement, Span::NONE).is_some()
}

/// The parts of a statement between the commas that lie outside all brackets.
pub fn listed(statement: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let parts = statement.split(move |sign| is_outside(sign, &mut depth) && sign == ',');
    parts.map(str::trim).filter(|part| !part.is_empty())
}

/// What comes before and after `λ` or `lambda`. In brackets, or within a word, those are names.
pub fn split_lambda(statement: &str) -> Option<(&str, &str)> {
    if !statement.contains('λ') && !statement.contains("lambda") {
        return None;
    }
    let mut depth = 0;
    let mut outside = statement.char_indices().filter(|&(_, sign)| is_outside(sign, &mut depth));
    outside.find_map(|(at, _)| {
        let (before, rest) = statement.split_at(at);
        let word = || rest.strip_prefix("lambda").filter(|_| !before.ends_with(char::is_lowercase));
        Some((before, rest.strip_prefix('λ').or_else(word)?))
    })
}

fn is_outside(sign: char, depth: &mut isize) -> bool {
    *depth +=
        isize::from(matches!(sign, '(' | '[' | '{')) - isize::from(matches!(sign, ')' | ']' | '}'));
    *depth <= 0
}
