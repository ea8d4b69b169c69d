//! Turns the parse tree of one line into the tokens of one spelling.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::address::syntax::Spelling;
use crate::address::syntax::read::{Node, Rule, plain};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    /// The short element `s_i`.
    Element,
    Number,
    Keyword,
    Sign,
    /// The dots that end a label.
    Dots,
    /// Opens an index, or the name of a part.
    Lowering,
    /// Closes what a `√` or a [`Kind::Lowering`] governs.
    GroupEnd,
    Path,
    Comment,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: Cow<'a, str>,
    /// The bytes of the source that it stands for, which place it among comments and line breaks.
    pub source: Range<usize>,
    pub after_space: bool,
}

/// The signs and words that have one form in each spelling, whatever was written.
const SPELLED: [(Rule, &str, &str); 10] = [
    (Rule::differs, "≠", "!="),
    (Rule::thick_arrow, "⇒", "=>"),
    (Rule::thin_arrow, "→", "->"),
    (Rule::exchange_arrow, "⇔", "<=>"),
    (Rule::otherwise, "↓", "|"),
    (Rule::print_word, "Пч", "print"),
    (Rule::relative_word, "⇓", "Rel"),
    (Rule::call_word, "П", "Pg"),
    (Rule::back, "Я", "Ret"),
    (Rule::empty, "∅", "Nil"),
];

/// What is the same for all the lines of a text.
pub struct Manner<'a> {
    pub spelling: Spelling,
    /// The narrow styles write every operation with a sign between its operands.
    pub raises_exponents: bool,
    /// The arrays for which `s_i` means `s_{i}`.
    pub indexed: FxHashSet<&'a str>,
}

pub struct Tokenizer<'a> {
    pub(super) manner: &'a Manner<'a>,
    line: &'a str,
    /// Where the line starts in the whole text.
    offset: usize,
    /// How much of the line has been turned into tokens.
    at: usize,
    wants_space: bool,
    tokens: Vec<Token<'a>>,
}

impl<'a> Tokenizer<'a> {
    pub fn line(
        line: &'a str,
        offset: usize,
        nodes: impl Iterator<Item = Node<'a>>,
        manner: &'a Manner,
    ) -> Vec<Token<'a>> {
        let mut this = Self { manner, line, offset, at: 0, wants_space: false, tokens: Vec::new() };
        nodes.for_each(|node| this.node(node));
        this.tokens
    }

    pub(super) fn is_book(&self) -> bool {
        self.manner.spelling == Spelling::Book
    }

    pub(super) fn either(&self, book: &'a str, ascii: &'a str) -> &'a str {
        if self.is_book() { book } else { ascii }
    }

    pub(super) fn space(&mut self) {
        self.wants_space = true;
    }

    /// Adds a token in place of some bytes of the line.
    pub(super) fn put(&mut self, kind: Kind, text: impl Into<Cow<'a, str>>, bytes: Range<usize>) {
        let text = text.into();
        let is_word = kind == Kind::Sign && text.starts_with(char::is_alphabetic);
        let kind = if is_word { Kind::Keyword } else { kind };
        let source = self.offset + bytes.start..self.offset + bytes.end;
        let after_space = std::mem::take(&mut self.wants_space);
        self.tokens.push(Token { kind, text, source, after_space });
        self.at = bytes.end;
    }

    pub(super) fn replace(&mut self, node: &Node, kind: Kind, text: impl Into<Cow<'a, str>>) {
        let start = node.start();
        self.put(kind, text, start..start + node.as_str().trim_end().len());
    }

    /// Adds a token that the source does not have.
    pub(super) fn insert(&mut self, kind: Kind, text: &'a str) {
        self.put(kind, text, self.at..self.at);
    }

    pub(super) fn node(&mut self, node: Node<'a>) {
        let (rule, text) = (node.rule(), node.as_str());
        if let Some(&(_, book, ascii)) = SPELLED.iter().find(|(known, ..)| *known == rule) {
            self.wants_space |= !matches!(rule, Rule::empty | Rule::back);
            self.replace(&node, Kind::Sign, self.either(book, ascii));
            self.wants_space = !matches!(rule, Rule::empty | Rule::back);
            return;
        }
        match rule {
            Rule::EOI => {}
            Rule::expression | Rule::searched => self.run(node),
            Rule::name | Rule::words | Rule::cell => self.words(&node),
            Rule::number | Rule::digits => self.replace(&node, Kind::Number, plain_dashes(text)),
            Rule::style_name => self.replace(&node, Kind::Keyword, plain_dashes(text)),
            Rule::sign => self.sign(&node),
            Rule::function_name => self.function_name(&node),
            Rule::single_stroke => self.replace(&node, Kind::Sign, "'"),
            Rule::path => {
                let path = node.children().nth(1).map_or("", |path| path.as_str());
                self.replace(&node, Kind::Path, format!("\"{path}\""));
            }
            _ => self.compound(node),
        }
    }

    /// A node made of other nodes, and of the punctuation and keywords between them.
    pub(super) fn compound(&mut self, node: Node<'a>) {
        let (rule, node_end) = (node.rule(), node.end());
        self.at = node.start();
        self.wants_space |= rule == Rule::stepping;
        let mut before = None;
        for child in node.children() {
            self.literals(rule, child.start());
            let (inner, end) = (child.rule(), child.end());
            self.wants_space |= matches!(
                (rule, before, inner),
                (Rule::call, _, Rule::open_brace)
                    | (Rule::search, Some(Rule::expression), Rule::open)
                    | (Rule::search | Rule::stepping, Some(Rule::close), _)
                    | (Rule::predicate, Some(Rule::condition), _)
                    | (Rule::style, Some(Rule::style_name), _)
            );
            self.wants_space |= before == Some(Rule::close_brace) && inner != Rule::comma;
            match (rule, inner) {
                (Rule::element, Rule::close_brace) => self.replace(&child, Kind::GroupEnd, "}"),
                (Rule::element, Rule::comma) => self.replace(&child, Kind::Sign, ","),
                _ => self.node(child),
            }
            if (rule, inner) == (Rule::bracket, Rule::name) {
                self.insert(Kind::GroupEnd, "");
            }
            (before, self.at) = (Some(inner), end);
        }
        self.literals(rule, node_end);
    }

    /// The text up to `end` that `rule` spells out, and that has no node.
    fn literals(&mut self, rule: Rule, end: usize) {
        loop {
            let rest = self.line[self.at..end].trim_start();
            let Some(first) = rest.chars().next() else { return };
            let length = match (rule, first) {
                (Rule::search, _) => rest.trim_end().len(),
                (Rule::element, _) => "_{".len(),
                (_, '.') => rest.len() - rest.trim_start_matches('.').len(),
                (_, 'a'..='z') => {
                    rest.find(|c: char| !c.is_ascii_lowercase()).unwrap_or(rest.len())
                }
                _ => first.len_utf8(),
            };
            let start = end - rest.len();
            self.literal(rule, start..start + length);
        }
    }

    fn literal(&mut self, rule: Rule, bytes: Range<usize>) {
        let (kind, text, before, after) = match (rule, &self.line[bytes.clone()]) {
            (Rule::bracket, "{" | "}") => return self.at = bytes.end,
            (Rule::bracket, text @ "_") | (Rule::element, text) => {
                (Kind::Lowering, text, false, false)
            }
            (Rule::mark, _) => (Kind::Dots, "...", true, true),
            (Rule::label, _) => (Kind::Sign, self.either("∘", "~"), false, false),
            (Rule::search, _) => (Kind::Sign, self.either("⁻¹", "`-1`"), false, false),
            (Rule::condition, "Р") => (Kind::Sign, "P", false, false),
            (Rule::cycle, "Ц" | "L") => (Kind::Sign, self.either("Ц", "L"), false, false),
            (Rule::replace, "З" | "R") => (Kind::Sign, self.either("З", "R"), false, false),
            (Rule::comma | Rule::semicolon | Rule::close_brace, text) => {
                self.wants_space = false;
                (Kind::Sign, text, false, rule != Rule::close_brace)
            }
            (Rule::part, text @ "part") | (Rule::length_word | Rule::property_word, text) => {
                (Kind::Sign, text, false, true)
            }
            (Rule::equals, text) => (Kind::Sign, text, true, true),
            (Rule::operation | Rule::apply, text) => (Kind::Sign, text, false, false),
            (_, text) => {
                let is_word = text.starts_with(|first: char| first.is_ascii_lowercase());
                (Kind::Sign, text, is_word, is_word)
            }
        };
        self.wants_space |= before;
        self.put(kind, text, bytes);
        self.wants_space = after;
    }

    /// A token for each word, since a comment may stand between two.
    fn words(&mut self, node: &Node<'a>) {
        let mut start = node.start();
        for (index, word) in node.as_str().split(' ').enumerate() {
            if !word.is_empty() {
                self.wants_space |= index > 0;
                let lowered = plain(word);
                let is_element = (lowered.rsplit_once('_'))
                    .is_some_and(|(array, _)| self.manner.indexed.contains(array));
                let kind = if is_element { Kind::Element } else { Kind::Name };
                let text = if self.is_book() { word.into() } else { lowered };
                self.put(kind, text, start..start + word.len());
            }
            start += word.len() + 1;
        }
    }
}

/// The spelling that a node is in, if it tells.
pub fn spelling_of(node: &Node) -> Option<Spelling> {
    let (.., ascii) = SPELLED.iter().find(|(rule, ..)| *rule == node.rule())?;
    Some(if node.as_str() == *ascii { Spelling::Ascii } else { Spelling::Book })
}

fn plain_dashes(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { text.replace(|c: char| !c.is_ascii(), "-").into() }
}
