//! Reprints a description token by token, so that nothing can be lost.

use rustc_hash::FxHashMap;

use super::sections::{self, Heading};
use super::tokens::{self, Kind, Token};
use crate::address::syntax::Spelling;
use crate::base::diagnostics::{Diagnostic, Span};

const INDENT: &str = "  ";

/// What a token starts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Start {
    Section(Heading),
    /// An item that has a line to itself.
    Line,
    /// An item that stays on the line where it was written.
    Item,
    End,
}

/// Without a spelling, the signs stay as they are written.
pub fn format(
    text: &str,
    span: Span,
    spelling: Option<Spelling>,
) -> Result<String, Vec<Diagnostic>> {
    let (_, errors) = super::parse(&[(text, span)]);
    if !errors.is_empty() {
        return Err(errors);
    }
    let tokens = tokens::split(text, span)?;
    let starts = starts(&tokens::without_comments(tokens.clone()));
    let mut out = String::new();
    let (mut heading, mut next) = (Heading::Variables, 0);
    for (at, token) in tokens.iter().enumerate() {
        // A comment on its own line is laid out as what follows it is.
        while next < at || tokens.get(next).is_some_and(|it| it.kind == Kind::Comment) {
            next += 1;
        }
        let start = tokens.get(next).map_or(Some(&Start::End), |it| starts.get(&it.span)).copied();
        if let Some(Start::Section(new)) = start {
            heading = new;
        }
        if let Some(before) = tokens[..at].last() {
            out.push_str(&gap(before, token, start, heading));
        }
        out.push_str(spelled(token, spelling));
    }
    Ok(out + "\n")
}

fn starts(tokens: &[Token]) -> FxHashMap<Span, Start> {
    use Heading::{Functions, Initial, Operators, Renamings};
    let mut starts = FxHashMap::default();
    for section in sections::cut(tokens, &mut Vec::new()) {
        starts.insert(section.head[0].span, Start::Section(section.heading));
        let is_tall = matches!(section.heading, Operators | Renamings | Functions | Initial);
        for (index, item) in section.items.iter().enumerate() {
            starts.insert(
                item[0].span,
                if is_tall || index == 0 { Start::Line } else { Start::Item },
            );
        }
        starts.extend(section.end.map(|end| (end.span, Start::End)));
    }
    starts
}

fn gap(before: &Token, token: &Token, start: Option<Start>, heading: Heading) -> String {
    let is_comment = token.kind == Kind::Comment;
    let is_apart = token.gap.matches('\n').count() > 1;
    let depth = match start {
        _ if is_comment && !token.starts_line() => return INDENT.to_owned(),
        Some(Start::Section(_)) => 0,
        Some(Start::End) => usize::from(is_comment && token.gap.ends_with([' ', '\t'])),
        Some(Start::Line) => 1,
        Some(Start::Item) if token.starts_line() => 1,
        None if token.starts_line() && (is_comment || breaks_well(before, token, heading)) => 2,
        _ => return space(before, token, heading),
    };
    "\n".repeat(1 + usize::from(is_apart)) + &INDENT.repeat(depth)
}

/// Whether an item goes on to a new line here, if it did so as written.
fn breaks_well(before: &Token, token: &Token, heading: Heading) -> bool {
    matches!(before.kind, Kind::Comment | Kind::Comma)
        || (heading == Heading::Initial && token.kind == Kind::Word)
        || (heading == Heading::Operators && ["ТО", "ИЛИ"].contains(&token.key.as_str()))
}

fn space(before: &Token, token: &Token, heading: Heading) -> String {
    use Kind::{Close, CloseList, Colon, Comma, FullStop, Open, OpenList, Semicolon};
    match (before.kind, token.kind) {
        (Kind::Word, Kind::Word) => token.joint().to_string(),
        (_, Open | Close | CloseList | Comma | Semicolon | Colon | FullStop | Kind::Through)
        | (Open | OpenList | Kind::Through | Kind::Not, _) => String::new(),
        (Kind::Minus, _) | (_, Kind::Minus) if heading != Heading::Timing => String::new(),
        _ => " ".to_owned(),
    }
}

fn spelled<'a>(token: &Token<'a>, spelling: Option<Spelling>) -> &'a str {
    let (book, ascii) = match token.kind {
        Kind::Arrow => ("→", "->"),
        Kind::Through => ("÷", ".."),
        Kind::Or => ("⊙", "|"),
        Kind::And => ("⊗", "&"),
        Kind::Xor => ("⊕", "^"),
        Kind::Not => ("¬", "~"),
        Kind::Minus => ("-", "-"),
        Kind::AtLeast => (">", ">"),
        Kind::AtMost => ("<", "<"),
        _ => return token.text,
    };
    spelling.map_or(token.text, |spelling| if spelling == Spelling::Ascii { ascii } else { book })
}
