//! A recursive-descent parser that takes a line at a time, and so reports each faulty line.

mod expression;
mod statement;
mod tokens;

use self::tokens::{Class, Token};
use super::tree::{Line, Located, Word};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

type Parsed<T> = Result<T, Diagnostic>;

/// The lines that hold a label or a statement.
pub fn lines<'a>(text: &'a str, span: Span, errors: &mut Vec<Diagnostic>) -> Vec<Line<'a>> {
    let mut lines = Vec::new();
    let mut start = 0;
    for line in text.split('\n') {
        let span = span.part(start..start + line.len());
        start += line.len() + 1;
        let mut parser = Parser { tokens: tokens::split(line, span), at: 0, depth: 0, signs: 0 };
        match parser.line(span) {
            Ok(line) if line.labels.is_empty() && line.statements.is_empty() => {}
            Ok(line) => lines.push(line),
            Err(error) => errors.push(error),
        }
        if errors.len() >= limits::ERRORS {
            break;
        }
    }
    lines
}

struct Parser<'a> {
    tokens: Vec<Token<'a>>,
    at: usize,
    depth: usize,
    /// The binary operations so far on the line, which bound the depth of its trees.
    signs: usize,
}

impl<'a> Parser<'a> {
    fn line(&mut self, span: Span) -> Parsed<Line<'a>> {
        let mut labels = Vec::new();
        while self.take("@") {
            // After `@` a keyword is a label like any other, though no jump can name it.
            if !matches!(self.peek().class, Class::Name | Class::Keyword) {
                return Err(self.unexpected("a label"));
            }
            labels.push(self.word());
            self.expect("...")?;
        }
        let statements = self.statements()?;
        match self.peek().class {
            Class::End => Ok(Line { labels, statements, span }),
            _ if statements.is_empty() => Err(self.unexpected("a formula")),
            _ => Err(self.unexpected("`;` or the end of the line")),
        }
    }

    fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    fn ahead(&self, distance: usize) -> Token<'a> {
        self.tokens[(self.at + distance).min(self.tokens.len() - 1)]
    }

    /// Takes the next token, whatever it is.
    fn word(&mut self) -> Word<'a> {
        let Token { text, span, .. } = self.peek();
        self.at += 1;
        Located { it: text, span }
    }

    fn take(&mut self, text: &str) -> bool {
        let found = self.peek().text == text;
        self.at += usize::from(found);
        found
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.take(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    fn label(&mut self) -> Parsed<Word<'a>> {
        match self.peek().class {
            Class::Name => Ok(self.word()),
            _ => Err(self.unexpected("a label")),
        }
    }

    /// `it`, placed from `start` to the last token taken.
    fn since<T>(&self, start: Span, it: T) -> Located<T> {
        Located { it, span: start.to(self.tokens[self.at - 1].span) }
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == limits::NESTING {
            let message = format!("this line nests more than {} levels deep", limits::NESTING);
            return Err(Diagnostic::error(self.peek().span, message));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let Token { class, text, span } = self.peek();
        let message = match class {
            Class::End => "the line ends too early".to_owned(),
            _ if text.starts_with(char::is_control) => {
                format!("unexpected character {}", text.escape_unicode())
            }
            _ => format!("unexpected `{}`", text.chars().take(40).collect::<String>()),
        };
        let mut error = Diagnostic::error(span, message).with_note(format!("expected {wanted}"));
        let help = match (text, wanted) {
            ("...", _) => Some("a label starts with `@`: `@again ...`"),
            ("=", "`}`") => Some("equality is written `==`"),
            ("!", "`}`") => Some("inequality is written `/=`"),
            (_, "`|`") => Some("a predicate needs its `|` even if nothing follows"),
            _ => None,
        };
        error.help = help.map(str::to_owned);
        error
    }
}
