//! The source texts, with their lines numbered through, so that one number names a line on the page.

use std::cell::Cell;

use serde_json::{Value, json};

use super::listing::{MOST_ROWS, shortened};
use crate::base::diagnostics::{Diagnostic, Sources, Span};

pub struct Source<'a> {
    pub sources: &'a Sources,
    files: Vec<File>,
}

struct File {
    /// The lines of all files before it.
    lines_above: usize,
    /// Whether anything on the page points into it.
    is_shown: Cell<bool>,
}

impl<'a> Source<'a> {
    pub fn new(sources: &'a Sources) -> Self {
        let mut lines = 0;
        let files = sources.files().iter().map(|file| {
            let lines_above = lines;
            lines += file.text.split('\n').count();
            File { lines_above, is_shown: Cell::new(lines_above == 0) }
        });
        Self { sources, files: files.collect() }
    }

    /// The line on which a span starts.
    pub fn line(&self, span: Span) -> Option<usize> {
        let after = self.sources.files().partition_point(|file| file.span.start <= span.start);
        Some(self.line_of_file(after.checked_sub(1)?, self.sources.line(span)?))
    }

    /// The line that has a number in the file of this name.
    pub fn line_in(&self, name: &str, number: usize) -> Option<usize> {
        // An image keeps a name without its control characters and odd spaces.
        let letters = |name: &'_ str| name.replace(|c: char| !c.is_alphanumeric(), "");
        let files = self.sources.files();
        let index = files.iter().position(|file| file.name == name);
        let alike = || files.iter().position(|file| letters(&file.name) == letters(name));
        Some(self.line_of_file(index.or_else(alike)?, number))
    }

    fn line_of_file(&self, index: usize, number: usize) -> usize {
        self.files[index].is_shown.set(true);
        self.files[index].lines_above + number
    }

    /// A diagnostic as `--json` gives it, with the page's number for its line.
    pub fn message(&self, diagnostic: &Diagnostic) -> Value {
        let mut message = diagnostic.to_json(self.sources);
        message["at"] = json!(self.line(diagnostic.span));
        message
    }

    /// The program's own text, and each other one that has been pointed into.
    pub fn into_files(self) -> Value {
        let files = self.sources.files().iter().zip(self.files);
        let shown = files.filter(|(_, file)| file.is_shown.get()).map(|(text, file)| {
            let mut lines = text.text.lines();
            let kept: Vec<_> = lines.by_ref().take(MOST_ROWS).map(shortened).collect();
            let first = file.lines_above + 1;
            json!({ "name": text.name, "first": first, "lines": kept, "omitted": lines.count() })
        });
        shown.collect()
    }
}
