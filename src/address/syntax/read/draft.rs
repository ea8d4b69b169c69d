//! Reads a text that is still being typed, for an editor.

use std::ops::Range;

use super::lines::{Lines, split};
use super::mentions::{Finder, Mention, Usage};
use super::{Reader, Rule, targets};
use crate::address::program::{Expr, ExprKind, Formula, FormulaKind, Line, Program};
use crate::base::diagnostics::Span;
use crate::base::limits;

/// As much as can be made of a text. Its spans are offsets in that text.
pub struct Draft {
    /// A faulty line holds a formula that changes nothing, so that scopes keep their extent.
    /// For the same reason a stop follows the last line.
    pub program: Program,
    /// In the order of their starts, and a compound label before its parts.
    pub mentions: Vec<Mention>,
    /// The logical lines.
    pub lines: Vec<Span>,
    /// The lines that have an error, without their labels.
    pub faulty: Vec<Span>,
    pub comments: Vec<Range<usize>>,
}

impl Draft {
    pub fn of(text: &str) -> Self {
        let Lines { lines, comments, .. } = split_whole(text);
        let spans = lines.iter().map(|line| line.span).collect();
        let mut program = Program::default();
        let mut reader = Reader::new(&mut program);
        let (mut mentions, mut faulty) = (Vec::new(), Vec::new());
        for line in lines {
            let (text, span) = (line.text.clone(), line.span);
            let (was_in_header, count) = (reader.in_header, reader.program.lines.len());
            let rule = match reader.logical_line(line) {
                Ok(()) if reader.in_header => Rule::header_line,
                Ok(()) => Rule::line,
                Err(_) => {
                    let rest = stand_in(reader.program.lines.get_mut(count), span);
                    // A slip in the header does not end it.
                    reader.in_header = was_in_header && rest == span;
                    faulty.push((text.clone(), span, rest));
                    Rule::marks
                }
            };
            Finder { reader: &reader, found: &mut mentions }.line(rule, &text);
        }
        let marks = mentions.iter().filter(|mention| mention.usage == Usage::Mark);
        let labels = marks.map(|mark| mark.text.clone()).collect();
        for (text, span, rest) in faulty.iter().filter(|(text, ..)| !text.starts_with("use ")) {
            reader.line = *span;
            let start = (rest.start - span.start) as usize;
            let mut finder = Finder { reader: &reader, found: &mut mentions };
            finder.guess(text, start, &labels);
        }
        mentions.sort_by_key(|mention| mention.span.start);
        targets::resolve(&mut program);
        let stop = Formula::new(FormulaKind::Stop, Span { start: u32::MAX, end: u32::MAX });
        program.lines.push(Line { formulas: vec![stop], ..Line::default() });
        let faulty = faulty.into_iter().map(|(.., rest)| rest).collect();
        Self { program, mentions, lines: spans, faulty, comments }
    }
}

/// Takes a comment that is never closed to end with its line.
fn split_whole(text: &str) -> Lines {
    let (mut text, mut unclosed) = (text.to_owned(), Vec::new());
    loop {
        let mut errors = Vec::new();
        let mut lines = split(&text, Span::NONE, &mut errors);
        match errors.first().map(|error| error.span.start as usize) {
            Some(start) if text[start..].starts_with('[') && unclosed.len() < limits::ERRORS => {
                let comment = start..text[start..].find('\n').map_or(text.len(), |at| start + at);
                text.replace_range(comment.clone(), &" ".repeat(comment.len()));
                unclosed.push(comment);
            }
            _ => {
                lines.comments.extend(unclosed);
                return lines;
            }
        }
    }
}

/// Gives a faulty line its formula, and returns what lies past its labels.
fn stand_in(line: Option<&mut Line>, span: Span) -> Span {
    let Some(line) = line else { return span };
    let rest = Span { start: line.labels.last().map_or(span.start, |mark| mark.span.end), ..span };
    line.formulas = vec![Formula::new(FormulaKind::Print(Expr::new(ExprKind::Empty, rest)), rest)];
    rest
}
