//! The texts of one job, laid end to end so that a position is a single number.

use std::ops::Range;

/// A stretch of text in [`Sources`], in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The position of something that no text gave rise to.
    pub const NONE: Self = Self { start: 0, end: 0 };

    /// The part of this span at `range`, counted from its start.
    pub fn part(self, range: Range<usize>) -> Self {
        Self { start: self.start + range.start as u32, end: self.start + range.end as u32 }
    }

    /// Whether another span lies within this one.
    pub fn holds(self, inner: Self) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }

    /// Whether any of some spans, which are in order and apart, lies within this one.
    pub fn holds_any(self, spans: &[Self]) -> bool {
        let next = spans.partition_point(|span| span.start < self.start);
        spans.get(next).is_some_and(|&span| self.holds(span))
    }

    /// From the start of this span to the end of a later one.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end.max(self.end) }
    }
}

/// One named text.
#[derive(Clone, Debug)]
pub struct SourceFile {
    pub name: String,
    pub text: String,
    /// Where the whole text lies.
    pub span: Span,
    line_starts: Vec<usize>,
}

impl SourceFile {
    /// The line that holds a byte, counted from 0.
    pub(super) fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    /// The bytes of a line, without its line end.
    pub(super) fn line_range(&self, line: usize) -> Range<usize> {
        let next = self.line_starts.get(line + 1);
        self.line_starts[line]..next.map_or(self.text.len(), |next| next - 1)
    }
}

/// A position as people count it, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location<'a> {
    pub file: &'a str,
    pub line: usize,
    /// In characters.
    pub column: usize,
    /// The whole line, without its line end.
    pub text: &'a str,
}

/// Every text that a job has read.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
}

impl Sources {
    /// Adds a text whose lines end in `\n`.
    pub fn add(&mut self, name: impl Into<String>, text: impl Into<String>) -> &SourceFile {
        let text: String = text.into();
        // The gap keeps the end of one text apart from the next, and every text from `Span::NONE`.
        let start = self.files.last().map_or(0, |file| file.span.end) + 1;
        let breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        self.files.push(SourceFile {
            name: name.into(),
            span: Span { start, end: start + text.len() as u32 },
            line_starts: std::iter::once(0).chain(breaks).collect(),
            text,
        });
        &self.files[self.files.len() - 1]
    }

    /// In the order in which they were added.
    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }

    /// The file in which a span starts, and the span's bytes there.
    pub(super) fn find(&self, span: Span) -> Option<(&SourceFile, Range<usize>)> {
        let after = self.files.partition_point(|f| f.span.start <= span.start);
        let file = &self.files[after.checked_sub(1)?];
        let within = |at: u32| file.text.floor_char_boundary((at - file.span.start) as usize);
        Some((file, within(span.start)..within(span.end.max(span.start))))
    }

    /// The text of a span.
    pub fn text(&self, span: Span) -> &str {
        self.find(span).map_or("", |(file, range)| &file.text[range])
    }

    /// The line, from 1, on which a span starts, if it lies in the first text: the program's own.
    pub fn own_line(&self, span: Span) -> Option<usize> {
        let (file, range) = self.find(span)?;
        (file.span == self.files[0].span).then(|| file.line_of(range.start) + 1)
    }

    /// The line on which a span starts. Unlike [`Self::locate`], it is as fast on a long line.
    pub fn line(&self, span: Span) -> Option<usize> {
        self.find(span).map(|(file, range)| file.line_of(range.start) + 1)
    }

    /// Where a span starts.
    pub fn locate(&self, span: Span) -> Option<Location<'_>> {
        let (file, range) = self.find(span)?;
        let line = file.line_of(range.start);
        let line_range = file.line_range(line);
        Some(Location {
            file: &file.name,
            line: line + 1,
            column: file.text[line_range.start..range.start].chars().count() + 1,
            text: &file.text[line_range],
        })
    }
}
