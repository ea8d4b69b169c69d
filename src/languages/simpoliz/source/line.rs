//! One instruction. Spaces mean nothing in it, except to set a declaration off from a bare name.

use pest_derive::Parser;

use super::super::alphabet;
use super::super::operation::Operation;
use super::{Body, Declaration, Identifier, Keyword, misplaced_declaration, suggestion};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::parsing::{self, Grammar};

#[derive(Parser)]
#[grammar = "languages/simpoliz/source/grammar.pest"]
pub struct InstructionParser;

impl Grammar for Rule {
    type Parser = InstructionParser;
}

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

pub fn read(text: &str, span: Span) -> Result<Line, Diagnostic> {
    let symbols = symbols(text, span)?;
    let (mut labels, mut written, mut declared) = (Vec::new(), &[][..], &[][..]);
    for (rule, part) in parse(Rule::instruction, &symbols) {
        match rule {
            Rule::label => labels.push(identifier(part)?),
            Rule::address => written = part,
            _ if written.is_empty() => (written, declared) = split_declaration(part),
            _ => declared = part,
        }
    }
    let is_marked = written.iter().chain(declared).any(|symbol| symbol.is_marked);
    if written.is_empty() {
        return Ok(Line { labels, rest: None, is_marked });
    }
    let declaration = (!declared.is_empty()).then(|| declaration(declared).ok_or(declared));
    let declaration = declaration.transpose().map_err(not_a_declaration)?;
    let body = match (body(written)?, declaration) {
        (Body::Either(name, _), Some(_)) => Body::Reference(name),
        (body @ (Body::Address(_) | Body::Reference(_)), _) | (body, None) => body,
        (_, Some(_)) => return Err(misplaced_declaration(place(declared))),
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

/// The parts of a match of a rule, or none.
fn parse(rule: Rule, symbols: &[Symbol]) -> Vec<(Rule, &[Symbol])> {
    // With one byte for each symbol, an offset is an index.
    let text = spelling(symbols).replace('×', "*");
    let nodes = parsing::parse(rule, &text, Span::NONE).into_iter().flatten();
    nodes.map(|node| (node.rule(), &symbols[node.start()..node.end()])).collect()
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
    let is_whole =
        symbols[0].character == ')' || keyword(symbols).is_some() || declaration(symbols).is_some();
    let end = if is_whole { None } else { (1..symbols.len()).find(starts_one) };
    symbols.split_at(end.unwrap_or(symbols.len()))
}

fn body(symbols: &[Symbol]) -> Result<Body, Diagnostic> {
    let (word, span) = (spelling(symbols), place(symbols));
    match parse(Rule::body, symbols)[..] {
        [(Rule::enclosed, name)] => identifier(name).map(Body::Address),
        [(Rule::unsigned, digits)] => unsigned(digits).map(Body::Integer).ok_or_else(|| {
            Diagnostic::error(span, format!("`{word}` is too large for an integer"))
        }),
        _ => match Operation::ALL.into_iter().find(|it| !it.is_word() && it.name() == word) {
            Some(sign) => Ok(Body::Operation(sign)),
            None => keyword_or_name(symbols),
        },
    }
}

fn keyword_or_name(symbols: &[Symbol]) -> Result<Body, Diagnostic> {
    match (keyword(symbols), identifier(symbols).ok().filter(|_| !symbols[0].is_marked)) {
        (Some(Keyword::End), _) => Ok(Body::End),
        (Some(keyword), Some(name)) => Ok(Body::Either(name, keyword)),
        (Some(Keyword::Operation(operation)), None) => Ok(Body::Operation(operation)),
        (Some(Keyword::Boolean(boolean)), None) => Ok(Body::Boolean(boolean)),
        _ if declaration(symbols).is_some() => Err(misplaced_declaration(place(symbols))),
        (None, Some(name)) => Ok(Body::Reference(name)),
        _ => Err(unknown(&spelling(symbols), place(symbols))),
    }
}

fn declaration(symbols: &[Symbol]) -> Option<Declaration> {
    let (length, kind) = match parse(Rule::array, symbols)[..] {
        [(_, word), (_, digits), (_, kind)] if keyword(word) == Some(Keyword::Array) => {
            (Some(unsigned(digits)?.try_into().ok()?), kind)
        }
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
    if parse(Rule::name, symbols).is_empty() {
        return Err(error().with_help("a name is a letter, and then letters or digits"));
    }
    if spelling.chars().all(|character| alphabet::key(character).is_ascii_digit()) {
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

fn not_a_declaration(symbols: &[Symbol]) -> Diagnostic {
    Diagnostic::error(place(symbols), "only a declaration may follow a syllable on its line")
        .with_help("write `REAL`, `INTEGER` or `BOOLEAN`, or an array such as `ARRAY 9 REAL`")
}
