//! The ways in which texts set keywords apart from identifiers.

use super::symbol::Symbol;
use unicode_normalization::char::{decompose_canonical, is_combining_mark};

/// No keyword takes more characters, even with spaces between its letters.
const LONGEST_KEYWORD: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// `begin`.
    Plain(Case),
    /// `'begin'`, with the opening and the closing mark. The marks may be underscores.
    Quoted(char, char),
    /// `b̲e̲g̲i̲n̲`.
    Underlined,
    /// `_b_e_g_i_n`, as a Flexowriter punched it.
    Underscored,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    Lower,
    Upper,
    Any,
}

impl Case {
    fn fits(self, word: &str) -> bool {
        match self {
            _ if matches!(word, "Boolean" | "true" | "false") => true,
            Self::Lower => !word.contains(char::is_uppercase),
            Self::Upper => !word.contains(char::is_lowercase),
            Self::Any => true,
        }
    }
}

impl Spelling {
    pub const APOSTROPHES: Self = Self::Quoted('\'', '\'');

    /// The spelling of the first keyword with which a program can start.
    pub fn of(text: &str) -> Self {
        use Symbol::{Begin, Comment, Procedure};
        let mut is_in_word = false;
        for (at, first) in text.char_indices() {
            let rest = &text[at..];
            let candidates: &[Self] = match first {
                '\'' => &[Self::APOSTROPHES],
                '"' => &[Self::Quoted('"', '"')],
                '‘' => &[Self::Quoted('‘', '’')],
                '’' => &[Self::Quoted('’', '’')],
                '`' => &[Self::Quoted('`', '\''), Self::Quoted('`', '`')],
                '“' => &[Self::Quoted('“', '”')],
                '_' if !is_in_word => &[Self::Underscored, Self::Quoted('_', '_')],
                _ if is_in_word => &[],
                _ => &[Self::Underlined, Self::Plain(Case::Lower), Self::Plain(Case::Upper)],
            };
            let opens = |spelling: &&Self| {
                matches!(spelling.keyword_at(rest), Some((Begin | Comment | Procedure, _)))
            };
            if let Some(&spelling) = candidates.iter().find(opens) {
                return spelling;
            }
            is_in_word = continues_name(first);
        }
        Self::Plain(Case::Any)
    }

    /// The same spelling with no regard to case, if that is another.
    pub fn in_any_case(self) -> Option<Self> {
        matches!(self, Self::Plain(Case::Lower | Case::Upper)).then_some(Self::Plain(Case::Any))
    }

    /// The keyword with which `text` starts, and its length in bytes.
    pub fn keyword_at(self, text: &str) -> Option<(Symbol, usize)> {
        let (word, length) = self.word_at(text)?;
        if word.eq_ignore_ascii_case("go") {
            let rest = text[length..].trim_start_matches(is_space);
            let rest = rest.strip_prefix("_ ").unwrap_or(rest);
            let (next, length) = self.word_at(rest)?;
            let length = text.len() - rest.len() + length;
            return next.eq_ignore_ascii_case("to").then_some((Symbol::Goto, length));
        }
        let is_plain = matches!(self, Self::Plain(_));
        let symbol = if is_plain { Symbol::reserved(&word) } else { Symbol::marked(&word) };
        Some((symbol?, length))
    }

    /// The word with which `text` starts, if it is written as keywords are, and its length.
    pub fn word_at(self, text: &str) -> Option<(String, usize)> {
        match self {
            Self::Plain(case) => {
                let word = name_at(text);
                (!word.is_empty() && case.fits(word)).then(|| (word.to_owned(), word.len()))
            }
            Self::Quoted(open, close) => quoted_word(text, open, close),
            Self::Underlined => marked_letters(text, underlined_letter),
            Self::Underscored => marked_letters(text, underscored_letter),
        }
    }
}

fn quoted_word(text: &str, open: char, close: char) -> Option<(String, usize)> {
    // Word processors turn a quote that touches the word before it into a closing one.
    let inside = text.strip_prefix([open, close])?;
    let (length, _) = inside.char_indices().take(LONGEST_KEYWORD).find(|&(_, c)| c == close)?;
    let word = inside[..length].replace(' ', "");
    Some((word, text.len() - inside.len() + length + close.len_utf8()))
}

/// Keywords may follow each other with no space, so this takes the longest that fits.
fn marked_letters(
    text: &str,
    letter_at: fn(&str) -> Option<(char, usize)>,
) -> Option<(String, usize)> {
    let (mut word, mut length, mut longest) = (String::new(), 0, None);
    while word.len() < LONGEST_KEYWORD
        && let Some((letter, bytes)) = letter_at(&text[length..])
    {
        word.push(letter);
        length += bytes;
        if Symbol::marked(&word).is_some() {
            longest = Some((word.clone(), length));
        }
    }
    longest.or((length > 0).then_some((word, length)))
}

fn underscored_letter(text: &str) -> Option<(char, usize)> {
    let rest = text.strip_prefix("__").or_else(|| text.strip_prefix('_'))?;
    let letter = rest.chars().next().filter(char::is_ascii_alphabetic)?;
    Some((letter, text.len() - rest.len() + 1))
}

fn underlined_letter(text: &str) -> Option<(char, usize)> {
    let first = text.chars().next()?;
    // A typist may have struck the line twice.
    let length = text.len() - text[first.len_utf8()..].trim_start_matches(is_underline).len();
    if first.is_ascii() {
        return (length > 1 && first.is_ascii_alphabetic()).then_some((first, length));
    }
    // Normalisation has fused some letters with their line: `ḇ`, `ṉ`.
    let mut parts = Vec::new();
    decompose_canonical(first, |part| parts.push(part));
    matches!(parts[..], [_, line] if is_underline(line)).then(|| (parts[0], length))
}

pub fn is_underline(c: char) -> bool {
    matches!(c, '\u{331}'..='\u{333}')
}

/// The line under a space is space too.
pub fn is_space(c: char) -> bool {
    c.is_whitespace() || is_underline(c)
}

pub fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

pub fn continues_name(c: char) -> bool {
    starts_name(c) || c.is_ascii_digit() || (is_combining_mark(c) && !is_underline(c))
}

/// The letters and digits with which `text` starts.
pub fn name_at(text: &str) -> &str {
    &text[..text.find(|c| !continues_name(c)).unwrap_or(text.len())]
}
