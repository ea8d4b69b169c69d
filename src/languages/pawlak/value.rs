//! The objects of a process: exact numbers, and the propositions of a proof (Pawlak, chapter I).

use std::fmt;
use std::sync::Arc;

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::proposition::Proposition;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::base::text::MINUSES;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value(Object);

/// Each value has one representation, so equal values compare equal.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Object {
    Whole(i64),
    Rational(Arc<BigRational>),
    Proposition(Arc<Proposition>),
}

impl Value {
    /// Reads `5`, `-2.5`, `1e3`, `35/8` or `p→(q→p)`.
    pub fn parse(text: &str) -> Option<Self> {
        Self::parse_number(text).or_else(|| Proposition::parse(text).map(Self::from))
    }

    pub fn parse_number(text: &str) -> Option<Self> {
        if let Ok(whole) = text.parse::<i64>() {
            return Some(whole.into());
        }
        let text = text.replace(MINUSES, "-");
        let number = match text.split_once('/') {
            Some((above, below)) => decimal(above)? / decimal(below).filter(|it| !it.is_zero())?,
            None => decimal(&text)?,
        };
        Some(Self::from(number)).filter(|value| !value.is_too_long())
    }

    /// Reads values that commas, semicolons or spaces part. Only an implication counts as a
    /// proposition here, so that a stray letter is not taken for one.
    pub fn list(text: &str, span: Span) -> Result<Vec<(Self, Span)>, Diagnostic> {
        let is_proof = text.contains(['→', '>']);
        let read = |(word, span): (&str, Span)| {
            let value = if is_proof { Self::parse(word) } else { Self::parse_number(word) };
            Ok((value.ok_or_else(|| not_a_number(word, span))?, span))
        };
        items(text, span).map(read).collect()
    }

    pub fn as_whole(&self) -> Option<i64> {
        match self.0 {
            Object::Whole(whole) => Some(whole),
            _ => None,
        }
    }

    pub fn as_rational(&self) -> Option<BigRational> {
        match &self.0 {
            Object::Whole(whole) => Some(BigRational::from_integer((*whole).into())),
            Object::Rational(number) => Some(BigRational::clone(number)),
            Object::Proposition(_) => None,
        }
    }

    pub fn as_proposition(&self) -> Option<&Proposition> {
        match &self.0 {
            Object::Proposition(proposition) => Some(proposition),
            _ => None,
        }
    }

    pub(super) fn is_too_long(&self) -> bool {
        const BITS: u64 = limits::EXACT_DIGITS as u64 * 3322 / 1000;
        match &self.0 {
            Object::Whole(_) => false,
            Object::Rational(number) => number.numer().bits().max(number.denom().bits()) > BITS,
            Object::Proposition(proposition) => proposition.length() > limits::EXACT_DIGITS,
        }
    }

    /// As a decimal, if it is a number that needs no more places than these.
    pub fn with_point(&self, most_places: usize) -> Option<String> {
        let number = self.as_rational()?;
        let scaled = std::iter::successors(Some(number.abs()), |before| Some(before * ten()));
        let (places, digits) = (0..=most_places).zip(scaled).find(|(_, it)| it.is_integer())?;
        let digits = format!("{:0>1$}", digits.to_string(), places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        let (sign, point) =
            (if number.is_negative() { "-" } else { "" }, if places > 0 { "." } else { "" });
        Some(format!("{sign}{whole}{point}{fraction}"))
    }

    /// As it stands in a formula, where a sign or a fraction bar would pass for an operation.
    pub fn literal(&self) -> String {
        match &self.0 {
            Object::Whole(whole @ 0..) => whole.to_string(),
            Object::Rational(number) if number.is_positive() => {
                self.with_point(20).unwrap_or_else(|| format!("[{self}]"))
            }
            _ => format!("[{self}]"),
        }
    }
}

/// The words between commas, semicolons and spaces.
pub fn items(text: &str, span: Span) -> impl Iterator<Item = (&str, Span)> {
    let words = text.split(|each: char| each.is_whitespace() || matches!(each, ',' | ';'));
    words.filter(|word| !word.is_empty()).map(move |word| (word, span_of(word, text, span)))
}

/// Where a slice of `text` lies, if `text` lies at `span`.
pub fn span_of(part: &str, text: &str, span: Span) -> Span {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    span.part(start..start + part.len())
}

pub fn not_a_number(word: &str, span: Span) -> Diagnostic {
    let shown: String = word.chars().take(40).collect();
    let digits = limits::EXACT_DIGITS;
    Diagnostic::error(span, format!("`{}` is not a number", shown.escape_debug()))
        .with_help(format!("write it as 5, -2.5, 1e3 or 35/8, in at most {digits} digits"))
}

fn decimal(text: &str) -> Option<BigRational> {
    let (digits, exponent) = text.trim().split_once(['e', 'E']).unwrap_or((text.trim(), "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let exponent = exponent.parse::<i32>().ok()?;
    let unsigned = whole.strip_prefix(['-', '+']).unwrap_or(whole);
    if digits.len().max(exponent.unsigned_abs() as usize) > limits::EXACT_DIGITS
        || !unsigned.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit())
    {
        return None;
    }
    let digits = BigRational::from_integer(format!("{whole}{fraction}").parse().ok()?);
    Some(digits * ten().pow(exponent - fraction.len() as i32))
}

fn ten() -> BigRational {
    BigRational::from_integer(10.into())
}

impl From<i64> for Value {
    fn from(whole: i64) -> Self {
        Self(Object::Whole(whole))
    }
}

impl From<BigRational> for Value {
    fn from(number: BigRational) -> Self {
        let whole = number.is_integer().then(|| number.numer().to_i64()).flatten();
        whole.map_or_else(|| Self(Object::Rational(Arc::new(number))), Self::from)
    }
}

impl From<Proposition> for Value {
    fn from(proposition: Proposition) -> Self {
        Self(Object::Proposition(Arc::new(proposition)))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Object::Whole(whole) => whole.fmt(formatter),
            Object::Rational(number) => number.fmt(formatter),
            Object::Proposition(proposition) => proposition.fmt(formatter),
        }
    }
}
