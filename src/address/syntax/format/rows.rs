//! Lays tokens and comments out in rows, with the line breaks and blank lines of the source.

use std::ops::Range;

use super::tokens::{Kind, Manner, Token, Tokenizer, spelling_of};
use crate::address::program::{Bounds, Program, Style};
use crate::address::syntax::Spelling;
use crate::address::syntax::read::{Lines, Rule, parse_line, split, starts_header};
use crate::base::diagnostics::{Diagnostic, Span};

/// A line of the result.
#[derive(Default)]
pub struct Row {
    pub below_blank: bool,
    /// Whether it goes on with the line above.
    pub continues: bool,
    pub pieces: Vec<Piece>,
}

/// A token in its place.
pub struct Piece {
    pub kind: Kind,
    pub text: String,
    pub after_space: bool,
}

impl Row {
    pub fn text(&self) -> String {
        let mut text = String::from(if self.below_blank { "\n" } else { "" });
        text.push_str(if self.continues { "    " } else { "" });
        for (index, piece) in self.pieces.iter().enumerate() {
            let is_remark = piece.kind == Kind::Comment && index + 1 == self.pieces.len();
            let space = match index {
                0 => "",
                _ if is_remark => "  ",
                _ if piece.after_space => " ",
                _ => "",
            };
            text.extend([space, &piece.text]);
        }
        text + "\n"
    }
}

/// The spelling of most of the arrows and keywords that a text starts with.
pub fn usual_spelling(text: &str, span: Span) -> Spelling {
    const SAMPLE: usize = 1000;
    let Lines { lines, .. } = split(text, span, &mut Vec::new());
    let trees = lines.iter().filter_map(|line| parse_line(Rule::line, &line.text, line.span).ok());
    let spellings =
        trees.flatten().flat_map(|node| node.descendants()).filter_map(|node| spelling_of(&node));
    let (ascii, book): (Vec<_>, Vec<_>) =
        spellings.take(SAMPLE).partition(|&s| s == Spelling::Ascii);
    if ascii.len() > book.len() { Spelling::Ascii } else { Spelling::Book }
}

/// The rows of a text that reads as `program`.
pub fn of(
    text: &str,
    span: Span,
    program: &Program,
    spelling: Spelling,
) -> Result<Vec<Row>, Diagnostic> {
    let is_free = program.header.style() == Style::Free;
    let indexed = program.header.arrays().filter(|a| matches!(a.bounds, Bounds::Indexed { .. }));
    let manner = Manner {
        spelling,
        raises_exponents: is_free && spelling == Spelling::Book,
        indexed: indexed.map(|array| &program.names[array.name]).collect(),
    };
    let Lines { lines, comments, .. } = split(text, span, &mut Vec::new());
    let mut comments = comments.into_iter().map(|bytes| comment(text, bytes, spelling)).peekable();
    let mut page = Page { text, at: 0, rows: Vec::new() };
    let mut in_header = true;
    for line in &lines {
        in_header = in_header && starts_header(&line.text);
        let rule = if in_header { Rule::header_line } else { Rule::line };
        let start = (line.span.start - span.start) as usize;
        let tree = parse_line(rule, &line.text, line.span)?;
        while let Some(comment) = comments.next_if(|comment| comment.source.start < start) {
            page.add(&comment, false);
        }
        let mut tokens = Vec::new();
        for token in Tokenizer::line(&line.text, start, tree, &manner) {
            while let Some(inner) = comments.next_if(|next| next.source.start < token.source.start)
            {
                tokens.push(inner);
            }
            tokens.push(token);
        }
        page.add_line(&tokens);
    }
    comments.for_each(|comment| page.add(&comment, false));
    Ok(page.rows)
}

fn comment(text: &str, source: Range<usize>, spelling: Spelling) -> Token<'_> {
    let written = text[source.clone()].trim_end();
    let text = match written.strip_prefix("//").map(str::trim) {
        // A stray bracket would end a bracketed comment early, or never.
        Some(words) if spelling == Spelling::Book && !words.contains(['[', ']']) => {
            format!("[{words}]").into()
        }
        _ => written.into(),
    };
    Token { kind: Kind::Comment, text, source, after_space: true }
}

struct Page<'a> {
    text: &'a str,
    /// How much of the text has been laid out.
    at: usize,
    rows: Vec<Row>,
}

impl Page<'_> {
    fn add_line(&mut self, tokens: &[Token]) {
        let Some((first, others)) = tokens.split_first() else { return };
        // A full stop may have ended a line in the middle of a row.
        let is_taken = |row: &Row| row.pieces.iter().any(|piece| piece.kind != Kind::Comment);
        if self.breaks_before(first) == 0 && self.rows.last().is_some_and(is_taken) {
            self.rows.push(Row::default());
        }
        self.add(first, false);
        let first_row = self.rows.len() - 1;
        others.iter().for_each(|token| self.add(token, true));
        if self.rows.len() > first_row + 1 && !reads_as_one_line(&self.rows[first_row..]) {
            self.join(first_row);
        }
    }

    fn breaks_before(&self, token: &Token) -> usize {
        self.text.get(self.at..token.source.start).map_or(0, |gap| gap.matches('\n').count())
    }

    fn add(&mut self, token: &Token, continues: bool) {
        let breaks = self.breaks_before(token);
        if breaks > 0 || self.rows.is_empty() {
            let below_blank = breaks > 1 && !continues && !self.rows.is_empty();
            self.rows.push(Row { below_blank, continues, pieces: Vec::new() });
        }
        let last = self.rows.len() - 1;
        let pieces = &mut self.rows[last].pieces;
        let follows_comment = pieces.last().is_some_and(|piece| piece.kind == Kind::Comment);
        let after_space = token.after_space || follows_comment;
        pieces.push(Piece { kind: token.kind, text: token.text.to_string(), after_space });
        self.at = self.at.max(token.source.end);
    }

    /// Makes one row of those from `first` on, with their comments above it.
    fn join(&mut self, first: usize) {
        let below_blank = self.rows[first].below_blank;
        let pieces = self.rows.drain(first..).flat_map(|row| row.pieces);
        let (comments, code): (Vec<_>, _) = pieces.partition(|piece| piece.kind == Kind::Comment);
        let rows = comments.into_iter().map(|comment| vec![comment]).chain([code]);
        self.rows.extend(rows.map(|pieces| Row { pieces, ..Row::default() }));
        self.rows[first].below_blank = below_blank;
    }
}

/// A sign that carries a line over may not do so once respelled, or may be taken for a repeat.
fn reads_as_one_line(rows: &[Row]) -> bool {
    let text: String = rows.iter().map(Row::text).collect();
    let Lines { lines, .. } = split(&text, Span::NONE, &mut Vec::new());
    let code = rows.iter().flat_map(|row| &row.pieces).filter(|piece| piece.kind != Kind::Comment);
    let is_ink = |character: &char| *character != ' ';
    let meant = code.flat_map(|piece| piece.text.chars()).filter(is_ink);
    matches!(&lines[..], [only] if only.text.chars().filter(is_ink).eq(meant))
}
