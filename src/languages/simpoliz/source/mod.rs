//! A program as it is written: one instruction to a line, up to `END`.

mod format;
mod keyword;
mod line;

use std::fmt;

pub use keyword::{Keyword, keywords, suggestion};

use super::alphabet;
use super::operation::Operation;
use super::profile::{Profile, WIDE};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::languages::Text;

pub struct Source {
    /// The last is `END`.
    pub instructions: Vec<Instruction>,
    pub profile: Profile,
    /// Whether the text marks keywords as underlined, so that a name may be spelled like one.
    pub is_marked: bool,
    /// All that follows `END` and the line of the profile.
    pub appendix: Text,
    /// The lines that could not be read, where any name may have been declared.
    pub unread: String,
}

pub struct Instruction {
    pub labels: Vec<Identifier>,
    pub body: Body,
    /// Of the body.
    pub span: Span,
    pub declaration: Option<(Declaration, Span)>,
    pub starts_paragraph: bool,
}

pub enum Body {
    Operation(Operation),
    Integer(i64),
    Boolean(bool),
    Address(Identifier),
    Reference(Identifier),
    /// A word with no mark that spells a keyword. It is a name only if it is declared.
    Either(Identifier, Keyword),
    End,
}

#[derive(Clone)]
pub struct Identifier {
    /// In Latin capitals, without spaces.
    pub spelling: String,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Declaration {
    /// The elements of an array.
    pub length: Option<usize>,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Real,
    Integer,
    Boolean,
}

impl Declaration {
    pub fn cells(self) -> usize {
        self.length.unwrap_or(1)
    }
}

impl fmt::Display for Declaration {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&format::declaration(*self, ""))
    }
}

/// The part of a name that tells it from others.
pub fn key(spelling: &str, profile: Profile) -> String {
    keys(spelling, profile).collect()
}

pub fn keys(spelling: &str, profile: Profile) -> impl Iterator<Item = char> {
    spelling.chars().take(profile.name_length()).map(alphabet::key)
}

/// Reads a name, and perhaps a declaration after it, outside a program.
pub fn declared_name(text: &str) -> Option<(String, Option<Declaration>)> {
    // In brackets, no name is taken for a keyword.
    let (name, declaration) = text.trim().split_once(' ').unwrap_or((text, ""));
    match line::read(&format!("){name}( {declaration}"), Span::NONE).ok()?.rest? {
        (Body::Address(name), _, declared) => Some((name.spelling, declared.map(|it| it.0))),
        _ => None,
    }
}

impl Source {
    /// With the errors, gives what could be read, so that the autocoder can add its own.
    pub fn read(text: &str, span: Span) -> (Self, Vec<Diagnostic>) {
        let (mut instructions, mut labels, mut errors) = (Vec::new(), Vec::new(), Vec::new());
        let (mut start, mut is_marked, mut starts_paragraph) = (0, false, false);
        let (mut has_ended, mut unread) = (false, String::new());
        // A semicolon parts instructions as a line break does.
        for piece in text.split_inclusive(['\n', ';']) {
            let place = span.part(start..start + piece.len());
            let is_whole_line = start == 0 || text[..start].ends_with('\n');
            start += piece.len();
            match line::read(piece.trim_end_matches(';'), place) {
                Ok(line) => {
                    is_marked |= line.is_marked;
                    starts_paragraph |= is_whole_line && piece.trim().is_empty();
                    labels.extend(line.labels);
                    let Some((body, span, declaration)) = line.rest else { continue };
                    has_ended = matches!(body, Body::End);
                    let labels = std::mem::take(&mut labels);
                    let starts_paragraph = std::mem::take(&mut starts_paragraph);
                    instructions.push(Instruction {
                        labels,
                        body,
                        span,
                        declaration,
                        starts_paragraph,
                    });
                }
                Err(error) => {
                    errors.push(error);
                    unread.extend(piece.chars().take(line::LONGEST).flat_map(char::to_uppercase));
                }
            }
            if instructions.len() > limits::LINES {
                let message = format!("the program has more than {} lines", limits::LINES);
                errors.push(Diagnostic::error(place, message));
            }
            if has_ended || errors.len() >= limits::ERRORS || instructions.len() > limits::LINES {
                break;
            }
        }
        if !has_ended && start == text.len() && errors.len() < limits::ERRORS {
            let last = text.trim_end().len();
            let error = Diagnostic::error(span.part(last..last), "the program has no `END`");
            errors.push(error.with_help("add a last line `END`"));
        }
        let rest = if has_ended { start } else { text.len() };
        let (profile, appendix) = after_end(&text[rest..], span.part(rest..text.len()))
            .unwrap_or_else(|error| {
                errors.push(error);
                (Profile::Wide, Text::default())
            });
        (Self { instructions, profile, is_marked, appendix, unread }, errors)
    }
}

/// Parts the line of the profile from the appendix.
pub fn after_end(text: &str, span: Span) -> Result<(Profile, Text), Diagnostic> {
    let rest = text.trim_start();
    let first = rest.split_inclusive('\n').next().unwrap_or_default();
    let start = text.len() - rest.len();
    let from = |start: usize| (text[start..].to_owned(), span.part(start..text.len()));
    let words = first.to_ascii_uppercase();
    match words.split_whitespace().collect::<Vec<_>>()[..] {
        ["PROFILE", "WIDE"] => Ok((Profile::Wide, from(start + first.len()))),
        ["PROFILE", "HISTORICAL"] => Ok((Profile::Historical, from(start + first.len()))),
        ["PROFILE", ..] => {
            let place = span.part(start..start + first.trim_end().len());
            let error = Diagnostic::error(place, "there is no such profile");
            Err(error.with_help(format!("write `{WIDE}` or `PROFILE HISTORICAL`")))
        }
        _ => Ok((Profile::Historical, from(0))),
    }
}

/// The converse of [`after_end`].
pub fn write_after_end(profile: Profile, appendix: &str) -> String {
    let appendix = if appendix.trim().is_empty() { "" } else { appendix };
    match profile {
        Profile::Historical => appendix.to_owned(),
        Profile::Wide => format!("{WIDE}\n{appendix}"),
    }
}

pub fn misplaced_declaration(span: Span) -> Diagnostic {
    Diagnostic::error(span, "the declaration follows no name")
        .with_help("it belongs on the line of a syllable `X` or `)X(`")
}
