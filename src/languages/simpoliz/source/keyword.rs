//! The words that the publication underlines.

use std::sync::LazyLock;

use super::super::alphabet;
use super::super::operation::Operation;
use super::Kind;

/// The characters that count in an underlined word.
const SIGNIFICANT: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Operation(Operation),
    Boolean(bool),
    Kind(Kind),
    Array,
    End,
}

/// Each keyword by its keys, without spaces.
static SPELLINGS: LazyLock<Vec<(String, Keyword)>> = LazyLock::new(|| {
    let operations = Operation::ALL.into_iter().filter(|operation| operation.is_word());
    let kinds = [Kind::Real, Kind::Integer, Kind::Boolean].map(Keyword::Kind);
    let others = [Keyword::Boolean(true), Keyword::Boolean(false), Keyword::Array, Keyword::End];
    let all = operations.map(Keyword::Operation).chain(kinds).chain(others);
    // `TIPE` is the publication's own spelling.
    let spelled = all.map(|keyword| (keyword.name(), keyword));
    let spelled = spelled.chain([("TYPE", Keyword::Operation(Operation::Type))]);
    spelled.map(|(name, keyword)| (keys(name), keyword)).collect()
});

/// Every keyword, without spaces and with 0 for O.
pub fn keywords<'a>() -> impl Iterator<Item = &'a str> {
    SPELLINGS.iter().map(|(keys, _)| keys.as_str())
}

fn keys(word: &str) -> String {
    word.chars().filter(|&character| character != ' ').map(alphabet::key).collect()
}

impl Keyword {
    pub fn name(self) -> &'static str {
        match self {
            Self::Operation(operation) => operation.name(),
            Self::Boolean(true) => "TRUE",
            Self::Boolean(false) => "FALSE",
            Self::Kind(Kind::Real) => "REAL",
            Self::Kind(Kind::Integer) => "INTEGER",
            Self::Kind(Kind::Boolean) => "BOOLEAN",
            Self::Array => "ARRAY",
            Self::End => "END",
        }
    }

    /// A marked word goes by four characters. Any other is written in full, or cut short by a dot.
    pub fn find(word: &str, is_marked: bool) -> Option<Self> {
        let stem = keys(word.trim_end_matches('.'));
        if !stem.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            return None;
        }
        let start = |word: &str| word.len().min(SIGNIFICANT);
        let is_spelled = |name: &str| match is_marked {
            true => name[..start(name)] == stem[..start(&stem)],
            false => name == stem,
        };
        if let Some(&(_, keyword)) = SPELLINGS.iter().find(|(name, _)| is_spelled(name)) {
            return Some(keyword);
        }
        let mut longer = SPELLINGS.iter().filter(|(name, _)| name.starts_with(&stem));
        match (word.ends_with('.'), longer.next(), longer.next()) {
            (true, Some(&(_, keyword)), None) => Some(keyword),
            _ => None,
        }
    }
}

/// The keyword that a word was probably meant to be.
pub fn suggestion(word: &str) -> Option<&'static str> {
    let word = keys(word.trim_end_matches('.'));
    let is_near = |name: &str| {
        word.len() > 2 && word.len() < 2 * SIGNIFICANT + 2 && strsim::osa_distance(name, &word) < 2
    };
    let near = || SPELLINGS.iter().find(|(name, _)| is_near(name)).map(|&(_, keyword)| keyword);
    Keyword::find(&word, true).or_else(near).map(Keyword::name)
}
