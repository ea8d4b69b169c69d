//! Parsing expression grammars (Ford, 2004), written as values and so compiled to plain code.
//!
//! A text or a range of characters matches itself, an array matches the first of its texts that
//! fits, and a tuple matches its parts in turn. The rest is in [`patterns`].

mod attempts;
pub mod patterns;
mod tree;

pub use attempts::Failure;
pub use tree::{Node, Nodes};

use self::attempts::Attempts;
use self::tree::Entry;

pub trait Pattern<R> {
    /// Moves the parser past a match. Without one, it leaves the parser where it was.
    fn take(&self, parser: &mut Parser<R>) -> bool;
}

/// What a rule puts in the tree, and whether spaces may stand between its parts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Just the nodes of its parts.
    Inline,
    /// A node above those of its parts, with spaces allowed.
    Phrase,
    /// The same, with no spaces but those that it spells out.
    Tight,
    /// A node with no parts, and no spaces but those that it spells out.
    Token,
}

pub struct Parser<'a, R> {
    text: &'a str,
    at: usize,
    entries: Vec<Entry<R>>,
    /// The kind of the innermost rule that is not inline.
    within: Kind,
    /// Whether a match would make a look-ahead fail.
    is_negated: bool,
    /// Kept only when a text that has failed is parsed again, to say why.
    attempts: Option<Attempts<R>>,
}

pub fn parse<R: Copy>(start: impl Pattern<R>, text: &str) -> Result<Nodes<'_, R>, Failure<R>> {
    let mut parser = Parser::new(text, None);
    if start.take(&mut parser) {
        return Ok(Nodes::of(parser.entries, text));
    }
    let mut parser = Parser::new(text, Some(Attempts::default()));
    start.take(&mut parser);
    Err(parser.attempts.unwrap_or_default().into())
}

impl<'a, R: Copy> Parser<'a, R> {
    fn new(text: &'a str, attempts: Option<Attempts<R>>) -> Self {
        let entries = Vec::with_capacity(64);
        Self { text, at: 0, entries, within: Kind::Phrase, is_negated: false, attempts }
    }

    /// Matches the body of a rule.
    #[inline]
    pub fn rule(&mut self, rule: R, kind: Kind, body: impl Pattern<R>) -> bool {
        if kind == Kind::Inline || self.within == Kind::Token {
            return body.take(self);
        }
        let (start, index) = (self.at, self.entries.len());
        let earlier = self.attempts.as_ref().map_or(0, |attempts| attempts.count_at(start));
        self.entries.push(Entry { rule, start, end: start, past: index });
        let outer = std::mem::replace(&mut self.within, kind);
        let matches = body.take(self);
        self.within = outer;
        if matches {
            (self.entries[index].end, self.entries[index].past) = (self.at, self.entries.len());
        } else {
            self.entries.truncate(index);
        }
        if let Some(attempts) = &mut self.attempts
            && matches == self.is_negated
        {
            attempts.add((!matches).then_some(rule), start, earlier);
        }
        matches
    }

    /// Goes back to the start if some steps fail.
    #[inline]
    fn attempt(&mut self, steps: impl FnOnce(&mut Self) -> bool) -> bool {
        let (at, count) = (self.at, self.entries.len());
        let matches = steps(self);
        if !matches {
            self.at = at;
            self.entries.truncate(count);
        }
        matches
    }

    /// Matches a pattern after any spaces that are allowed here.
    #[inline]
    fn then(&mut self, pattern: &impl Pattern<R>) -> bool {
        while self.within == Kind::Phrase && self.rest().first() == Some(&b' ') {
            self.at += 1;
        }
        pattern.take(self)
    }

    #[inline]
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }
}
