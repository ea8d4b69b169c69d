//! What every reader with a pest grammar shares: nodes that know where they lie, syntax errors in
//! our words, and a bound on nesting.
//!
//! pest stops at the first error, so a reader parses one line at a time. It names only rules in an
//! error, so a grammar gives a rule to each sign that can be missing.

use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;
use pest::{Parser, RuleType};

use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

/// The `Rule` that pest derives from a grammar.
pub trait Grammar: RuleType {
    type Parser: Parser<Self>;

    /// What an error says was expected where this rule fails, as "a name" or "`)`".
    fn describe(self) -> Option<&'static str> {
        None
    }

    /// Whether the rule is there only for errors, so that [`Node::parts`] leaves it out.
    fn is_punctuation(self) -> bool {
        false
    }
}

/// The lines of a text that lies at `span`, each with its place.
pub fn lines(text: &str, span: Span) -> impl Iterator<Item = (&str, Span)> {
    let mut next = 0;
    text.split_terminator('\n').map(move |line| {
        let start = next;
        next += line.len() + 1;
        (line, span.part(start..start + line.len()))
    })
}

/// Parses `text`, which lies at `span`. Even a failure at its start takes time for all of it.
pub fn parse<R: Grammar>(
    rule: R,
    text: &str,
    span: Span,
) -> Result<impl Iterator<Item = Node<'_, R>>, SyntaxError<'_>> {
    match R::Parser::parse(rule, text) {
        Ok(pairs) => Ok(pairs.map(move |pair| Node { pair, origin: span })),
        Err(error) => Err(SyntaxError::new(error, text, span)),
    }
}

/// A match of a rule.
#[derive(Clone)]
pub struct Node<'a, R> {
    pair: Pair<'a, R>,
    /// Where the parsed text lies.
    origin: Span,
}

impl<'a, R: Grammar> Node<'a, R> {
    pub fn rule(&self) -> R {
        self.pair.as_rule()
    }

    /// It may end with spaces.
    pub fn as_str(&self) -> &'a str {
        self.pair.as_str()
    }

    /// The offset in the parsed text.
    pub fn start(&self) -> usize {
        self.pair.as_span().start()
    }

    pub fn end(&self) -> usize {
        self.pair.as_span().end()
    }

    /// Where it lies, without the spaces at its end.
    pub fn span(&self) -> Span {
        self.origin.part(self.start()..self.start() + self.as_str().trim_end().len())
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span(), message)
    }

    pub fn children(&self) -> impl Iterator<Item = Self> + use<'a, R> {
        let origin = self.origin;
        self.pair.clone().into_inner().map(move |pair| Self { pair, origin })
    }

    /// All that is below it, each node before its children.
    pub fn descendants(&self) -> impl Iterator<Item = Self> + use<'a, R> {
        let origin = self.origin;
        self.pair.clone().into_inner().flatten().map(move |pair| Self { pair, origin })
    }

    /// The children, without punctuation.
    pub fn parts(&self) -> impl Iterator<Item = Self> + use<'a, R> {
        self.children().filter(|child| !child.rule().is_punctuation())
    }

    /// The first `N` parts, for a rule that always has them.
    pub fn first_parts<const N: usize>(&self) -> [Self; N] {
        let mut parts = self.parts();
        std::array::from_fn(|_| parts.next().expect("the grammar requires this part"))
    }
}

/// The farthest place that a parser got to. A reader may refine it before it becomes a diagnostic.
pub struct SyntaxError<'a> {
    pub before: &'a str,
    /// The word or the sign that follows. It is empty at the end of the text.
    pub found: &'a str,
    pub expected: Vec<&'static str>,
    pub help: Option<&'static str>,
    origin: Span,
}

impl<'a> SyntaxError<'a> {
    fn new<R: Grammar>(error: pest::error::Error<R>, text: &'a str, origin: Span) -> Self {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        let (before, rest) = text.split_at(at);
        let word = rest.find(|next: char| !next.is_alphanumeric()).unwrap_or(rest.len());
        let found = &rest[..word.max(rest.ceil_char_boundary(1))];
        let mut expected = Vec::new();
        if let ErrorVariant::ParsingError { positives, .. } = error.variant {
            expected.extend(positives.into_iter().filter_map(R::describe));
        }
        expected.sort_unstable();
        expected.dedup();
        Self { before, found, expected, help: None, origin }
    }

    /// Does not name `narrow` beside `wide`, of which it is a case.
    pub fn merge(&mut self, narrow: &str, wide: &str) {
        if self.expected.contains(&wide) {
            self.expected.retain(|&other| other != narrow);
        }
    }
}

impl From<SyntaxError<'_>> for Diagnostic {
    fn from(SyntaxError { before, found, expected, help, origin }: SyntaxError) -> Self {
        let message = match found.chars().next() {
            None => "the line ends too early".to_owned(),
            Some(first) if first.is_control() => {
                format!("unexpected character {}", first.escape_unicode())
            }
            Some(_) => format!("unexpected `{}`", found.chars().take(40).collect::<String>()),
        };
        let span = origin.part(before.len()..before.len() + found.len());
        let error = Self { help: help.map(str::to_owned), ..Self::error(span, message) };
        match &expected[..] {
            [] => error,
            [only] => error.with_note(format!("expected {only}")),
            [others @ .., last] => {
                error.with_note(format!("expected {} or {last}", others.join(", ")))
            }
        }
    }
}

/// How deep a parser may have to recurse. A reader counts this first, since pest sets no bound.
#[derive(Default)]
pub struct Nesting {
    pub open_brackets: usize,
    /// The signs so far that may start a level whose end cannot be told without parsing.
    pub unpaired: usize,
}

impl Nesting {
    pub fn count_bracket(&mut self, next: char) {
        match next {
            '(' | '{' | '[' => self.open_brackets += 1,
            ')' | '}' | ']' => self.open_brackets = self.open_brackets.saturating_sub(1),
            _ => {}
        }
    }

    pub fn is_too_deep(&self, most_unpaired: usize) -> bool {
        self.open_brackets > limits::NESTING || self.unpaired > most_unpaired
    }
}

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("this line nests more than {} levels deep", limits::NESTING))
}
