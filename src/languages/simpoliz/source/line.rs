//! One instruction. Spaces mean nothing in it, except to set a declaration off from a bare name.

use super::super::alphabet;
use super::super::operation::Operation;
use super::{Body, Declaration, Identifier, Keyword, suggestion};
use crate::base::diagnostics::{Diagnostic, Span};

/// Characters in an instruction, without its spaces.
pub const LONGEST: usize = 400;

/// Underlines the character before it.
const COMBINING_LOW_LINE: char = '\u{332}';

type Declared = (Declaration, Span);

pub struct Line {
    pub labels: Vec<Identifier>,
    pub rest: Option<(Body, Span, Option<Declared>)>,
    pub is_marked: bool,
}

#[derive(Clone, Copy)]
struct Symbol {
    character: char,
    span: Span,
    is_marked: bool,
    follows_space: bool,
}

/// instruction = { identifier ".." { "." } } [ body [ declaration ] ]
pub fn read(text: &str, span: Span) -> Result<Line, Diagnostic> {
    let symbols = symbols(text, span)?;
    let (mut rest, mut labels) = (&symbols[..], Vec::new());
    loop {
        let (name, after) = split_while(rest, |c| c.is_ascii_alphanumeric());
        let (dots, after) = split_while(after, |c| c == '.');
        if name.is_empty() || dots.len() < 2 {
            break;
        }
        labels.push(identifier(name)?);
        rest = after;
    }
    let is_marked = rest.iter().any(|symbol| symbol.is_marked);
    if rest.is_empty() {
        return Ok(Line { labels, rest: None, is_marked });
    }
    let (written, declared) = split_declaration(rest);
    let declaration = (!declared.is_empty()).then(|| declaration(declared).ok_or(declared));
    let declaration = declaration.transpose().map_err(not_a_declaration)?;
    let body = match (body(written)?, declaration) {
        (Body::Either(name, _), Some(_)) => Body::Reference(name),
        (body @ (Body::Address(_) | Body::Reference(_)), _) | (body, None) => body,
        (_, Some(_)) => return Err(misplaced(declared)),
    };
    let declaration = declaration.map(|declaration| (declaration, place(declared)));
    Ok(Line { labels, rest: Some((body, place(written), declaration)), is_marked })
}

fn symbols(text: &str, span: Span) -> Result<Vec<Symbol>, Diagnostic> {
    let mut symbols: Vec<Symbol> = Vec::new();
    let (mut mark, mut follows_space) = (None, false);
    for (at, typed) in text.char_indices() {
        let span = span.part(at..at + typed.len_utf8());
        let (character, count) = match alphabet::plain(typed.to_uppercase().next().unwrap_or(typed))
        {
            '…' => ('.', 3),
            '_' => {
                mark = Some(span);
                continue;
            }
            COMBINING_LOW_LINE => {
                symbols.last_mut().into_iter().for_each(|last| last.is_marked = true);
                continue;
            }
            space if space.is_whitespace() => {
                follows_space = true;
                continue;
            }
            known if known.is_ascii_alphanumeric() || "+-×/=.()".contains(known) => (known, 1),
            _ => {
                let message = format!("SIMPOLIZ has no character `{}`", typed.escape_debug());
                return Err(Diagnostic::error(span, message));
            }
        };
        if symbols.len() >= LONGEST {
            let message = format!("the instruction has more than {LONGEST} characters");
            return Err(Diagnostic::error(span, message));
        }
        let symbol = Symbol { character, span, is_marked: mark.take().is_some(), follows_space };
        symbols.extend(std::iter::repeat_n(symbol, count));
        follows_space = false;
    }
    match mark {
        Some(span) if !symbols.iter().any(|symbol| symbol.is_marked) => {
            let error = Diagnostic::error(span, "the underline marks no keyword");
            Err(error.with_help("it stands before one, as in `_SIN`"))
        }
        _ => Ok(symbols),
    }
}

fn split_declaration(symbols: &[Symbol]) -> (&[Symbol], &[Symbol]) {
    let starts_one = |&at: &usize| {
        let Symbol { is_marked, follows_space, .. } = symbols[at];
        let word = || {
            let length = symbols[at + 1..].iter().take_while(|next| !next.follows_space).count();
            Keyword::find(&spelling(&symbols[at..=at + length]), is_marked)
        };
        (is_marked && !symbols[0].is_marked)
            || follows_space
                && (word() == Some(Keyword::Array) || declaration(&symbols[at..]).is_some())
    };
    let end = match symbols[0].character {
        ')' => symbols.iter().position(|symbol| symbol.character == '(').map(|at| at + 1),
        _ if keyword(symbols).is_some() || declaration(symbols).is_some() => None,
        _ => (1..symbols.len()).find(starts_one),
    };
    symbols.split_at(end.unwrap_or(symbols.len()))
}

/// body = operation | unsigned | "TRUE" | "FALSE" | "END" | identifier | ")" identifier "("
fn body(symbols: &[Symbol]) -> Result<Body, Diagnostic> {
    let (word, span) = (spelling(symbols), place(symbols));
    let is_word = word.bytes().all(|byte| byte.is_ascii_alphanumeric()) && !symbols[0].is_marked;
    if let Some(sign) = Operation::ALL.into_iter().find(|it| !it.is_word() && it.name() == word) {
        return Ok(Body::Operation(sign));
    }
    if word.len() > 2 && word.starts_with(')') && word.ends_with('(') {
        return identifier(&symbols[1..symbols.len() - 1]).map(Body::Address);
    }
    if symbols.iter().all(|symbol| is_digit(symbol.character)) {
        let too_large = || Diagnostic::error(span, format!("`{word}` is too large for an integer"));
        return unsigned(symbols).map(Body::Integer).ok_or_else(too_large);
    }
    let keyword = keyword(symbols);
    match (keyword, identifier(symbols).ok().filter(|_| is_word)) {
        (Some(Keyword::End), _) => Ok(Body::End),
        (Some(keyword), Some(name)) => Ok(Body::Either(name, keyword)),
        (Some(Keyword::Operation(operation)), None) => Ok(Body::Operation(operation)),
        (Some(Keyword::Boolean(boolean)), None) => Ok(Body::Boolean(boolean)),
        _ if declaration(symbols).is_some() => Err(misplaced(symbols)),
        (None, Some(name)) => Ok(Body::Reference(name)),
        _ => Err(unknown(&word, span)),
    }
}

/// declaration = [ "ARRAY" unsigned ] ( "REAL" | "INTEGER" | "BOOLEAN" )
fn declaration(symbols: &[Symbol]) -> Option<Declaration> {
    let (first, rest) = split_while(symbols, |c| !is_digit(c));
    let (digits, last) = split_while(rest, is_digit);
    let (length, kind) = match keyword(first) {
        Some(Keyword::Array) => (Some(unsigned(digits)?.try_into().ok()?), last),
        _ => (None, symbols),
    };
    let is_marked = symbols.first()?.is_marked || kind.first()?.is_marked;
    match Keyword::find(&spelling(kind), is_marked)? {
        Keyword::Kind(kind) => Some(Declaration { length, kind }),
        _ => None,
    }
}

fn identifier(symbols: &[Symbol]) -> Result<Identifier, Diagnostic> {
    let (spelling, span) = (spelling(symbols), place(symbols));
    let error = || Diagnostic::error(span, format!("`{spelling}` is not a name"));
    if !spelling.starts_with(|c: char| c.is_ascii_alphabetic() || c == '0')
        || !spelling.bytes().all(|byte| byte.is_ascii_alphanumeric())
    {
        return Err(error().with_help("a name is a letter, and then letters or digits"));
    }
    if spelling.chars().all(is_digit) {
        return Err(error().with_note("the letter O is the digit 0, so this is a number"));
    }
    Ok(Identifier { spelling, span })
}

fn keyword(symbols: &[Symbol]) -> Option<Keyword> {
    Keyword::find(&spelling(symbols), symbols.first()?.is_marked)
}

fn unsigned(symbols: &[Symbol]) -> Option<i64> {
    spelling(symbols).replace('O', "0").parse().ok()
}

fn is_digit(character: char) -> bool {
    alphabet::key(character).is_ascii_digit()
}

fn split_while(symbols: &[Symbol], test: impl Fn(char) -> bool) -> (&[Symbol], &[Symbol]) {
    symbols.split_at(symbols.iter().take_while(|symbol| test(symbol.character)).count())
}

fn spelling(symbols: &[Symbol]) -> String {
    symbols.iter().map(|symbol| symbol.character).collect()
}

fn place(symbols: &[Symbol]) -> Span {
    symbols[0].span.to(symbols[symbols.len() - 1].span)
}

fn unknown(word: &str, span: Span) -> Diagnostic {
    let error = Diagnostic::error(span, format!("`{word}` is not a syllable"));
    error.with_help(match (word.parse::<f64>(), suggestion(word)) {
        (Ok(_), _) if word.contains(['.', '-', '+']) => {
            "a literal is an integer with no sign; `I NEG` and `I DIV` make the other numbers"
                .into()
        }
        (_, Some(keyword)) => format!("the keyword is spelled `{keyword}`"),
        _ => "a line holds one syllable: an operation, an integer, `X` or `)X(`".to_owned(),
    })
}

fn misplaced(symbols: &[Symbol]) -> Diagnostic {
    super::misplaced_declaration(place(symbols))
}

fn not_a_declaration(symbols: &[Symbol]) -> Diagnostic {
    Diagnostic::error(place(symbols), "only a declaration may follow a syllable on its line")
        .with_help("write `REAL`, `INTEGER` or `BOOLEAN`, or an array such as `ARRAY 9 REAL`")
}
