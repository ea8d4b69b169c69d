//! Parse trees of lines, and syntax errors in our words.

use pest_derive::Parser;

use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::parsing::{self, Grammar};

#[derive(Parser)]
#[grammar = "address/syntax/grammar.pest"]
pub struct AddressParser;

pub type Node<'a> = parsing::Node<'a, Rule>;

/// Parses a logical line, which lies at `span`.
pub fn parse(
    rule: Rule,
    text: &str,
    span: Span,
) -> Result<impl Iterator<Item = Node<'_>>, Diagnostic> {
    parsing::parse(rule, text, span).map_err(|mut error| {
        error.merge("a name", "an expression");
        error.merge("a name", "a formula");
        error.merge("an expression", "a formula");
        error.help = fix(error.before.trim_end(), &text[error.before.len()..]);
        error.into()
    })
}

/// Whether a line starts as only a line of the header can.
pub fn starts_header(text: &str) -> bool {
    parsing::parse(Rule::header_start, text, Span::NONE).is_ok()
}

pub fn starts_assumption(text: &str) -> bool {
    parsing::parse(Rule::assumption_start, text, Span::NONE).is_ok()
}

impl Grammar for Rule {
    type Parser = AddressParser;

    fn is_punctuation(self) -> bool {
        use Rule::{close, close_brace, comma, equals, open, open_brace, semicolon};
        matches!(self, open | close | open_brace | close_brace | comma | semicolon | equals)
    }

    fn describe(self) -> Option<&'static str> {
        Some(match self {
            Rule::expression | Rule::number | Rule::bracket | Rule::segment | Rule::set => {
                "an expression"
            }
            Rule::formulas | Rule::action | Rule::predicate => "a formula",
            Rule::name | Rule::array => "a name",
            Rule::label => "a label",
            Rule::sign => "an operator",
            Rule::condition => "`P{`",
            Rule::thick_arrow => "`⇒`",
            Rule::equals => "`=`",
            Rule::comma => "`,`",
            Rule::semicolon => "`;`",
            Rule::open | Rule::stepping => "`(`",
            Rule::close => "`)`",
            Rule::open_brace => "`{`",
            Rule::close_brace => "`}`",
            Rule::by_rows => "a layout such as `by rows`",
            Rule::substitution => "a replacement such as `a → b`",
            Rule::differs => "`≠`",
            Rule::in_word => "`in`",
            Rule::EOI => "the end of the line",
            _ => return None,
        })
    }
}

/// The remedy for slips that people often make.
fn fix(before: &str, rest: &str) -> Option<&'static str> {
    let after_operand = before.ends_with(|last: char| last.is_alphanumeric() || last == ')');
    let starts_operand =
        rest.starts_with(|first: char| first.is_alphanumeric() || "'’(".contains(first));
    if before.ends_with(':') && rest.starts_with('=') {
        Some("a send goes from left to right: `5 ⇒ a`")
    } else if (before.ends_with(':') && !before.contains('\''))
        || (rest.starts_with("..") && !rest.starts_with("..."))
    {
        Some("a label is followed by three dots: `M ...`")
    } else if rest.starts_with('.') && !rest.starts_with("..") {
        Some("a number has digits on both sides of its point: `0.5`")
    } else if rest.starts_with('#') {
        Some("a comment is written `[text]` or `// text`")
    } else if rest.starts_with('%') {
        Some("the remainder is written `mod`")
    } else if rest.starts_with('(')
        && before.rsplit(' ').next().is_some_and(|word| ["P", "Р"].contains(&word))
    {
        Some("a condition goes in braces: `P{'a < 0}`")
    } else if after_operand && starts_operand {
        Some("there is no implied multiplication: write `×` or `*`, or `;` between formulas")
    } else {
        None
    }
}
