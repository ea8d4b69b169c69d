//! Diagnostics as text, through codespan-reporting.

use std::ops::Range;

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::{self, termcolor::Buffer};

use super::sources::SourceFile;
use super::{Diagnostic, Severity, Sources, Span};

/// A line longer than this many bytes is shown only around the place in question.
const LONGEST_LINE: usize = 240;

impl Diagnostic {
    /// The message with its source lines, as a terminal shows it.
    pub fn render(&self, sources: &Sources, colored: bool) -> String {
        let mut excerpts = Excerpts::default();
        let primary = excerpts.label(sources, self.span, codespan::LabelStyle::Primary);
        let related = self.related.iter().filter_map(|(span, reason)| {
            let label = excerpts.label(sources, *span, codespan::LabelStyle::Secondary)?;
            Some(label.with_message(reason))
        });
        let labels = primary.into_iter().chain(related).collect();
        let help = self.help.iter().map(|help| format!("help: {help}"));
        let severity = match self.severity {
            Severity::Error => codespan::Severity::Error,
            Severity::Warning => codespan::Severity::Warning,
            Severity::Remark => codespan::Severity::Note,
        };
        let report = codespan::Diagnostic::new(severity)
            .with_message(&self.message)
            .with_labels(labels)
            .with_notes(self.notes.iter().cloned().chain(help).collect());

        let mut buffer = if colored { Buffer::ansi() } else { Buffer::no_color() };
        let config = term::Config::default();
        match term::emit_to_write_style(&mut buffer, &config, &excerpts, &report) {
            Ok(()) => visible(&String::from_utf8_lossy(buffer.as_slice()), colored),
            Err(_) => format!("error: {}\n", self.message),
        }
    }
}

/// Keeps control characters in a source from acting on the terminal.
fn visible(text: &str, colored: bool) -> String {
    let allowed = |c: char| matches!(c, '\n' | '\t') || (colored && c == '\x1b');
    let replace = |c: char| if c.is_control() && !allowed(c) { '\u{fffd}' } else { c };
    text.chars().map(replace).collect()
}

/// The files that one diagnostic shows, each with the places that it points at.
#[derive(Default)]
struct Excerpts<'a> {
    files: Vec<(&'a SourceFile, Vec<usize>)>,
}

impl<'a> Excerpts<'a> {
    fn label(
        &mut self,
        sources: &'a Sources,
        span: Span,
        style: codespan::LabelStyle,
    ) -> Option<codespan::Label<usize>> {
        let (file, mut range) = sources.find(span)?;
        let same_window = |(known, places): &(&SourceFile, Vec<usize>)| {
            let apart = |&place: &usize| {
                file.line_of(place) == file.line_of(range.start)
                    && !window(file, place).contains(&range.start)
            };
            known.span == file.span && !places.iter().any(apart)
        };
        let id = self.files.iter().position(same_window).unwrap_or_else(|| {
            self.files.push((file, Vec::new()));
            self.files.len() - 1
        });
        self.files[id].1.push(range.start);
        let shown = self.line_range(id, file.line_of(range.start)).ok()?;
        range.end = range.end.min(shown.end).max(range.start);
        Some(codespan::Label::new(style, id, range))
    }
}

/// The part of a line that is shown for a place in it.
fn window(file: &SourceFile, place: usize) -> Range<usize> {
    let line = file.line_range(file.line_of(place));
    if line.len() <= LONGEST_LINE {
        return line;
    }
    let start = place.saturating_sub(LONGEST_LINE / 3).max(line.start);
    let end = (start + LONGEST_LINE / 2).min(line.end);
    file.text.floor_char_boundary(start)..file.text.floor_char_boundary(end)
}

impl<'a> Files<'a> for Excerpts<'_> {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.files[id].0.name)
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.files[id].0.text)
    }

    fn line_index(&'a self, id: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.files[id].0.line_of(offset))
    }

    fn line_range(&'a self, id: usize, line: usize) -> Result<Range<usize>, Error> {
        let (file, places) = &self.files[id];
        if line > file.line_of(file.text.len()) {
            return Err(Error::LineTooLarge { given: line, max: line - 1 });
        }
        let place = places.iter().find(|&&place| file.line_of(place) == line);
        Ok(window(file, place.copied().unwrap_or(file.line_range(line).start)))
    }

    fn column_number(&'a self, id: usize, line: usize, offset: usize) -> Result<usize, Error> {
        let file = self.files[id].0;
        Ok(file.text[file.line_range(line).start..offset].chars().count() + 1)
    }
}
