//! The four notations, read and written (Pawlak, chapters II and III).
//!
//! They have no pest grammar: where a symbol ends, and which operands an operation takes, is
//! decided by counting over the whole formula, which a parsing expression cannot do.

mod brackets;
mod cut;
mod lex;
mod parse;
mod write;

use std::borrow::Cow;

pub use self::cut::symbols;
pub use self::write::{Place, Spacing};
use super::{Dialect, Form, Notation, Sign, Symbol, Tree};
use crate::base::diagnostics::{Diagnostic, Span};

/// A text that is a tree.
#[derive(Clone, Debug)]
pub struct Formula {
    pub dialect: Dialect,
    pub form: Form,
    /// As they were typed.
    pub symbols: Vec<Symbol>,
    pub tree: Tree,
}

/// What a larger program lets its formulas hold.
#[derive(Clone, Copy, Default)]
pub struct Context<'a> {
    /// The names of the standard subprograms, sorted.
    pub subprograms: &'a [String],
    /// Whether one partial result may come from the pass before.
    pub is_iterated: bool,
}

impl Formula {
    pub fn read(
        text: &str,
        span: Span,
        dialect: Dialect,
        form: Option<Form>,
    ) -> Result<Self, Diagnostic> {
        let form = form.unwrap_or_else(|| Form::guess(text, dialect.notation, false));
        Self::read_in(Context::default(), text, span, dialect, form)
    }

    pub fn read_in(
        context: Context,
        text: &str,
        span: Span,
        dialect: Dialect,
        form: Form,
    ) -> Result<Self, Diagnostic> {
        let symbols = cut::symbols_in(context, text, span, dialect.notation, form)?;
        if symbols.is_empty() {
            return Err(Diagnostic::error(span.part(0..0), "there is no formula here"));
        }
        let tree = match dialect.notation {
            Notation::Bracketed => brackets::parse(&symbols, form)?,
            Notation::Lukasiewicz => parse::lukasiewicz(&symbols, dialect.order)?,
            _ => parse::groups(&symbols, dialect, context.is_iterated)?,
        };
        Ok(Self { dialect, form, symbols, tree })
    }
}

impl Form {
    /// The form that a text seems to have. With a data tape at hand, `11+` is surely simplified.
    pub fn guess(text: &str, notation: Notation, has_tape: bool) -> Self {
        let text = without_comments(text, notation);
        let (mut digits, mut has_names, mut has_stars) = ([0_usize; 10], false, false);
        let mut is_constant = false;
        for character in text.chars() {
            is_constant = character == '[' || (is_constant && character != ']');
            match character.to_digit(10) {
                _ if is_constant => {}
                Some(digit) => digits[digit as usize] += 1,
                None => {
                    has_names |= character.is_lowercase();
                    has_stars |= character == '*';
                }
            }
        }
        let [zeros, ones, twos, others @ ..] = digits;
        let is_simplified = others == [0; 7]
            && match notation {
                Notation::Basic => !has_stars && zeros + ones + twos > 0,
                _ if has_names || zeros > 0 => false,
                Notation::Bracketed => has_tape || (ones + twos == 0 && !text.contains('[')),
                _ => has_tape || (ones > 2 && twos == 0),
            };
        match (is_simplified, has_names) {
            (true, _) => Self::Simplified,
            (false, true) => Self::Symbolic,
            (false, false) => Self::Valued,
        }
    }
}

/// Where the comment of a line starts. In J2 and J3 `abc//` and `//abc` end or start with two
/// divisions, so there a comment needs a space or the edge of the line on both sides.
pub fn comment_start(line: &str, notation: Notation) -> Option<usize> {
    let is_edge = |next: Option<char>| next.is_none_or(char::is_whitespace);
    line.match_indices("//").map(|(at, _)| at).find(|&at| {
        matches!(notation, Notation::Basic | Notation::Bracketed)
            || (is_edge(line[..at].chars().next_back()) && is_edge(line[at + 2..].chars().next()))
    })
}

/// Spaces take their place, so positions hold.
pub fn without_comments(text: &str, notation: Notation) -> Cow<'_, str> {
    if !text.contains("//") {
        return text.into();
    }
    let blank = |line: &str| match comment_start(line, notation) {
        Some(at) => line[..at]
            .chars()
            .chain(line[at..].bytes().map(|it| if it == b'\n' { '\n' } else { ' ' }))
            .collect(),
        None => line.to_owned(),
    };
    text.split_inclusive('\n').map(blank).collect::<String>().into()
}

/// How many of the symbols are data, and how many are operations.
fn count_signs(symbols: &[Symbol]) -> (usize, usize) {
    let count = |test: fn(&Sign) -> bool| symbols.iter().filter(|each| test(&each.sign)).count();
    (count(|it| matches!(it, Sign::Datum(_))), count(|it| matches!(it, Sign::Operation(_))))
}

pub fn no_result(span: Span) -> Diagnostic {
    not_a_tree(span, "no earlier operation gives this partial result")
}

fn not_a_tree(span: Span, cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(span, format!("this formula is not a tree: {cause}"))
}

#[cfg(test)]
mod tests;
