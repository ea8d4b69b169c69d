//! First values of variables, from `--set` and `--data`. The Setun had only its tapes.

use super::object::{Name, Object};
use super::source::{Keyword, Kind};
use super::word::{Address, Word};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::text;
use crate::languages::Given;

pub fn read(object: &Object, given: &Given) -> Result<Vec<(Address, Word)>, Diagnostic> {
    if let Some((_, (_, span))) = given.tables.first() {
        let error = Diagnostic::error(span.part(0..0), "a SIMPOLIZ program takes no table");
        return Err(error.with_help("give its numbers as a tape, with `--input`"));
    }
    let mut presets = Vec::new();
    for (text, span) in &given.settings {
        let mut start = 0;
        for line in text.split(['\n', ';']) {
            if !line.trim().is_empty() {
                presets.extend(setting(object, line, span.part(start..start + line.len()))?);
            }
            start += line.len() + 1;
        }
    }
    Ok(presets)
}

/// setting = identifier "=" value { "," value }
fn setting(object: &Object, line: &str, span: Span) -> Result<Vec<(Address, Word)>, Diagnostic> {
    let error = |message: String| Diagnostic::error(span, message);
    let Some((name, values)) = line.split_once('=') else {
        return Err(error("a setting is written `X = 2.5`, or `A = 1, 2, 3`".to_owned()));
    };
    let name = name.trim().trim_start_matches('\'');
    let variable = object.find(name).filter(|name| name.declaration.is_some());
    let variable =
        variable.ok_or_else(|| error(format!("the program has no variable `{name}`")))?;
    let words = values.split(',').enumerate().map(|(element, written)| {
        if element >= variable.cells() {
            return Err(error(format!("`{name}` has room for only {}", variable.cells())));
        }
        let written = written.trim();
        let word = value(object, variable, written);
        let word = word.ok_or_else(|| error(format!("`{name}` cannot hold `{written}`")))?;
        Ok((Address::of(variable.address.index() + element), word))
    });
    words.collect()
}

fn value(object: &Object, variable: &Name, written: &str) -> Option<Word> {
    let number = written.replace(text::MINUSES, "-");
    match variable.declaration?.kind {
        Kind::Real => object.profile.round(number.parse().ok()?).map(Word::Real),
        Kind::Integer => {
            number.parse().ok().filter(|&it| object.profile.holds(it)).map(Word::Integer)
        }
        Kind::Boolean => match Keyword::find(&written.to_uppercase(), false)? {
            Keyword::Boolean(boolean) => Some(Word::Boolean(boolean)),
            _ => None,
        },
    }
}
