//! The data of a program: values by name, and the tape.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::document::{Document, Statement};
use super::lines::keyword;
use super::{Word, is_name};
use crate::address::program::Number;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::text::table::{Table, Wanted};
use crate::languages::pawlak::grammar::{Node, Rule, start};
use crate::languages::pawlak::notation::without_comments;
use crate::languages::pawlak::value::{items, not_a_number, span_of};
use crate::languages::pawlak::{Notation, Value};
use crate::languages::{Given, TableUse, Text};

/// The name of the register I, and so of the value with which an iteration starts.
pub const REGISTER: &str = "i";

pub type Values = Vec<(Value, Span)>;

/// `a = 5`, or `a = 5, 3` for one value in each data set.
pub type Setting = (Word, Values);

/// A word of a data tape.
#[derive(Clone)]
pub enum Item {
    Value(Value),
    /// A datum by its name, or one of the markers `p`, `d` and `end`.
    Name(Arc<str>),
    /// `[d]`, which is never a marker.
    Quoted(Arc<str>),
}

#[derive(Default)]
pub struct Inputs {
    pub named: BTreeMap<String, Values>,
    pub tape: Vec<(Item, Span)>,
    pub has_table: bool,
    /// The length of the rows of a table that has become the tape, and its first cell.
    pub row: Option<(usize, Span)>,
    /// The names that were set from outside.
    pub outside: Vec<Word>,
}

impl Inputs {
    /// A name that the text sets again gets a further value. What is given replaces the text's own.
    pub fn read(
        document: &Document,
        given: &Given,
        uses: impl Fn(&str) -> bool,
    ) -> Result<Self, Diagnostic> {
        let mut inputs = Self::default();
        for (statement, _) in document.statements() {
            match statement {
                Statement::Settings(settings) => inputs.add(settings.iter().cloned()),
                Statement::Data(data) => inputs.tape.extend_from_slice(data),
                Statement::Step(step) => {
                    if let Some(lambda) = step.lambda.as_ref().filter(|it| !it.data.is_empty()) {
                        inputs.tape.extend_from_slice(&lambda.data);
                        inputs.tape.push((Item::Name("end".into()), lambda.span));
                    }
                }
                _ => {}
            }
        }
        let mut tape = Vec::new();
        for text in &given.settings {
            let outer = Self::of_text(text)?;
            inputs.named.extend(outer.named);
            inputs.outside.extend(outer.outside);
            tape.extend(outer.tape);
        }
        for (usage, text) in &given.tables {
            let values = inputs.add_table(usage.as_ref(), text, &uses)?;
            tape.extend(values.into_iter().map(|(value, span)| (Item::Value(value), span)));
        }
        if !tape.is_empty() {
            inputs.tape = tape;
        }
        Ok(inputs)
    }

    /// Reads lines of settings and of data.
    pub fn of_text((text, span): &Text) -> Result<Self, Diagnostic> {
        let (mut inputs, text) = (Self::default(), without_comments(text, Notation::Bracketed));
        for line in text.split(['\n', ';']).map(str::trim) {
            let at = |part| span_of(part, &text, *span);
            match keyword(line) {
                Some(("data", rest)) => inputs.tape.extend(data(rest, at(rest))?),
                _ if line.contains('=') || line.starts_with("start ") => {
                    let settings = settings(line, at(line), true)?;
                    inputs.outside.extend(settings.iter().map(|(name, _)| name.clone()));
                    inputs.add(settings);
                }
                _ => inputs.tape.extend(data(line, at(line))?),
            }
        }
        Ok(inputs)
    }

    fn add(&mut self, settings: impl IntoIterator<Item = Setting>) {
        for ((name, _), values) in settings {
            self.named.entry(name).or_default().extend(values);
        }
    }

    /// Columns go to the names in their headings. With no such heading, the rows are a tape.
    pub fn add_table(
        &mut self,
        usage: Option<&TableUse>,
        (text, span): &Text,
        uses: impl Fn(&str) -> bool,
    ) -> Result<Values, Diagnostic> {
        let name = usage.map(|usage| usage.name.0.as_str());
        let wanted = Wanted { columns: usage.and_then(TableUse::columns), ..Wanted::default() };
        let Table { rows, headings } = Table::read(text, *span, wanted)?;
        self.has_table = true;
        let heading = |column: usize| {
            let heading = headings.get(column)?.trim_end_matches('\'');
            [heading.to_owned(), heading.to_lowercase()].into_iter().find(|it| uses(it))
        };
        let width = rows.iter().map(Vec::len).max().unwrap_or(0);
        let is_named = name.is_none() && (0..width).any(|column| heading(column).is_some());
        let columns: Vec<_> = (0..width)
            .map(|it| (it, heading(it)))
            .filter(|it| !is_named || it.1.is_some())
            .collect();
        let mut lists: BTreeMap<Option<&str>, Values> = BTreeMap::new();
        for row in &rows {
            for (column, heading) in &columns {
                let cell = row
                    .get(*column)
                    .ok_or_else(|| row[0].error("starts a row that is too short"))?;
                // The shortest decimal that gives a real is the one that was written.
                let value = match cell.number.ok_or_else(|| cell.error("is empty"))? {
                    Number::Whole(whole) => Some(whole.into()),
                    Number::Real(real) => Value::parse_number(&format!("{real:e}")),
                };
                let value = value.ok_or_else(|| cell.error("is not a number"))?;
                lists.entry(name.or(heading.as_deref())).or_default().push((value, cell.span));
            }
        }
        let tape = lists.remove(&None).unwrap_or_default();
        self.named.extend(
            lists.into_iter().filter_map(|(name, values)| Some((name?.to_owned(), values))),
        );
        self.row = tape.first().map(|&(_, first)| (width, first));
        Ok(tape)
    }

    /// The one value of a name.
    pub fn constant(&self, name: &str) -> Option<&(Value, Span)> {
        self.named.get(name).filter(|values| values.len() == 1).map(|values| &values[0])
    }
}

pub fn data(text: &str, span: Span) -> Result<Vec<(Item, Span)>, Diagnostic> {
    let item = |(word, span): (&str, Span)| {
        let inner = word.strip_prefix('[').and_then(|it| it.strip_suffix(']'));
        let bare = inner.unwrap_or(word).trim_end_matches('\'');
        let item = match (is_name(bare), bare == word) {
            (true, true) => Item::Name(bare.into()),
            (true, false) => Item::Quoted(bare.into()),
            (false, _) => {
                let value = inner.and_then(Value::parse_number).or_else(|| Value::parse(word));
                Item::Value(value.ok_or_else(|| not_a_number(word, span))?)
            }
        };
        Ok((item, span))
    };
    items(text, span).map(item).collect()
}

/// Data that need no `data` before them: numbers and markers.
pub fn numbers(text: &str, span: Span) -> Option<Vec<(Item, Span)>> {
    let is_number = |word| Value::parse_number(word).is_some();
    let words = || items(text, span).map(|(word, _)| word);
    let are_numbers = words().all(|it| ["p", "d", "end"].contains(&it) || is_number(it))
        && words().any(is_number);
    are_numbers.then(|| data(text, span).ok()).flatten()
}

/// Reads `a = 5`, `a=5, b=7`, `a,b = 5,7`, `a = 5, 3` and `start 2, x=5`.
pub fn settings(
    text: &str,
    span: Span,
    takes_propositions: bool,
) -> Result<Vec<Setting>, Diagnostic> {
    let malformed = |at| Diagnostic::error(at, "this is not a setting such as `a = 5`");
    if takes_propositions
        && let Some(setting) = start(Rule::lone_setting, text, span)
        && let [name, rest] = setting.first_parts()
        && let Some(value) = Value::parse(rest.as_str().trim_end())
    {
        return Ok(vec![(cell(&name), vec![(value, rest.span())])]);
    }
    let mut settings = Vec::new();
    for setting in start(Rule::settings, text, span).ok_or_else(|| malformed(span))?.parts() {
        let parts = |rule| setting.parts().filter(move |part| part.rule() == rule);
        let names: Vec<_> = parts(Rule::cell).collect();
        let last = &names[names.len() - 1];
        if parts(Rule::equals).next().is_none() && last.as_str() != "start" {
            return Err(malformed(last.span()));
        }
        let values: Values = parts(Rule::value).map(|it| value(&it)).collect::<Result<_, _>>()?;
        if names.len() == 1 && !values.is_empty() {
            settings.push((cell(last), values));
        } else if names.len() == values.len() {
            settings.extend(names.iter().map(cell).zip(values.into_iter().map(|it| vec![it])));
        } else {
            return Err(malformed(last.span()));
        }
    }
    Ok(settings)
}

fn cell(node: &Node) -> Word {
    let [name] = node.first_parts().map(|name| name.as_str());
    (if matches!(name, "I" | "start") { REGISTER } else { name }.to_owned(), node.span())
}

fn value(node: &Node) -> Result<(Value, Span), Diagnostic> {
    let (word, span) = (node.as_str(), node.span());
    Ok((Value::parse_number(word).ok_or_else(|| not_a_number(word, span))?, span))
}
