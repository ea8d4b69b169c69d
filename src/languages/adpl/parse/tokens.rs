//! Cuts a line into tokens.

use crate::base::diagnostics::Span;

/// Longer ones come before those that they start with.
const SYMBOLS: [&str; 32] = [
    "<+>", "<=>", "==", "/=", ">=", "<=", "->", "=>", "m`", "...", "(", ")", "{", "}", "[", "]",
    "|", ";", ",", "+", "-", "*", "/", "%", ">", "<", "'", "`", "&", "!", "=", "@",
];

const KEYWORDS: [&str; 18] = [
    "P",
    "L",
    "R",
    "Pg",
    "Nil",
    "Ret",
    "Cj",
    "not",
    "and",
    "or",
    "print",
    "printList",
    "printRefs",
    "alloc",
    "mulalloc",
    "ptr",
    "int",
    "id",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Name,
    Keyword,
    Number,
    Symbol,
    Unknown,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub class: Class,
    pub text: &'a str,
    pub span: Span,
}

/// The tokens of a line that lies at `span`. The last one is [`Class::End`].
pub fn split(line: &str, span: Span) -> Vec<Token<'_>> {
    let code = line.split_once("//").map_or(line, |(code, _)| code).trim_end();
    let mut tokens = Vec::new();
    let mut rest = code;
    loop {
        rest = rest.trim_start();
        let (class, length) = first(rest);
        let start = code.len() - rest.len();
        tokens.push(Token { class, text: &rest[..length], span: span.part(start..start + length) });
        if class == Class::End {
            return tokens;
        }
        rest = &rest[length..];
    }
}

/// The class and the length of the token that a text starts with.
fn first(text: &str) -> (Class, usize) {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    if let Some(symbol) = SYMBOLS.iter().find(|symbol| text.starts_with(**symbol)) {
        return (Class::Symbol, symbol.len());
    }
    match text.chars().next() {
        None => (Class::End, 0),
        Some('0'..='9') => {
            let whole = digits(text);
            let fraction = text[whole..].strip_prefix('.').map_or(0, digits);
            (Class::Number, if fraction == 0 { whole } else { whole + 1 + fraction })
        }
        Some('a'..='z' | 'A'..='Z') => {
            let length =
                text.bytes().take_while(|&b| b.is_ascii_alphanumeric() || b == b'_').count();
            (if KEYWORDS.contains(&&text[..length]) { Class::Keyword } else { Class::Name }, length)
        }
        Some(other) => (Class::Unknown, other.len_utf8()),
    }
}
