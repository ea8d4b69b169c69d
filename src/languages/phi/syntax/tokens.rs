//! From text to words and signs.

use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::{limits, text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    /// The name of a file, in quotes.
    Quoted,
    Comment,
    Arrow,
    Through,
    Or,
    And,
    Xor,
    Not,
    Equals,
    Minus,
    AtLeast,
    AtMost,
    Open,
    Close,
    OpenList,
    CloseList,
    Comma,
    Semicolon,
    Colon,
    FullStop,
    /// A character that the language lacks.
    Stray,
}

/// A longer spelling stands before any that it begins with.
const SIGNS: &[(Kind, &[&str])] = &[
    (Kind::Arrow, &["→", "->", "⇒", "=>", "⟶"]),
    (Kind::Through, &["÷", "..", "+", "…"]),
    (Kind::Or, &["⊙", "|", "∨"]),
    (Kind::And, &["⊗", "&", "∧"]),
    (Kind::Xor, &["⊕", "^"]),
    (Kind::Not, &["¬", "~"]),
    (Kind::AtLeast, &[">=", "≥", ">"]),
    (Kind::AtMost, &["<=", "≤", "<"]),
    (Kind::Equals, &["="]),
    (Kind::Minus, &["-"]),
    (Kind::Open, &["("]),
    (Kind::Close, &[")"]),
    (Kind::OpenList, &["["]),
    (Kind::CloseList, &["]"]),
    (Kind::Comma, &[","]),
    (Kind::Semicolon, &[";"]),
    (Kind::Colon, &[":"]),
    (Kind::FullStop, &["."]),
];

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// For a word, its [`fold`].
    pub key: String,
    pub span: Span,
    /// The white space before it.
    pub gap: &'a str,
}

impl Token<'_> {
    pub fn starts_line(&self) -> bool {
        self.gap.contains('\n')
    }

    pub fn is_number(&self) -> bool {
        self.text.bytes().all(|byte| byte.is_ascii_digit())
    }

    /// What joins it to the word before it in a name.
    pub fn joint(&self) -> char {
        if self.gap == "_" { '_' } else { ' ' }
    }
}

/// What a name is known by: capitals, with Cyrillic letters for the Latin ones that look the same.
pub fn fold(name: &str) -> String {
    let alike = |letter| match letter {
        'A' => 'А',
        'B' => 'В',
        'C' => 'С',
        'E' | 'Ё' => 'Е',
        'H' => 'Н',
        'I' => 'І',
        'K' => 'К',
        'M' => 'М',
        'O' => 'О',
        'P' => 'Р',
        'T' => 'Т',
        'X' => 'Х',
        'Y' => 'У',
        '_' => ' ',
        other => other,
    };
    name.chars().flat_map(char::to_uppercase).map(alike).collect()
}

/// Splits a text that lies at `span`. The paper's sign for a space is `_`.
pub fn split(text: &str, span: Span) -> Result<Vec<Token<'_>>, Diagnostic> {
    let mut tokens = Vec::new();
    let mut at = 0;
    loop {
        let rest = text[at..].trim_start_matches(|c: char| c.is_whitespace() || c == '_');
        let start = text.len() - rest.len();
        let Some((kind, length)) = first(rest) else { return Ok(tokens) };
        let (gap, text, span) =
            (&text[at..start], &rest[..length], span.part(start..start + length));
        if tokens.len() == limits::HEADER_LINE {
            let message = format!("there are more than {} words and signs", limits::HEADER_LINE);
            return Err(Diagnostic::error(span, message));
        }
        // `X(0-3)` and `X(0:3)` can only be ranges.
        let is_in_range = matches!(tokens[..], [.., Token { kind: Kind::Open, .. }, _]);
        let kind = match kind {
            Kind::Minus | Kind::Colon if is_in_range => Kind::Through,
            other => other,
        };
        let key = if kind == Kind::Word { fold(text) } else { String::new() };
        tokens.push(Token { kind, text, key, span, gap });
        at = start + length;
    }
}

pub fn without_comments(mut tokens: Vec<Token>) -> Vec<Token> {
    tokens.retain(|token| token.kind != Kind::Comment);
    tokens
}

/// The kind and the length of the token that a text starts with.
fn first(text: &str) -> Option<(Kind, usize)> {
    let character = text.chars().next()?;
    if character.is_alphanumeric() {
        return Some((Kind::Word, word_length(text)));
    }
    if text.starts_with("//") || character == '#' {
        return Some((Kind::Comment, text.lines().next()?.trim_end().len()));
    }
    if character == '"'
        && let Some(end) =
            text[1..].find(['"', '\n']).filter(|end| text[1 + end..].starts_with('"'))
    {
        return Some((Kind::Quoted, end + 2));
    }
    let sign = SIGNS.iter().find_map(|(kind, spellings)| {
        Some((*kind, spellings.iter().find(|sign| text.starts_with(**sign))?.len()))
    });
    let other = if text::MINUSES.contains(&character) { Kind::Minus } else { Kind::Stray };
    Some(sign.unwrap_or((other, character.len_utf8())))
}

/// `2.X`, the second algorithm's own X, is one word.
fn word_length(text: &str) -> usize {
    let plain = |text: &str| text.find(|c: char| !c.is_alphanumeric()).unwrap_or(text.len());
    let (word, rest) = text.split_at(plain(text));
    match rest.strip_prefix('.').map(plain) {
        Some(more @ 1..) if word.bytes().all(|byte| byte.is_ascii_digit()) => word.len() + 1 + more,
        _ => word.len(),
    }
}
