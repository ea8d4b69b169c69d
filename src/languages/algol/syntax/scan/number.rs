//! Unsigned numbers. Spaces inside them do not count, but a line break ends one.

use super::{Kind, Scan, Scanner, Spelling, Symbol};
use crate::base::console::{QUOTES_FOR_TEN, TENS};
use crate::base::diagnostics::Diagnostic;

impl Scanner<'_> {
    pub(super) fn number(&mut self) -> Option<Scan<Kind>> {
        let start = self.at;
        let mut decimal = String::new();
        let rest = digits(self.rest(), &mut decimal);
        let rest = self.fraction(rest, &mut decimal);
        let rest = self.exponent(rest, &mut decimal).unwrap_or(rest);
        if decimal.is_empty() {
            let ten = TENS.into_iter().find(|ten| self.eat(ten))?;
            let message = format!("`{ten}` must be followed by an exponent, which is an integer");
            return Some(Err(Diagnostic::error(self.span_from(start), message)));
        }
        self.leave(rest);
        let too_large = |message| Diagnostic::error(self.span_from(start), message);
        Some(if decimal.contains(['.', 'e']) {
            let real = decimal.parse().ok().filter(|real: &f64| real.is_finite());
            real.map(Kind::Real).ok_or_else(|| too_large("this number is too large for a real"))
        } else {
            decimal.parse().map(Kind::Integer).map_err(|_| {
                too_large("this integer does not fit in 64 bits")
                    .with_help("add `.0` to make it a real")
            })
        })
    }

    fn fraction<'t>(&self, text: &'t str, decimal: &mut String) -> &'t str {
        let point = skip_blanks(text);
        let Some(after) = point.strip_prefix('.') else { return text };
        let has_digits = skip_blanks(after).starts_with(|c: char| c.is_ascii_digit());
        let is_sign = point.starts_with(self.semicolon) || Symbol::sign_at(point).is_some();
        // `1.` is not in the Report, but is common.
        let is_bare = !decimal.is_empty() && text.starts_with('.') && !is_sign;
        if !has_digits && !is_bare {
            return text;
        }
        decimal.push('.');
        digits(after, decimal)
    }

    fn exponent<'t>(&self, text: &'t str, decimal: &mut String) -> Option<&'t str> {
        let has_mantissa = !decimal.is_empty();
        let spaced = skip_blanks(text);
        let after_ten = TENS.iter().find_map(|ten| spaced.strip_prefix(ten)).or_else(|| {
            match self.spelling {
                _ if has_mantissa && text.starts_with(['e', 'E']) => Some(&text[1..]),
                // On punched cards, a lone keyword quote was the ten. No string follows a number.
                _ if has_mantissa => spaced.strip_prefix(QUOTES_FOR_TEN),
                Spelling::Quoted(open, close) if open != '_' => {
                    text.strip_prefix([open, close]).filter(|inside| !self.is_string(inside, close))
                }
                _ => None,
            }
        });
        let signed = skip_blanks(after_ten?);
        let (sign, unsigned) = match Symbol::sign_at(signed) {
            Some((Symbol::Minus, length)) => ("-", &signed[length..]),
            Some((Symbol::Plus, length)) => ("", &signed[length..]),
            _ => ("", signed),
        };
        if !skip_blanks(unsigned).starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        decimal.push_str(if has_mantissa { "e" } else { "1e" });
        decimal.push_str(sign);
        Some(digits(unsigned, decimal))
    }

    /// Whether what follows a quote is closed as a string that is a parameter would be.
    fn is_string(&self, inside: &str, close: char) -> bool {
        let mut is_escaped = false;
        let closes = |c| {
            let is_close = c == close && !is_escaped;
            is_escaped = c == '\\' && !is_escaped;
            is_close
        };
        self.is_at_parameter()
            && inside.split_once(closes).is_some_and(|(_, after)| {
                let after = after.trim_start();
                after.starts_with([',', ')']) || after.starts_with(QUOTES_FOR_TEN)
            })
    }
}

/// Moves the digits with which `text` starts to `decimal`, and returns the rest.
fn digits<'t>(mut text: &'t str, decimal: &mut String) -> &'t str {
    loop {
        let mut chars = skip_blanks(text).chars();
        let Some(digit) = chars.next().filter(char::is_ascii_digit) else { return text };
        decimal.push(digit);
        text = chars.as_str();
    }
}

fn skip_blanks(text: &str) -> &str {
    text.trim_start_matches(|c: char| c.is_whitespace() && c != '\n')
}
