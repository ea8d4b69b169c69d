//! Strings, in quotes that nest as the Report's do, or in straight quotes as in C.

use super::{Kind, Scan, Scanner, Spelling};
use crate::base::diagnostics::Diagnostic;

/// The marks that may open a keyword as well as a string.
pub(super) const QUOTES: [char; 5] = ['\'', '"', '‘', '“', '`'];

const NESTING_QUOTES: [(&str, &str); 9] = [
    ("'('", "')'"),
    ("\"(\"", "\")\""),
    ("‘(’", "‘)’"),
    ("`", "'"),
    ("‘", "’"),
    ("«", "»"),
    ("“", "”"),
    ("⌜", "⌝"),
    ("|<", "|>"),
];

impl Scanner<'_> {
    pub(super) fn string(&mut self) -> Option<Scan<Kind>> {
        let string = match NESTING_QUOTES.into_iter().find(|(open, _)| self.opens_string(open)) {
            Some((open, close)) => self.nesting_string(open, close),
            None => {
                let quote = self.rest().chars().next().filter(|c| matches!(c, '"' | '\''))?;
                self.straight_string(quote)
            }
        };
        Some(string.map(Kind::String))
    }

    /// `"("` opens a string where keywords are in such quotes, and elsewhere is a string itself.
    fn opens_string(&self, open: &str) -> bool {
        self.rest().starts_with(open)
            && match self.spelling {
                _ if open == "|<" => self.is_at_parameter(),
                _ if !open.contains('(') => true,
                Spelling::Quoted(quote, _) if open.starts_with(quote) => true,
                _ => open == "'('" && !self.is_whole_parameter(open.len()),
            }
    }

    fn nesting_string(&mut self, open: &str, close: &str) -> Scan<String> {
        let start = self.at;
        self.eat(open);
        let mut depth = 1;
        loop {
            let end = self.at;
            if (depth > 1 || !self.is_at_apostrophe()) && self.eat(close) {
                depth -= 1;
                if depth == 0 {
                    // The Report has no backslash, and programs that have one mean this by it.
                    return Ok(self.text[start + open.len()..end].replace("\\n", "\n"));
                }
            } else if self.eat(open) {
                depth += 1;
            } else if self.next_char().is_none() {
                return Err(self.unclosed_string(start, open, close));
            }
        }
    }

    /// The mark in `it’s` closes no string.
    fn is_at_apostrophe(&self) -> bool {
        let after = self.rest().strip_prefix(['\'', '’']);
        after.is_some_and(|after| after.starts_with(char::is_alphabetic))
            && self.text[..self.at].ends_with(char::is_alphabetic)
    }

    fn straight_string(&mut self, quote: char) -> Scan<String> {
        let start = self.at;
        self.next_char();
        let mut string = String::new();
        let mut line_end = None;
        while let Some(c) = self.next_char() {
            match c {
                '\\' => self.escape(&mut string),
                // A quote on a later line is more likely to open another string, unless it ends a
                // parameter.
                _ if c == quote => match line_end {
                    Some(_) if !self.rest().trim_start().starts_with([',', ')']) => break,
                    _ => return Ok(string),
                },
                _ => string.push(c),
            }
            if c == '\n' {
                line_end.get_or_insert(self.at - 1);
            }
        }
        self.at = line_end.unwrap_or(self.at);
        let quote = &self.text[start..=start];
        Err(self.unclosed_string(start, quote, quote))
    }

    /// Takes what follows a backslash. One that starts no escape stands for itself.
    fn escape(&mut self, string: &mut String) {
        let rest = self.rest();
        let code = |digits: &str, most: usize, radix: u32| {
            let length = digits.chars().take(most).take_while(|c| c.is_digit(radix)).count();
            let code = u32::from_str_radix(&digits[..length], radix).ok()?;
            Some((char::from_u32(code)?, rest.len() - digits.len() + length))
        };
        let escaped = match rest.chars().next() {
            Some('n') => Some(('\n', 1)),
            Some('t') => Some(('\t', 1)),
            Some('r') => Some(('\r', 1)),
            Some('a') => Some(('\x07', 1)),
            Some('b') => Some(('\x08', 1)),
            Some('f') => Some(('\x0c', 1)),
            Some('v') => Some(('\x0b', 1)),
            Some(c @ ('\\' | '"' | '\'' | '?')) => Some((c, 1)),
            Some('x') => code(&rest[1..], 2, 16),
            Some('\n') => return self.at += 1,
            _ => code(rest, 3, 8),
        };
        let (c, length) = escaped.unwrap_or(('\\', 0));
        string.push(c);
        self.at += length;
    }

    fn unclosed_string(&self, start: usize, open: &str, close: &str) -> Diagnostic {
        Diagnostic::error(self.span.part(start..start + open.len()), "this string is never closed")
            .with_help(format!("end it with `{close}`"))
    }
}
