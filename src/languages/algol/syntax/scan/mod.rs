//! Turns a text into tokens, and sets its comments aside.

mod comment;
mod literal;
mod number;
mod string;

use super::spelling::{Spelling, continues_name, is_space, name_at, starts_name};
use super::symbol::Symbol;
use super::token::{Gap, Kind, Token};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

#[derive(Default)]
pub struct Scanned {
    /// The last is [`Kind::EndOfText`].
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

type Scan<T> = Result<T, Diagnostic>;

struct Scanner<'a> {
    text: &'a str,
    span: Span,
    at: usize,
    spelling: Spelling,
    /// In Racket's dialect, `==` is equivalence.
    is_racket: bool,
    /// `;`, or `.,` in a text from a card punch that had none.
    semicolon: &'static str,
    open_squares: usize,
    /// What has been passed since the last token.
    gap: Gap,
    found: Scanned,
}

pub fn scan(text: &str, span: Span, spelling: Spelling) -> Scanned {
    let mut scanner = Scanner {
        text,
        span,
        at: 0,
        spelling,
        is_racket: false,
        semicolon: if text.contains(';') { ";" } else { ".," },
        open_squares: 0,
        gap: Gap::Line,
        found: Scanned::default(),
    };
    scanner.language_line();
    while scanner.skip_space() && scanner.found.errors.len() < limits::ERRORS {
        scanner.step();
    }
    scanner.push(Kind::EndOfText, scanner.at);
    scanner.found
}

impl<'a> Scanner<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Moves on to where only `rest` is left.
    fn leave(&mut self, rest: &str) {
        self.at = self.text.len() - rest.len();
    }

    fn eat(&mut self, expected: &str) -> bool {
        let is_there = self.rest().starts_with(expected);
        self.at += if is_there { expected.len() } else { 0 };
        is_there
    }

    fn next_char(&mut self) -> Option<char> {
        self.rest().chars().next().inspect(|c| self.at += c.len_utf8())
    }

    fn span_from(&self, start: usize) -> Span {
        self.span.part(start..self.at)
    }

    fn previous(&self) -> Option<&Kind> {
        self.found.tokens.last().map(|token| &token.kind)
    }

    /// Whether an actual parameter may start here.
    fn is_at_parameter(&self) -> bool {
        self.previous().is_some_and(|kind| kind.is(Symbol::Open) || kind.is(Symbol::Comma))
    }

    /// Returns whether any text is left.
    fn skip_space(&mut self) -> bool {
        let start = self.at;
        self.leave(self.rest().trim_start_matches(is_space));
        if self.text[start..self.at].contains('\n') {
            self.gap = self.gap.max(Gap::Line);
        }
        self.at < self.text.len()
    }

    fn push(&mut self, kind: Kind, start: usize) {
        let gap = std::mem::replace(&mut self.gap, Gap::Space);
        self.found.tokens.push(Token { kind, span: self.span_from(start), gap });
    }

    /// Takes a token or a comment.
    fn step(&mut self) {
        let start = self.at;
        let kind = self.token().unwrap_or_else(|error| {
            self.found.errors.push(error);
            Kind::Invalid
        });
        match kind {
            Kind::Symbol(Symbol::Comment) => return self.comment(start),
            Kind::Symbol(Symbol::End) => {
                self.push(kind, start);
                return self.end_comment();
            }
            Kind::Symbol(Symbol::OpenSquare) => self.open_squares += 1,
            Kind::Symbol(Symbol::CloseSquare) => {
                self.open_squares = self.open_squares.saturating_sub(1);
            }
            _ => {}
        }
        self.push(kind, start);
    }

    fn token(&mut self) -> Scan<Kind> {
        if let Some(symbol) = self.keyword() {
            return Ok(Kind::Symbol(symbol));
        }
        if self.eat(self.semicolon) {
            return Ok(Kind::Symbol(Symbol::Semicolon));
        }
        let readers = [Self::number, Self::literal, Self::unknown_keyword, Self::string];
        if let Some(read) = readers.into_iter().find_map(|reader| reader(self)) {
            return read;
        }
        if let Some((symbol, length)) = Symbol::sign_at(self.rest()) {
            self.at += length;
            return Ok(Kind::Symbol(match symbol {
                Symbol::Close if self.parameter_delimiter() => Symbol::Comma,
                Symbol::Same if self.is_racket => Symbol::Equivalent,
                _ => symbol,
            }));
        }
        if self.rest().starts_with(starts_name) {
            return Ok(self.name());
        }
        let start = self.at;
        let stray = self.next_char().unwrap_or_default();
        let shown =
            if stray == '\\' { stray.to_string() } else { stray.escape_debug().to_string() };
        let message = format!("`{shown}` is not a symbol of ALGOL");
        Err(Diagnostic::error(self.span_from(start), message))
    }

    /// Operators in apostrophes, such as `'/'`, are taken in any spelling.
    fn keyword(&mut self) -> Option<Symbol> {
        let rest = self.rest();
        let operator = || Spelling::APOSTROPHES.keyword_at(rest);
        let (symbol, length) = self.spelling.keyword_at(rest).or_else(operator)?;
        let is_string = rest.starts_with(string::QUOTES)
            && self.is_whole_parameter(length)
            && !matches!(symbol, Symbol::True | Symbol::False);
        (!is_string).then(|| {
            self.at += length;
            symbol
        })
    }

    fn is_whole_parameter(&self, length: usize) -> bool {
        self.is_at_parameter() && self.rest()[length..].trim_start().starts_with([',', ')'])
    }

    /// A word that is marked as a keyword, and is none.
    fn unknown_keyword(&mut self) -> Option<Scan<Kind>> {
        let may_be_string = self.is_at_parameter() && self.rest().starts_with(string::QUOTES);
        if may_be_string || matches!(self.spelling, Spelling::Plain(_)) {
            return None;
        }
        let (word, length) = self.spelling.word_at(self.rest())?;
        if word.is_empty() || !word.chars().all(char::is_alphabetic) {
            return None;
        }
        self.at += length;
        let span = self.span_from(self.at - length);
        let error = Diagnostic::error(span, format!("`{word}` is not a keyword"));
        Some(Err(match Symbol::nearest_keyword(&word) {
            Some(keyword) => error.with_help(format!("did you mean `{keyword}`?")),
            None => error,
        }))
    }

    fn name(&mut self) -> Kind {
        let rest = self.rest();
        let mut later = rest.char_indices().skip(1);
        let end = later.find(|&(at, c)| !continues_name(c) || self.interrupts_name(&rest[at..]));
        let word = &rest[..end.map_or(rest.len(), |(at, _)| at)];
        self.at += word.len();
        // `isin` stands for a sign, so it needs no marks.
        let is_plain = matches!(self.spelling, Spelling::Plain(_));
        Kind::Name(Symbol::contextual(word).filter(|&symbol| is_plain || symbol == Symbol::Occurs))
    }

    /// Whether a keyword or a sign starts `text`, in the middle of what would be a name.
    fn interrupts_name(&self, text: &str) -> bool {
        let keyword = || self.spelling.keyword_at(text);
        match self.spelling {
            Spelling::Plain(_) => false,
            // `max_step_size` is a name, even where `_step_` is a keyword.
            Spelling::Quoted(..) => {
                keyword().is_some_and(|(_, end)| !text[end..].starts_with(continues_name))
            }
            Spelling::Underlined => keyword().is_some(),
            Spelling::Underscored => keyword().is_some() || Symbol::sign_at(text).is_some(),
        }
    }

    /// After a `)`, takes `letters: (`, with which it stands for a comma.
    fn parameter_delimiter(&mut self) -> bool {
        let after =
            self.rest().trim_start_matches(|c: char| continues_name(c) || c.is_whitespace());
        let letters = &self.rest()[..self.rest().len() - after.len()];
        let colon = after.strip_prefix(':').or_else(|| after.strip_prefix(".."));
        let Some(rest) = colon.and_then(|rest| rest.trim_start().strip_prefix('(')) else {
            return false;
        };
        let mut words =
            letters.split_whitespace().map(|word| Symbol::marked(word.trim_matches('_')));
        // `[(n) div k : (n)]` is a pair of bounds, and `((n) div k : (n))` a length.
        let is_arithmetic = match words.next() {
            None => return false,
            Some(Some(Symbol::Quotient | Symbol::Remainder)) => words.next().is_some(),
            Some(first) => self.open_squares > 0 && first.is_some() && words.next().is_some(),
        };
        if !is_arithmetic {
            self.leave(rest);
        }
        !is_arithmetic
    }
}
