//! Builds the tree by recursive descent. After an error, it goes on at the next `;` or `end`.

mod block;
mod declaration;
mod expression;
mod names;
mod statement;

use super::scan::Scanned;
use super::symbol::Symbol;
use super::token::{Gap, Kind, Token};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::languages::algol::tree::Statement;
use rustc_hash::FxHashSet;

/// A program, with what its tree leaves out.
pub struct Reading {
    pub program: Statement,
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
    pub warnings: Vec<Diagnostic>,
    /// In order, the tokens that start a statement, a declaration or a clause, by their index.
    /// Each has the number of levels by which it would be indented at the start of a line.
    pub outline: Vec<(usize, usize)>,
}

/// An error that is already among [`Parser::errors`].
struct Reported;

type Parsed<T> = Result<T, Reported>;

struct Parser<'a> {
    text: &'a str,
    span: Span,
    tokens: Vec<Token>,
    at: usize,
    errors: Vec<Diagnostic>,
    /// Set once the rest of the text has been skipped, so that nothing more is reported.
    has_given_up: bool,
    /// Whether the last tokens are lost in text that the scanner could not read.
    is_cut_short: bool,
    /// Whether `&` and `|` are the joins.
    uses_words: bool,
    /// The keywords that end the operand of the `shift` or `send` that is being read.
    awaited: &'static [Symbol],
    /// The identifiers read so far.
    known: FxHashSet<String>,
    nesting: usize,
    /// In the expression that is being read.
    operations: usize,
    /// How many `else if` lead to the statement that is being read.
    alternatives: usize,
    /// The `begin` and `end` of each block that has been closed.
    blocks: Vec<(Span, Span)>,
    outline: Vec<(usize, usize)>,
}

pub fn read(text: &str, span: Span, scanned: Scanned) -> Result<Reading, Vec<Diagnostic>> {
    let Scanned { tokens, comments, errors: mut unreadable, warnings } = scanned;
    let is_cut_short = unreadable.len() >= limits::ERRORS
        || matches!(tokens[..], [.., Token { kind: Kind::Invalid, .. }, _]);
    let mut parser = Parser {
        text,
        span,
        tokens,
        at: 0,
        errors: Vec::new(),
        has_given_up: false,
        is_cut_short,
        uses_words: false,
        awaited: &[],
        known: FxHashSet::default(),
        nesting: 0,
        operations: 0,
        alternatives: 0,
        blocks: Vec::new(),
        outline: Vec::new(),
    };
    parser.uses_words = parser.mentions_words();
    let program = parser.program();
    let Parser { tokens, mut errors, outline, .. } = parser;
    errors.append(&mut unreadable);
    errors.sort_by_key(|error| error.span.start);
    errors.truncate(limits::ERRORS);
    match program {
        Ok(program) if errors.is_empty() => {
            Ok(Reading { program, tokens, comments, warnings, outline })
        }
        _ => Err(errors),
    }
}

impl<'a> Parser<'a> {
    fn token(&self, index: usize) -> &Token {
        &self.tokens[index.min(self.tokens.len() - 1)]
    }

    fn kind(&self, index: usize) -> &Kind {
        &self.token(index).kind
    }

    fn peek(&self) -> &Kind {
        self.kind(self.at)
    }

    fn here(&self) -> Span {
        self.token(self.at).span
    }

    fn previous(&self) -> &Token {
        self.token(self.at.saturating_sub(1))
    }

    /// From `start` to the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.previous().span)
    }

    fn text_of(&self, span: Span) -> &'a str {
        &self.text[(span.start - self.span.start) as usize..(span.end - self.span.start) as usize]
    }

    fn is_at_end(&self) -> bool {
        matches!(self.peek(), Kind::EndOfText)
    }

    fn advance(&mut self) -> Span {
        let span = self.here();
        self.at += usize::from(!self.is_at_end());
        span
    }

    fn sees(&self, symbol: Symbol) -> bool {
        self.peek().is(symbol)
    }

    /// Takes a symbol, or a name that is spelled like it.
    fn eat(&mut self, symbol: Symbol) -> bool {
        let is_there = self.peek().may_be(symbol);
        self.at += usize::from(is_there);
        is_there
    }

    fn expect(&mut self, symbol: Symbol) -> Parsed<()> {
        if self.eat(symbol) {
            return Ok(());
        }
        let error = self.expected(&format!("`{}`", symbol.name()));
        self.refuse(error)
    }

    /// Takes the bracket that matches the one at `opening`.
    fn close(&mut self, bracket: Symbol, opening: Span) -> Parsed<()> {
        if self.eat(bracket) {
            return Ok(());
        }
        let error = self.expected(&format!("`{}`", bracket.name()));
        self.refuse(error.with_related(opening, "to close this"))
    }

    /// item {"," item}
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(Symbol::Comma) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Notes the indentation that suits the next token.
    fn align(&mut self, level: usize) {
        self.outline.push((self.at, level));
    }

    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting == limits::NESTING {
            let message = format!("this nests more than {} levels deep", limits::NESTING);
            return Err(self.give_up(Diagnostic::error(self.here(), message)));
        }
        self.nesting += 1;
        let parsed = inner(self);
        self.nesting -= 1;
        parsed
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let written = self.text_of(self.here());
        let found = match self.peek() {
            Kind::EndOfText => "the end of the text".to_owned(),
            Kind::String(_) => "a string".to_owned(),
            Kind::Literal(_) => "a word".to_owned(),
            _ => format!("`{}`", written.split_whitespace().collect::<Vec<_>>().join(" ")),
        };
        let span = if self.is_at_end() { self.previous().span } else { self.here() };
        Diagnostic::error(span, format!("expected {what}, found {found}"))
    }

    /// Reports an error about the next token, unless the scanner's complaint explains it.
    fn refuse<T>(&mut self, error: Diagnostic) -> Parsed<T> {
        if !matches!(self.peek(), Kind::Invalid) && !matches!(self.previous().kind, Kind::Invalid) {
            self.report(error);
        }
        Err(Reported)
    }

    fn report(&mut self, error: Diagnostic) -> Reported {
        if !self.has_given_up {
            self.errors.push(error);
        }
        if self.errors.len() >= limits::ERRORS {
            self.skip_all();
        }
        Reported
    }

    fn give_up(&mut self, error: Diagnostic) -> Reported {
        self.report(error);
        self.skip_all();
        Reported
    }

    fn skip_all(&mut self) {
        self.has_given_up = true;
        self.at = self.tokens.len() - 1;
    }

    /// Takes a `;`. That of a comment will do: `x := 1 comment one; y := 2`.
    fn eat_semicolon(&mut self) -> bool {
        self.eat(Symbol::Semicolon) || self.token(self.at).gap == Gap::Comment
    }

    /// Skips to the next `;` or `end`. Blocks on the way are read for their own errors.
    fn recover(&mut self) {
        while !(self.sees(Symbol::Semicolon) || self.sees(Symbol::End) || self.is_at_end()) {
            if self.sees(Symbol::Begin) {
                _ = self.statement(0);
            } else {
                self.advance();
            }
        }
    }
}
