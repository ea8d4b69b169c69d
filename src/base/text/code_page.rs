//! Tells the Cyrillic code pages apart, by how much each reading looks like something a person wrote.
//!
//! Weights are rough natural logarithms of odds, so they add up.

use encoding_rs::{Encoding, IBM866, KOI8_U, WINDOWS_1251};

use super::decode::{Content, Undecodable};
use crate::base::diagnostics::{Diagnostic, Span};

/// KOI8-U stands for KOI8-R too: it only puts letters in the place of some box drawings.
const CODE_PAGES: [(&str, &Encoding); 3] =
    [("windows-1251", WINDOWS_1251), ("koi8-u", KOI8_U), ("cp866", IBM866)];

/// The lead that settles the matter.
const MARGIN: i64 = 4;
const KEYWORD: i64 = 12;
const IMPLAUSIBLE: i64 = -6;

struct Reading {
    name: &'static str,
    encoding: &'static Encoding,
    text: String,
    weight: i64,
}

/// The likeliest code page, unless another is nearly as likely and would mean something else.
pub fn choose(bytes: &[u8], content: Content) -> Result<&'static Encoding, Undecodable> {
    let mut readings = CODE_PAGES.map(|(name, encoding)| {
        let text = encoding.decode_without_bom_handling(bytes).0.into_owned();
        let lines = text.split(['\n', '\r']).filter(|line| !line.is_ascii());
        Reading { name, encoding, weight: lines.map(weigh_line).sum(), text }
    });
    readings.sort_by_key(|reading| -reading.weight);
    let [best, others @ ..] = &readings;
    let mut rivals = others.iter().filter(|other| best.weight - other.weight < MARGIN);
    match rivals.find_map(|rival| first_difference(&best.text, &rival.text, content)) {
        Some(at) => Err(ambiguous(&readings, bytes[at], at)),
        None => Ok(best.encoding),
    }
}

/// The first byte that matters, and that two readings disagree on.
fn first_difference(one: &str, other: &str, content: Content) -> Option<usize> {
    let (mut brackets, mut to_line_end, mut previous) = (0_usize, false, '\n');
    one.chars().zip(other.chars()).position(|(one, other)| {
        match (std::mem::replace(&mut previous, one), one) {
            (_, '\n' | '\r') => to_line_end = false,
            _ if to_line_end => {}
            (_, '[') => brackets += 1,
            (_, ']') => brackets = brackets.saturating_sub(1),
            ('/', '/') | (_, '#') | ('\n' | '\r', ';') => to_line_end = brackets == 0,
            _ => {}
        }
        let matters = match content {
            Content::Program => brackets == 0 && !to_line_end,
            Content::Table => false,
            Content::Input => true,
        };
        matters && one != other
    })
}

fn ambiguous(readings: &[Reading], byte: u8, at: usize) -> Undecodable {
    let message = "this is not UTF-8, and there is too little text to tell its code page";
    let meanings = readings.iter().map(|reading| {
        let character = reading.text.chars().nth(at).unwrap_or_default();
        format!("`{}` in {}", character.escape_debug(), reading.name)
    });
    let meanings = meanings.collect::<Vec<_>>().join(", ");
    let error = Diagnostic::error(Span::NONE, message)
        .with_note(format!("the byte 0x{byte:02X} is {meanings}"))
        .with_help(format!("name it, as in `--encoding {}`", readings[0].name));
    let text = &readings[0].text;
    let (before, after) = text.split_at(text.chars().take(at).map(char::len_utf8).sum());
    Undecodable::new(before, after, error)
}

fn weigh_line(line: &str) -> i64 {
    let mut weight = 0;
    let mut rest = line;
    while let Some(first) = rest.chars().next() {
        let word = rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len());
        let before = &line[..line.len() - rest.len()];
        let (token, after) = rest.split_at(word.max(first.len_utf8()));
        weight += match word {
            _ if token.is_ascii() => 0,
            0 => weigh_sign(first, before, after),
            _ if is_keyword(token, before, after) => KEYWORD,
            _ if before.ends_with(|c: char| c.is_ascii_digit()) => weigh_word(token) - 3,
            _ => weigh_word(token),
        };
        rest = after;
    }
    weight
}

fn is_keyword(word: &str, before: &str, after: &str) -> bool {
    let starts_formula = || {
        let before = before.trim_end();
        before.is_empty() || before.ends_with([';', '|', '}', '.', '…']) || before.ends_with("},")
    };
    match word {
        "Пч" | "Печать" | "сдвиг" | "МАССИВА" => true,
        "Ц" | "З" | "Р" => after.trim_start().starts_with('{'),
        "П" => after.starts_with(char::is_whitespace) && after.chars().take(80).any(|c| c == '{'),
        "Я" => {
            let next = after.trim_start().chars().next();
            starts_formula() && next.is_none_or(|next| "|.;[/".contains(next))
        }
        _ => false,
    }
}

/// What a word processor puts in counts for a reading, unless it cuts into a Cyrillic word.
fn weigh_sign(sign: char, before: &str, after: &str) -> i64 {
    let is_cyrillic = |c: char| c.is_alphabetic() && !c.is_ascii();
    match sign {
        // A name under a stroke is more likely than a space there.
        '\u{a0}' if before.ends_with('\'') => IMPLAUSIBLE,
        _ if !"\u{a0}‘’“”–—…«»№·°²√≤≥".contains(sign) => IMPLAUSIBLE,
        _ if before.ends_with(is_cyrillic) || after.starts_with(is_cyrillic) => 0,
        '\u{a0}' | '‘' | '’' | '–' | '—' | '…' => 5,
        _ => 1,
    }
}

fn weigh_word(word: &str) -> i64 {
    let pairs = word.chars().zip(word.chars().skip(1));
    let start = if word.starts_with(['ь', 'ы', 'ъ', 'Ь', 'Ы', 'Ъ']) { -4 } else { 0 };
    let capitals = if word.chars().skip(1).any(char::is_uppercase) { -2 } else { 0 };
    start
        + capitals
        + word.chars().map(weigh_letter).sum::<i64>()
        + pairs.map(weigh_pair).sum::<i64>()
}

/// By its frequency in Russian and Ukrainian.
fn weigh_letter(letter: char) -> i64 {
    match lower(letter) {
        letter if letter.is_ascii() => 0,
        letter if "оеаинті".contains(letter) => 2,
        letter if "срвлкмдпу".contains(letter) => 1,
        letter if "яыьгзбчйх".contains(letter) => 0,
        letter if "жшюцщэфєїё".contains(letter) => -1,
        'ъ' | 'ґ' => -3,
        _ => IMPLAUSIBLE,
    }
}

/// Windows-1251 and KOI8 have their cases the other way round, so case is the best witness.
fn weigh_pair((first, second): (char, char)) -> i64 {
    let is_vowel = |letter| "аеёиоуыэюяієї".contains(lower(letter));
    let case = match (first.is_ascii(), second.is_ascii()) {
        (true, true) => return 0,
        (true, false) | (false, true) => return -4,
        _ if first.is_lowercase() && second.is_uppercase() => IMPLAUSIBLE,
        _ => 0,
    };
    let sound = match (is_vowel(first), lower(second)) {
        (true, 'ь' | 'ы' | 'ъ') | (false, 'й') => -4,
        (vowel, second) => i64::from(vowel != is_vowel(second)),
    };
    case + sound
}

fn lower(letter: char) -> char {
    letter.to_lowercase().next().unwrap_or(letter)
}
