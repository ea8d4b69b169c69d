//! The basic symbols of the language, and the words and signs that stand for them.

use super::spelling::is_underline;
use Symbol::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Begin,
    End,
    Comment,
    If,
    Then,
    Else,
    For,
    Do,
    Step,
    Until,
    While,
    Goto,
    Own,
    Integer,
    Real,
    Boolean,
    Array,
    Switch,
    Procedure,
    Label,
    Text,
    Value,
    True,
    False,

    Word,
    Rank,
    Shift,
    Left,
    Right,
    Send,
    In,
    Occurs,
    Stack,

    Plus,
    Minus,
    Times,
    Slash,
    Quotient,
    Remainder,
    Power,
    Less,
    NotGreater,
    Equal,
    NotLess,
    Greater,
    NotEqual,
    Not,
    And,
    Or,
    Implies,
    Equivalent,

    /// `&` and `|` join words, or else are logical.
    Ampersand,
    Bar,
    /// `^` is a power after an operand, and a negation before one.
    Caret,
    /// `==`, which binds less tightly than other relations, as in C.
    Same,

    Assign,
    Comma,
    Colon,
    Semicolon,
    Open,
    Close,
    OpenSquare,
    CloseSquare,
}

/// The keywords of the Report, which no program can use as names unless it marks its keywords.
const RESERVED: &[(&str, Symbol)] = &[
    ("begin", Begin),
    ("end", End),
    ("comment", Comment),
    ("if", If),
    ("then", Then),
    ("else", Else),
    ("for", For),
    ("do", Do),
    ("step", Step),
    ("until", Until),
    ("while", While),
    ("goto", Goto),
    ("own", Own),
    ("integer", Integer),
    ("real", Real),
    ("boolean", Boolean),
    ("array", Array),
    ("switch", Switch),
    ("procedure", Procedure),
    ("label", Label),
    ("string", Text),
    ("value", Value),
    ("true", True),
    ("false", False),
];

/// Unmarked, these are keywords only where a name would make no sense.
const CONTEXTUAL: &[(&str, Symbol)] = &[
    ("word", Word),
    ("rank", Rank),
    ("shift", Shift),
    ("left", Left),
    ("right", Right),
    ("send", Send),
    ("in", In),
    ("isin", Occurs),
    ("proc", Procedure),
    ("div", Quotient),
    ("mod", Remainder),
    ("notequal", NotEqual),
    ("notless", NotLess),
    ("notgreater", NotGreater),
    ("not", Not),
    ("and", And),
    ("or", Or),
    ("impl", Implies),
    ("implies", Implies),
    ("equiv", Equivalent),
    ("equivalent", Equivalent),
];

/// Keywords only when marked. Most come from ALCOR, ICL and CDC.
#[rustfmt::skip]
const MARKED: &[(&str, Symbol)] = &[
    ("less", Less), ("lt", Less), ("ls", Less), ("lss", Less),
    ("le", NotGreater), ("lq", NotGreater), ("leq", NotGreater),
    ("equal", Equal), ("eq", Equal), ("eql", Equal),
    ("ge", NotLess), ("gq", NotLess), ("geq", NotLess),
    ("greater", Greater), ("gt", Greater), ("gr", Greater), ("gtr", Greater),
    ("ne", NotEqual), ("nq", NotEqual), ("neq", NotEqual),
    ("imp", Implies), ("eqv", Equivalent),
    ("power", Power), ("pow", Power), ("**", Power), ("times", Times), ("/", Quotient),
    ("<", OpenSquare), (">", CloseSquare), ("bool", Boolean),
];

/// A sign comes before any that is a beginning of it.
#[rustfmt::skip]
const SIGNS: &[(&str, Symbol)] = &[
    (";", Semicolon), (",", Comma),
    ("(/", OpenSquare), ("/)", CloseSquare),
    ("(", Open), (")", Close), ("[", OpenSquare), ("]", CloseSquare),
    (":=", Assign), (": =", Assign), ("..=", Assign), (".=", Assign), ("≔", Assign), ("←", Assign),
    (":", Colon), ("..", Colon),
    ("_:", Quotient), ("_=", Equivalent), ("_¬", Implies), ("|=", NotEqual), ("|∧", Power),
    ("⊃", Implies), ("->", Implies), ("=>", Implies), ("→", Implies), ("⇒", Implies),
    ("≡", Equivalent), ("<=>", Equivalent), ("==", Same),
    ("≠", NotEqual), ("!=", NotEqual), ("<>", NotEqual), ("/=", NotEqual), ("¬=", NotEqual),
    ("~=", NotEqual), ("^=", NotEqual), ("\\=", NotEqual),
    ("≤", NotGreater), ("<=", NotGreater), ("⩽", NotGreater), ("≦", NotGreater),
    ("_<", NotGreater),
    ("≥", NotLess), (">=", NotLess), ("⩾", NotLess), ("≧", NotLess),
    ("_>", NotLess),
    ("<", Less), ("=", Equal), (">", Greater),
    ("¬", Not), ("!", Not), ("~", Not),
    ("∧", And), ("/\\", And), ("&&", And), ("⋀", And), ("&", Ampersand),
    ("∨", Or), ("\\/", Or), ("||", Or), ("⋁", Or), ("|", Bar),
    ("↑", Power), ("**", Power), ("⭡", Power), ("^", Caret),
    ("÷", Quotient), ("%", Quotient), ("//", Quotient), ("/", Slash),
    ("×", Times), ("*", Times), ("·", Times), ("⋅", Times), ("∗", Times),
    ("-", Minus), ("−", Minus), ("–", Minus), ("—", Minus), ("‒", Minus), ("‑", Minus),
    ("‐", Minus), ("+", Plus), ("↓", Stack), ("∈", Occurs), ("∊", Occurs),
];

/// What a sign is with a line under it.
const UNDERLINED: [(char, Symbol); 5] =
    [(':', Quotient), ('=', Equivalent), ('<', NotGreater), ('>', NotLess), ('¬', Implies)];

fn find(table: &[(&str, Symbol)], word: &str) -> Option<Symbol> {
    table.iter().find(|(keyword, _)| keyword.eq_ignore_ascii_case(word)).map(|&(_, symbol)| symbol)
}

impl Symbol {
    pub fn reserved(word: &str) -> Option<Self> {
        find(RESERVED, word)
    }

    pub fn contextual(word: &str) -> Option<Self> {
        find(CONTEXTUAL, word)
    }

    /// What a word stands for when it is marked as a keyword.
    pub fn marked(word: &str) -> Option<Self> {
        [RESERVED, CONTEXTUAL, MARKED].into_iter().find_map(|table| find(table, word))
    }

    /// The keyword that `word` is likely to be a misspelling of.
    pub fn nearest_keyword(word: &str) -> Option<&'static str> {
        let word = word.to_lowercase();
        let keywords = [RESERVED, CONTEXTUAL, MARKED].into_iter().flatten();
        keywords
            .map(|&(keyword, _)| (strsim::osa_distance(keyword, &word), keyword))
            .min_by_key(|&(distance, _)| distance)
            .and_then(|(distance, keyword)| (distance * 3 <= word.len()).then_some(keyword))
    }

    /// The sign with which `text` starts, and its length in bytes.
    pub fn sign_at(text: &str) -> Option<(Self, usize)> {
        for (sign, symbol) in UNDERLINED {
            if let Some(rest) = text.strip_prefix(sign).and_then(|it| it.strip_prefix(is_underline))
            {
                return Some((symbol, text.len() - rest.len()));
            }
        }
        let &(sign, symbol) = SIGNS.iter().find(|(sign, _)| text.starts_with(sign))?;
        Some((symbol, sign.len()))
    }

    /// Its sign in the reference language, if it has one.
    pub fn sign(self) -> Option<char> {
        let signs = SIGNS.iter().filter(|&&(_, symbol)| symbol == self);
        signs.filter_map(|(sign, _)| sign.parse().ok()).next()
    }

    /// Its keyword in lower case, or else a sign.
    pub fn name(self) -> &'static str {
        let mut all = [RESERVED, CONTEXTUAL].into_iter().flatten().chain(SIGNS.iter());
        match self {
            OpenSquare => "[",
            CloseSquare => "]",
            _ => all.find(|&&(_, symbol)| symbol == self).map_or("", |&(name, _)| name),
        }
    }
}
