//! Cuts a file into sections, and those into items, so that an error spoils only one item.

use super::cursor::spells;
use super::tokens::{Kind, Token};
use crate::base::diagnostics::Diagnostic;

const END: &str = "КОНЕЦ МАССИВА";

/// The paper's ten in their order, and then ours.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Heading {
    Variables,
    Parts,
    Registers,
    Renamings,
    Inputs,
    Operators,
    Outputs,
    Timing,
    BlockExits,
    Externals,
    Functions,
    Initial,
}

/// The usual spelling of each comes first.
const HEADINGS: &[(Heading, &str)] = &[
    (Heading::Variables, "ПЕРЕМЕННЫЕ"),
    (Heading::Parts, "ЧАСТИ ПЕРЕМЕННЫХ"),
    (Heading::Registers, "РЕГИСТРЫ"),
    (Heading::Renamings, "СПИСОК ПЕРЕИМЕНОВАНИЙ ФУНКЦИЙ"),
    (Heading::Renamings, "СПИСОК ПЕРИМЕНОВАНИЙ ФУНКЦИЙ"),
    (Heading::Inputs, "ВХОДНЫЕ ПЕРЕМЕННЫЕ"),
    (Heading::Operators, "АЛГОРИТМ"),
    (Heading::Outputs, "ВЫХОДНЫЕ ПЕРЕМЕННЫЕ"),
    (Heading::Timing, "ВРЕМЕННЫЕ ОГРАНИЧЕНИЯ"),
    (Heading::BlockExits, "МЕТКИ ВЫХОДНЫХ ОПЕРАТОРОВ"),
    (Heading::Externals, "ВНЕШНИЕ МЕТКИ"),
    (Heading::Externals, "СПИСОК ВНЕШНИХ МЕТОК"),
    (Heading::Functions, "ФУНКЦИИ"),
    (Heading::Initial, "НАЧАЛЬНЫЕ ЗНАЧЕНИЯ"),
];

pub struct Section<'a> {
    pub heading: Heading,
    /// The heading's words, and for `ФУНКЦИИ` the name of the file.
    pub head: &'a [Token<'a>],
    /// None is empty.
    pub items: Vec<&'a [Token<'a>]>,
    /// `КОНЕЦ МАССИВА`, unless it is missing.
    pub end: Option<&'a Token<'a>>,
}

impl Heading {
    pub fn spelling(self) -> &'static str {
        HEADINGS.iter().find(|(heading, _)| *heading == self).map_or("", |(_, words)| words)
    }

    /// The heading that tokens start with, and its number of words.
    fn at(tokens: &[Token]) -> Option<(Self, usize)> {
        let (heading, words) = HEADINGS.iter().find(|(_, words)| spells(tokens, words))?;
        Some((*heading, words.split(' ').count()))
    }
}

/// The tokens hold no comments.
pub fn cut<'a>(mut rest: &'a [Token<'a>], errors: &mut Vec<Diagnostic>) -> Vec<Section<'a>> {
    let mut sections = Vec::new();
    while let Some(first) = rest.first() {
        let Some((heading, mut words)) = Heading::at(rest) else {
            if !matches!(first.kind, Kind::FullStop | Kind::Semicolon) {
                errors.push(no_heading(rest));
                rest = &rest[extent(rest).1.max(1) - 1..];
            }
            rest = &rest[1..];
            continue;
        };
        let has_file = rest.get(words).is_some_and(|token| token.kind == Kind::Quoted);
        words += usize::from(heading == Heading::Functions && has_file);
        let (head, body) = rest.split_at(words);
        let (length, with_end) = extent(body);
        let end = body.get(length).filter(|_| with_end > length);
        if end.is_none() {
            let last = body[..length].last().unwrap_or(&head[words - 1]);
            let error = Diagnostic::error(last.span, format!("expected `{END}` after this"));
            errors.push(error.with_related(first.span, "the section starts here"));
        }
        sections.push(Section { heading, head, items: items(&body[..length], heading), end });
        rest = &body[with_end..];
    }
    sections
}

/// The length of a section's body, without and with the words that end it.
fn extent(body: &[Token]) -> (usize, usize) {
    let is_over = |&at: &usize| spells(&body[at..], END) || (at > 0 && starts_section(body, at));
    let length = (0..body.len()).find(is_over).unwrap_or(body.len());
    (length, if spells(&body[length..], END) { length + 2 } else { length })
}

/// Names may hold the words of a heading, so this asks for a line that no item could go on to.
fn starts_section(body: &[Token], at: usize) -> bool {
    let before = &body[at - 1];
    let ends_item = matches!(before.kind, Kind::Word | Kind::Close | Kind::CloseList)
        && !["НА", "НЕ", "ЕСЛИ", "ТО", "ИЛИ", "АЛГОРИТМА"].contains(&before.key.as_str());
    let is_heading = |(_, words)| {
        body.get(at + words)
            .is_some_and(|next: &Token| matches!(next.kind, Kind::Word | Kind::Quoted))
    };
    ends_item && body[at].starts_line() && Heading::at(&body[at..]).is_some_and(is_heading)
}

/// Commas part the items too, except those of a transfer and those in brackets.
fn items<'a>(body: &'a [Token<'a>], heading: Heading) -> Vec<&'a [Token<'a>]> {
    let mut is_in_list = false;
    let parts = |token: &Token| {
        match token.kind {
            Kind::OpenList => is_in_list = true,
            Kind::CloseList | Kind::Semicolon => is_in_list = false,
            _ => {}
        }
        token.kind == Kind::Semicolon
            || (token.kind == Kind::Comma && !is_in_list && heading != Heading::Operators)
    };
    body.split(parts).filter(|item| !item.is_empty()).collect()
}

fn no_heading(tokens: &[Token]) -> Diagnostic {
    let error = Diagnostic::error(tokens[0].span, "expected the heading of a section");
    let likeness = |words: &str| {
        let written = tokens.iter().take(words.split(' ').count()).map(|token| &*token.key);
        strsim::levenshtein(&written.collect::<Vec<_>>().join(" "), words)
    };
    error.with_help(match HEADINGS.iter().find(|(_, words)| likeness(words) <= 2) {
        Some((_, words)) => format!("did you mean `{words}`?"),
        None => "the least is `ВХОДНЫЕ ПЕРЕМЕННЫЕ СИГНАЛ ЗАПУСКА АЛГОРИТМА ПУСК КОНЕЦ МАССИВА`, \
                 and then `АЛГОРИТМ …; СТОП КОНЕЦ МАССИВА`"
            .to_owned(),
    })
}
