//! A formula with what surrounds it: `Φ2 (i·x) v10 from 1 = y λ3, 2, 3, 4`. Every part is optional.

use unicode_normalization::UnicodeNormalization;

use super::document::Reader;
use super::inputs::{self, Item};
use super::lines::split_lambda;
use super::{Word, is_name};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::pawlak::grammar::{self, Rule};
use crate::languages::pawlak::notation::Context;
use crate::languages::pawlak::value::span_of;
use crate::languages::pawlak::{Datum, Dialect, Form, Formula, Notation, Order, Value};

pub struct Step {
    /// Without one, the iteration or the λ is of the lines above.
    pub formula: Option<Formula>,
    pub iteration: Option<Iteration>,
    pub name: Option<Word>,
    pub lambda: Option<Lambda>,
}

pub struct Iteration {
    /// Without one, it lasts as the data do.
    pub count: Option<Datum>,
    /// The number of the formula at which it starts, from 1.
    pub first: Option<usize>,
    pub start: Option<Datum>,
    pub span: Span,
}

pub struct Lambda {
    pub count: Option<Datum>,
    pub data: Vec<(Item, Span)>,
    pub span: Span,
}

impl Step {
    pub fn is_plain(&self) -> bool {
        self.iteration.is_none() && self.name.is_none() && self.lambda.is_none()
    }

    pub fn read(reader: &Reader, whole: &str, span: Span) -> Result<Self, Diagnostic> {
        let at = |part: &str| span_of(part, whole, span);
        let label = grammar::start(Rule::step_label, whole, span);
        let mut text = &whole[label.map_or(0, |label| label.end())..];
        let mut lambda = None;
        if let Some((before, after)) = split_lambda(text) {
            let (indices, data) = after.split_once(',').unwrap_or((after, &after[after.len()..]));
            let span = at(&text[before.len()..text.len() - data.len()]);
            let (count, _) = read_indices(indices).ok_or_else(|| {
                Diagnostic::error(span, "λ takes the number of data sets, and then a comma")
                    .with_help("write `λ2`, `λ2, 5, 7, 3, 2`, or `λ` to use all the data")
            })?;
            lambda = Some(Lambda { count, data: inputs::data(data, at(data))?, span });
            text = before.trim_end();
        }
        let mut name = None;
        if let Some((left, right)) = text.split_once('=') {
            let (left, right) = (left.trim(), right.trim());
            let word;
            (word, text) = if is_name(left) { (left, right) } else { (right, left) };
            if !is_name(word) {
                return Err(Diagnostic::error(
                    at(word),
                    "a name in small letters should stand here",
                )
                .with_help("write `a = 5` for a datum, and `(a+b) = z` for a result"));
            }
            name = Some((word.to_owned(), at(word)));
        }
        let (formula, iteration) = match split_iteration(text, at(text)) {
            None if text.is_empty() && name.is_none() => (None, None),
            None => match (reader.formula(text, at(text), false), reader.split_result(text)) {
                (Err(error), Some((body, word))) if name.is_none() => {
                    name = Some((word.to_owned(), at(word)));
                    (Some(reader.formula(body, at(body), false).or(Err(error))?), None)
                }
                (formula, _) => (Some(formula?), None),
            },
            Some(("", iteration)) => (None, Some(iteration)),
            Some((body, iteration)) => match reader.formula(body, at(body), true) {
                Ok(formula) => (Some(formula), Some(iteration)),
                // In `a + v2` and `+ a v2` it is a name.
                Err(error) => (Some(reader.formula(text, at(text), false).or(Err(error))?), None),
            },
        };
        Ok(Self { formula, iteration, name, lambda })
    }
}

impl Reader {
    /// In a composite program in J1, a letter in place of the final star names the result.
    fn split_result<'t>(&self, text: &'t str) -> Option<(&'t str, &'t str)> {
        let dialect = self.spelling.dialect().ok().filter(|it| it.notation == Notation::Basic)?;
        let (body, word) = match dialect.is_mirrored() {
            true => text.split_once(char::is_whitespace).map(|(word, body)| (body, word))?,
            false => text.rsplit_once(char::is_whitespace)?,
        };
        (self.is_composite && is_name(word) && word.chars().count() == 1)
            .then(|| (body.trim(), word))
    }

    /// The first name that is applied to plain data, as in `F(a, 1)`, and has no definition.
    fn unknown_call<'t>(&self, text: &'t str) -> Option<&'t str> {
        text.match_indices('(').find_map(|(at, _)| {
            let name = &text[text[..at].trim_end_matches(char::is_alphabetic).len()..at];
            let rest = text[at + 1..]
                .trim_start_matches(|it: char| it.is_lowercase() || it.is_numeric() || it == ' ');
            let is_known = name.is_empty() || self.subprograms.iter().any(|it| name.ends_with(it));
            (!is_known && rest.starts_with([',', ')']) && rest.len() < text.len() - at - 1)
                .then_some(name)
        })
    }

    pub fn formula(
        &self,
        text: &str,
        span: Span,
        is_iterated: bool,
    ) -> Result<Formula, Diagnostic> {
        // A line between `begin` and `v` does not know that it is iterated, so the compiler checks.
        let context = Context { subprograms: &self.subprograms, is_iterated: true };
        let read = |dialect: Dialect| {
            let has_tape =
                self.has_tape && (dialect.notation != Notation::Bracketed || !text.contains('2'));
            let form =
                self.spelling.form.unwrap_or_else(|| Form::guess(text, dialect.notation, has_tape));
            let read_as = |form| Formula::read_in(context, text, span, dialect, form);
            read_as(form).map_err(|error| match (self.spelling.form, form) {
                (None, Form::Simplified) if read_as(Form::Valued).is_ok() => error.with_note(
                    "`1` and `2` are read as the marks of μ: `form pi` makes them numbers",
                ),
                _ => error,
            })
        };
        let dialect =
            self.spelling.dialect().map_err(|message| Diagnostic::error(span, message))?;
        match read(dialect) {
            Err(error) if self.spelling.notation.is_none() && !text.contains(['(', ')']) => {
                // The book writes its iterations in J1(W).
                let order = self.spelling.order.unwrap_or(Order::W);
                let basic =
                    is_iterated.then(|| read(Dialect { notation: Notation::Basic, order }).ok());
                basic.flatten().ok_or_else(|| {
                    error.with_note("it is read as J4, since no notation is named: say `--from \"J1(P)\"`, or `notation J1(P)` in a file")
                })
            }
            Err(error) => Err(self.unknown_call(text).map_or(error, |name| {
                Diagnostic::error(
                    span_of(name, text, span),
                    format!("there is no subprogram `{name}`"),
                )
                .with_help(format!("define it, as in `{name}(x, y) = (x-y)`"))
            })),
            formula => formula,
        }
    }
}

/// Parts `… v3^2 from 0` at the `v`.
fn split_iteration(text: &str, span: Span) -> Option<(&str, Iteration)> {
    let (head, start) = match text.rsplit_once(" from ").or_else(|| text.rsplit_once(" start ")) {
        Some((head, start)) => (head.trim_end(), Some(datum(start.trim())?)),
        None => (text, None),
    };
    let is_apart = |&at: &usize| !head[..at].ends_with(|it: char| it.is_lowercase() || it == '_');
    let at = head.rmatch_indices(['v', 'ν']).map(|(at, _)| at).find(is_apart)?;
    let indices = head[at..].strip_prefix(['v', 'ν'])?;
    // `value` is a name, and `v_n` and `vn` are iterations.
    if indices.chars().take_while(|it| it.is_alphabetic()).count() > 1 {
        return None;
    }
    let (count, first) = read_indices(indices)?;
    let span = span.part(at..text.len());
    Some((head[..at].trim_end(), Iteration { count, first, start, span }))
}

/// The lower and the upper index of λ or v: `3`, `_n`, `₃²`, `_{3}^{2}`.
fn read_indices(text: &str) -> Option<(Option<Datum>, Option<usize>)> {
    let (mut count, mut first) = (None, None);
    for index in grammar::start(Rule::indices, text.trim(), Span::NONE)?.parts() {
        // This puts raised and lowered digits on the line.
        let plain = |sign: char| if sign.is_numeric() { sign.nfkc().next() } else { Some(sign) };
        let plain: String = index.as_str().chars().filter_map(plain).collect();
        match index.rule() {
            Rule::count => count = Some(datum(&plain)?),
            _ => first = Some(plain.parse().ok()?),
        }
    }
    Some((count, first))
}

fn datum(word: &str) -> Option<Datum> {
    match word {
        "#" => Some(Datum::Intermediate),
        _ if is_name(word) => Some(Datum::Name(word.into())),
        _ => Value::parse_number(word).map(Datum::Value),
    }
}
