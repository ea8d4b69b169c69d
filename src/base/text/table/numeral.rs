//! Numbers as spreadsheets write them.

use crate::base::number::Number;
use crate::base::text::MINUSES;

/// What may part the thousands whichever the decimal mark is.
const GAPS: [char; 6] = [' ', '\u{a0}', '\u{2009}', '\u{202f}', '\'', '’'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// What the text of a cell may mean.
#[derive(Clone, Copy, Debug)]
pub enum Numeral {
    /// With the decimal mark that it shows the table to use, if it does.
    Certain(Number, Option<DecimalMark>),
    /// `1,234` or `1.234`.
    Doubtful { with_point: Number, with_comma: Number },
}

impl Numeral {
    pub fn read(text: &str) -> Option<Self> {
        let text: String = text.chars().map(plain).collect();
        if !text.contains(['.', ',']) {
            return Some(Self::Certain(number(&text, '.', ',')?, None));
        }
        Some(match (number(&text, '.', ','), number(&text, ',', '.')) {
            (Some(with_point), Some(with_comma)) => Self::Doubtful { with_point, with_comma },
            (Some(number), None) => Self::Certain(number, Some(DecimalMark::Point)),
            (None, number) => Self::Certain(number?, Some(DecimalMark::Comma)),
        })
    }
}

fn plain(sign: char) -> char {
    match sign {
        // The full-width forms of ASCII, as an East Asian keyboard types them.
        '！'..='～' => char::from((u32::from(sign) - u32::from('！')) as u8 + b'!'),
        _ if MINUSES.contains(&sign) => '-',
        _ => sign,
    }
}

fn number(text: &str, decimal: char, thousands: char) -> Option<Number> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let sign = &text[..text.len() - unsigned.len()];
    let (whole, rest) =
        unsigned.split_at(unsigned.find([decimal, 'e', 'E']).unwrap_or(unsigned.len()));
    if rest.contains(thousands) {
        return None;
    }
    let plain = [sign, &ungrouped(whole, thousands)?, &rest.replace(decimal, ".")].concat();
    match rest {
        "" => plain.parse().ok().map(Number::Whole),
        _ => plain.parse().ok().filter(|real: &f64| real.is_finite()).map(Number::Real),
    }
}

/// The digits, if any separators among them stand just where those of thousands do.
fn ungrouped(whole: &str, thousands: char) -> Option<String> {
    let Some(separator) = whole.chars().find(|character| !character.is_ascii_digit()) else {
        return Some(whole.to_owned());
    };
    let mut groups = whole.split(separator);
    let is_grouped = (separator == thousands || GAPS.contains(&separator))
        && groups
            .next()
            .is_some_and(|first| matches!(first.len(), 1..=3) && !first.starts_with('0'))
        && groups.all(|group| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit()));
    is_grouped.then(|| whole.replace(separator, ""))
}

/// Whether a text is more likely a number gone wrong than a heading.
pub fn resembles_number(text: &str) -> bool {
    let digits = text.chars().filter(|character| character.is_numeric()).count();
    let letters = text.chars().filter(|character| character.is_alphabetic()).count();
    digits >= letters.max(1) && !text.starts_with(|c: char| c.is_alphabetic() || c == '#')
}

/// Whether a text stands where a program had no number to save.
pub fn is_missing(text: &str) -> bool {
    const MISSING: [&str; 9] = ["nan", "na", "n/a", "null", "none", "inf", "-inf", "-", "?"];
    let is_spreadsheet_error =
        text.starts_with('#') && (text.ends_with(['!', '?']) || text == "#N/A");
    is_spreadsheet_error || MISSING.iter().any(|missing| text.eq_ignore_ascii_case(missing))
}
