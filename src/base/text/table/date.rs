//! Tells dates and times of day, which name rows, from numbers gone wrong.

use std::ops::RangeInclusive;

/// As in `2024-03-01`, `1.3.24`, `03/2024`, `1 Mar 2024`, `2024Q1`, `9:30` and `2024-03-01T09:30Z`.
///
/// A day needs its year, since `1/2` may be a fraction.
pub fn is_date(text: &str) -> bool {
    let Some(colon) = text.find(':') else { return is_day(text) };
    let day = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
    let minutes = text.get(colon + 1..colon + 3).unwrap_or_default();
    is_within(&text[day.len()..colon], 0..=24)
        && is_within(minutes, 0..=59)
        && (day.is_empty() || is_day(day.trim_end_matches([' ', 'T', ','])))
}

fn is_day(text: &str) -> bool {
    let parts: Vec<_> = text.split(['-', '/', '.', ' ']).filter(|part| !part.is_empty()).collect();
    let is_year = |part: &str| part.len() == 4 && is_within(part, 1000..=2999);
    let is_name = |part: &str| part.chars().count() > 2 && part.chars().all(char::is_alphabetic);
    let is_month = |part: &str| is_within(part, 1..=12) || is_name(part);
    let is_pair = |day: &str, month: &str| is_within(day, 1..=31) && is_month(month);
    match parts[..] {
        _ if text.starts_with('-') => false,
        [year, month, day] if is_year(year) => is_pair(day, month),
        [first, second, year] => {
            (is_year(year) || (year.len() == 2 && is_within(year, 0..=99)))
                && (is_pair(first, second) || is_pair(second, first))
        }
        [first, second] if is_year(first) && is_within(second, 1..=12) => true,
        [first, second] if is_year(second) && is_month(first) => true,
        _ => text.split_once(['Q', 'W']).is_some_and(|(year, period)| {
            is_year(year.trim_end_matches(['-', ' '])) && is_within(period, 1..=53)
        }),
    }
}

fn is_within(digits: &str, range: RangeInclusive<u16>) -> bool {
    digits.parse().is_ok_and(|number| range.contains(&number))
}
