//! The parser of `grammar.pest`.

use pest_derive::Parser;

use crate::base::diagnostics::Span;
use crate::base::parsing::{self, Grammar};

#[derive(Parser)]
#[grammar = "languages/pawlak/grammar.pest"]
pub struct LineParser;

pub type Node<'a> = parsing::Node<'a, Rule>;

/// The match of a rule at the start of a text, which lies at `span`.
pub fn start(rule: Rule, text: &str, span: Span) -> Option<Node<'_>> {
    parsing::parse(rule, text, span).ok()?.next()
}

impl Grammar for Rule {
    type Parser = LineParser;

    fn describe(self) -> Option<&'static str> {
        Some(match self {
            Self::contents => "a word such as `C(next)`",
            Self::term => "a label or an address",
            Self::sign => "a sign",
            Self::open => "`(`",
            Self::close => "`)`",
            Self::EOI => "the end of the line",
            _ => return None,
        })
    }
}
