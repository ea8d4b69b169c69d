//! Formulas of implication and negation, and the two rules of inference (Pawlak, chapter I).

use std::fmt;
use std::iter::Peekable;
use std::str::Chars;

use crate::base::limits;

/// Its text, with round brackets around every implication and nowhere else.
#[derive(Debug, PartialEq, Eq)]
pub struct Proposition(String);

impl Proposition {
    /// A prime negates, and brackets may be round, square or curly.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.replace("->", "→").replace('′', "'").replace(char::is_whitespace, "");
        let mut rest = text.chars().peekable();
        let parsed = implication(&mut rest, 0)?;
        rest.next().is_none().then_some(Self(parsed))
    }

    pub fn length(&self) -> usize {
        self.0.len()
    }

    /// This proposition with another in place of a letter.
    pub fn substitute(&self, letter: char, other: &Self) -> Self {
        Self(self.0.replace(letter, &other.0))
    }

    /// The consequent of this implication, if `premise` is its antecedent.
    pub fn detach(&self, premise: &Self) -> Option<Self> {
        let rest = self.0.strip_prefix('(')?.strip_prefix(&premise.0)?.strip_prefix('→')?;
        Some(Self(rest.strip_suffix(')')?.to_owned()))
    }
}

/// implication = term ["→" term]
fn implication(rest: &mut Peekable<Chars>, depth: usize) -> Option<String> {
    let antecedent = term(rest, depth)?;
    match rest.next_if_eq(&'→') {
        Some(_) => Some(format!("({antecedent}→{})", term(rest, depth)?)),
        None => Some(antecedent),
    }
}

/// term = (letter | "(" implication ")") {"'"}
fn term(rest: &mut Peekable<Chars>, depth: usize) -> Option<String> {
    let mut text = match rest.next()? {
        letter @ 'a'..='z' => letter.to_string(),
        '(' | '[' | '{' if depth < limits::NESTING => {
            let inner = implication(rest, depth + 1)?;
            rest.next_if(|next| matches!(next, ')' | ']' | '}')).map(|_| inner)?
        }
        _ => return None,
    };
    text.extend(std::iter::from_fn(|| rest.next_if_eq(&'\'')));
    Some(text)
}

impl fmt::Display for Proposition {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let inner = self.0.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        formatter.pad(inner.unwrap_or(&self.0))
    }
}
