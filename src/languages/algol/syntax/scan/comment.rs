//! The text that does not count: Racket's first line, and both kinds of comment.

use super::{Gap, Kind, Scanner, Spelling, Symbol, name_at};
use crate::base::diagnostics::Diagnostic;
use std::ops::Range;

impl Scanner<'_> {
    pub(super) fn language_line(&mut self) {
        self.skip_space();
        let line = self.rest().lines().next().unwrap_or_default();
        if line.split_whitespace().eq(["#lang", "algol60"]) {
            self.is_racket = true;
            self.set_aside(self.at, self.at + line.len());
        }
    }

    /// Takes the rest of a comment whose keyword lies at `start`.
    pub(super) fn comment(&mut self, start: usize) {
        if let Some(length) = self.rest().find(self.semicolon) {
            self.gap = Gap::Comment;
            return self.set_aside(start, self.at + length + self.semicolon.len());
        }
        let error = Diagnostic::error(self.span_from(start), "this comment is never closed");
        self.found.errors.push(error.with_help("end it with `;`"));
        self.leave("");
        self.push(Kind::Invalid, start);
    }

    /// Takes what follows an `end`, up to the next `end`, `else` or `;`.
    pub(super) fn end_comment(&mut self) {
        let after_end = self.at;
        self.skip_space();
        let start = self.at;
        while !self.rest().is_empty() && !self.rest().starts_with(self.semicolon) {
            let keyword = self.spelling.keyword_at(self.rest());
            let name = match self.spelling {
                Spelling::Plain(_) => name_at(self.rest()),
                _ => "",
            };
            match keyword {
                Some((Symbol::End | Symbol::Else, _)) => break,
                _ if name.is_empty() => _ = self.next_char(),
                _ => self.at += name.len(),
            }
        }
        let length = self.text[start..self.at].trim_end().len();
        if length > 0 {
            self.check_end_comment(after_end, start..start + length);
            self.set_aside(start, start + length);
        }
    }

    /// Where the `;` after an `end` is forgotten, the next statement silently becomes a comment.
    fn check_end_comment(&mut self, after_end: usize, comment: Range<usize>) {
        let words = &self.text[comment.clone()];
        let is_declared = matches!(self.spelling.keyword_at(words), Some((Symbol::Comment, _)));
        let looks_like_code = words.contains(":=")
            || words.contains(['≔', '←'])
            || self.text[after_end..comment.end].contains('\n');
        if looks_like_code && !is_declared && !self.rest().is_empty() {
            let message = "this is only a comment, since it follows `end`";
            let warning = Diagnostic::warning(self.span.part(comment), message);
            self.found
                .warnings
                .push(warning.with_help("if it should run, put `;` after the `end`"));
        }
    }

    fn set_aside(&mut self, start: usize, end: usize) {
        self.at = end;
        self.found.comments.push(self.span_from(start));
    }
}
