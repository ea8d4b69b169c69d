//! Finds each place where a line writes a name or a label, which a program does not remember.

use std::collections::BTreeSet;

use super::expression::{number, operation};
use super::parse::{self, Node, Rule};
use super::{Reader, plain};
use crate::address::program::{Function, Number, Operation, Operator, spelled};
use crate::base::diagnostics::Span;

/// A name or a label where it is written. A compound label is one, and so is each name in it.
#[derive(Clone, Debug)]
pub struct Mention {
    /// As it is compared: `r1` for `r₁`, and `7` for `007`.
    pub text: String,
    pub span: Span,
    pub usage: Usage,
}

/// Where a mention stands. Those that say more of what the name is come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Usage {
    Constant,
    Array,
    PartDeclaration,
    /// Before `...`.
    Mark,
    /// In `'a = …`.
    Filled,
    /// Alone after an arrow.
    Written,
    Value,
    /// The `I` of `(e)_I`.
    Part,
    /// Where a jump or a call goes. A parameter may stand there.
    Target,
    /// An end of the scope of a loop or a replacement.
    Boundary,
}

impl Mention {
    pub fn is_compound(&self) -> bool {
        self.text.contains('∘')
    }

    pub fn is_number(&self) -> bool {
        self.text.bytes().all(|byte| byte.is_ascii_digit())
    }
}

/// Whether a word is an operator, a function or the sign of a call, at least in some places.
pub fn is_keyword(word: &str) -> bool {
    let is = |rule| start_of(rule, word) == Some(word);
    spelled(&Operator::SPELLINGS, word).is_some()
        || spelled(&Function::SPELLINGS, word).is_some()
        || [Rule::call_word, Rule::print_word, Rule::relative_word, Rule::back, Rule::empty]
            .into_iter()
            .any(is)
}

/// What a text would be as a [`Mention`], if it is a name, several words or a whole number.
pub fn as_label(text: &str) -> Option<String> {
    match start_of(Rule::words, text) {
        Some(words) => (words == text).then(|| plain(text).into_owned()),
        None => whole(start_of(Rule::digits, text).filter(|digits| *digits == text)?),
    }
}

fn start_of(rule: Rule, text: &str) -> Option<&str> {
    Some(parse::parse(rule, text, Span::NONE).ok()?.next()?.as_str())
}

fn whole(text: &str) -> Option<String> {
    number(text, Span::NONE).ok().filter(|n| matches!(n, Number::Whole(_))).map(|n| n.to_string())
}

/// Collects the mentions of the line that a reader is at.
pub(super) struct Finder<'a, 'r> {
    pub reader: &'a Reader<'r>,
    pub found: &'a mut Vec<Mention>,
}

impl Finder<'_, '_> {
    pub fn line(&mut self, rule: Rule, text: &str) {
        let nodes = parse::parse(rule, text, self.reader.line).into_iter().flatten();
        nodes.for_each(|node| self.node(node, Usage::Value));
    }

    /// `usage` is that of the node if it is no more than a name or a label.
    fn node(&mut self, node: Node, usage: Usage) {
        let rule = node.rule();
        let children: Vec<_> = node.parts().collect();
        match rule {
            Rule::uses => {}
            // It speaks of what is declared elsewhere.
            Rule::assumption => {
                let first = self.found.len();
                children.into_iter().for_each(|child| self.node(child, Usage::Value));
                for mention in &mut self.found[first..] {
                    let is_part = mention.usage == Usage::PartDeclaration;
                    mention.usage = if is_part { Usage::Part } else { Usage::Value };
                }
            }
            Rule::name => self.add(node.as_str(), node.start(), usage),
            Rule::words | Rule::cell => self.words(node.as_str().trim_end(), node.start(), usage),
            Rule::label if usage == Usage::Mark => self.label(&node, &children, usage),
            Rule::label => self.label(&node, &children, Usage::Boundary),
            Rule::expression if usage == Usage::Target && is_label(&children) => {
                self.label(&node, &children, usage);
            }
            _ => {
                for (place, child) in children.iter().enumerate() {
                    let usage = match (rule, place, child.rule()) {
                        (Rule::expression | Rule::bracket, ..) if children.len() == 1 => usage,
                        (Rule::element, 0, _) if usage == Usage::Filled => usage,
                        (Rule::bracket, _, Rule::name) => Usage::Part,
                        (Rule::constant, 0, _) => Usage::Constant,
                        (Rule::array, 0, _) => Usage::Array,
                        (Rule::part, 0, _) => Usage::PartDeclaration,
                        (Rule::contents, 1, _) => Usage::Filled,
                        (Rule::mark, ..) => Usage::Mark,
                        (Rule::action, ..) if children.len() == 1 => Usage::Target,
                        (Rule::call | Rule::cycle | Rule::replace, ..) => Usage::Target,
                        (Rule::action | Rule::ditto | Rule::set, 1.., _) => Usage::Written,
                        _ => Usage::Value,
                    };
                    self.node(child.clone(), usage);
                }
            }
        }
    }

    fn label(&mut self, node: &Node, children: &[Node], usage: Usage) {
        let parts: Vec<_> = children.iter().filter(|part| part.rule() != Rule::sign).collect();
        let text = |part: &&Node| whole(part.as_str()).unwrap_or(plain(part.as_str()).into());
        let text = parts.iter().map(text).collect::<Vec<_>>().join("∘");
        self.found.push(Mention { text, span: node.span(), usage });
        if parts.len() > 1 {
            for part in parts.into_iter().filter(|part| part.rule() == Rule::words) {
                match usage {
                    Usage::Target => self.words(part.as_str(), part.start(), Usage::Value),
                    _ => self.add(part.as_str(), part.start(), Usage::Boundary),
                }
            }
        }
    }

    /// A name, several words, or the two names of a short element `s_i`.
    fn words(&mut self, text: &str, start: usize, usage: Usage) {
        let Reader { program, indexed, .. } = self.reader;
        let is_element = |(array, index): &(&str, &str)| {
            program.names.find(&plain(array)).is_some_and(|array| indexed.contains(&array))
                && !index.is_empty()
                && !index.contains(' ')
        };
        let Some((array, index)) = text.rsplit_once('_').filter(is_element) else {
            return self.add(text, start, usage);
        };
        self.add(array, start, if usage == Usage::Filled { usage } else { Usage::Value });
        if index.starts_with(char::is_alphabetic) {
            self.add(index, start + array.len() + 1, Usage::Value);
        }
    }

    fn add(&mut self, text: &str, start: usize, usage: Usage) {
        let span = self.reader.line.part(start..start + text.len());
        self.found.push(Mention { text: plain(text).into_owned(), span, usage });
    }

    /// Guesses at the names of a faulty line, from `start` on.
    pub fn guess(&mut self, line: &str, start: usize, labels: &BTreeSet<String>) {
        let scraps = parse::parse(Rule::scraps, &line[start..], Span::NONE).into_iter().flatten();
        let mut past = 0;
        for word in scraps.filter(|scrap| scrap.rule() == Rule::name) {
            let (before, rest) = line.split_at(start + word.start());
            if before.len() < past {
                continue;
            }
            let name = several_words(word.as_str(), rest, labels).unwrap_or(word.as_str());
            let opens = name.chars().count() == 1 && rest[name.len()..].starts_with('{');
            if !is_keyword(name) && !opens {
                let usage = if before.ends_with(")_") { Usage::Part } else { Usage::Value };
                self.words(name, before.len(), usage);
            }
            past = before.len() + name.len();
        }
    }
}

/// The label of several words that starts a text, whose first word is `name`.
fn several_words<'a>(name: &str, text: &'a str, labels: &BTreeSet<String>) -> Option<&'a str> {
    /// Bounds the work on a long line of prose.
    const LONGEST: usize = 200;
    let first = format!("{} ", plain(name));
    labels.range(first.clone()..).next().filter(|label| label.starts_with(&first))?;
    let words = start_of(Rule::words, &text[..text.floor_char_boundary(LONGEST)]);
    words.filter(|words| labels.contains(&*plain(words)))
}

/// Whether the tokens of an expression are words and whole numbers, joined by `∘`.
fn is_label(tokens: &[Node]) -> bool {
    tokens.iter().all(|token| match token.rule() {
        Rule::words => true,
        Rule::number => whole(token.as_str()).is_some(),
        _ => operation(token) == Some(Operation::Operator(Operator::Compose)),
    })
}
