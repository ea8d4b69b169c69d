//! Indents the lines of a program. Only the space at the ends of lines changes.

use super::grammar::Reading;
use super::symbol::Symbol;
use super::token::Kind;
use crate::base::diagnostics::Span;

const INDENT: usize = 2;
/// The levels by which the continuation of a statement is set in.
const CONTINUATION: usize = 2;
const TAB: usize = 8;

/// A token or a comment, with the level that it has if it starts a line.
struct Piece {
    span: Span,
    level: usize,
    is_comment: bool,
}

pub fn indent(text: &str, span: Span, reading: &Reading) -> String {
    let mut page = Page::default();
    let mut done = 0;
    for piece in pieces(reading) {
        let [start, end] = [piece.span.start, piece.span.end].map(|at| (at - span.start) as usize);
        page.gap(&text[done..start], piece.level);
        if piece.is_comment {
            page.comment(&text[start..end]);
        } else {
            page.text.push_str(&text[start..end]);
        }
        done = end;
    }
    page.text + "\n"
}

fn pieces(reading: &Reading) -> Vec<Piece> {
    let mut outline = reading.outline.iter().peekable();
    let mut comments = reading.comments.iter().peekable();
    let mut pieces = Vec::new();
    let mut current = 0;
    for (index, token) in reading.tokens.iter().enumerate() {
        let is_last = matches!(token.kind, Kind::EndOfText);
        let mut level = if token.kind.is(Symbol::Semicolon) || is_last {
            current
        } else {
            current + CONTINUATION
        };
        while let Some(&(_, own)) = outline.next_if(|&&(at, _)| at == index) {
            (level, current) = (own, own);
        }
        // A comment goes with what follows it, but stays inside its block.
        let inner = level + usize::from(token.kind.is(Symbol::End));
        while let Some(&span) = comments.next_if(|comment| comment.start < token.span.start) {
            pieces.push(Piece { span, level: inner, is_comment: true });
        }
        if !is_last {
            pieces.push(Piece { span: token.span, level, is_comment: false });
        }
    }
    pieces
}

#[derive(Default)]
struct Page {
    text: String,
    /// The columns by which the current line has moved to the right.
    shift: isize,
}

impl Page {
    /// Writes the space before a piece.
    fn gap(&mut self, gap: &str, level: usize) {
        let (breaks, margin) = gap.rsplit_once('\n').unwrap_or(("", gap));
        if !self.text.is_empty() {
            if !gap.contains('\n') {
                return self.text.push_str(gap);
            }
            self.text.push_str(&"\n".repeat(breaks.matches('\n').count() + 1));
        }
        self.shift = (level * INDENT) as isize - width(margin) as isize;
        self.text.push_str(&" ".repeat(level * INDENT));
    }

    /// The later lines of a comment move with its first, which keeps their layout.
    fn comment(&mut self, comment: &str) {
        let mut lines = comment.split('\n');
        self.text.extend(lines.next());
        for line in lines {
            self.text.truncate(self.text.trim_end_matches([' ', '\t']).len());
            self.text.push('\n');
            let words = line.trim_start();
            let margin = width(&line[..line.len() - words.len()]);
            self.text.push_str(&" ".repeat(margin.saturating_add_signed(self.shift)));
            self.text.push_str(words);
        }
    }
}

fn width(margin: &str) -> usize {
    margin.chars().fold(0, |width, c| if c == '\t' { (width / TAB + 1) * TAB } else { width + 1 })
}
