//! The signs of an exponent or a rank, raised and on the line.

const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const ON_THE_LINE: &str = "0123456789-";

pub fn raised(digits: &str) -> String {
    translated(digits, ON_THE_LINE, RAISED)
}

/// The raised signs of a text, written on the line.
pub fn lowered(raised: &str) -> String {
    translated(raised, RAISED, ON_THE_LINE)
}

fn translated(text: &str, from: &str, to: &str) -> String {
    let twin = |sign| from.chars().zip(to.chars()).find(|&(known, _)| known == sign);
    text.chars().filter_map(|sign| Some(twin(sign)?.1)).collect()
}
