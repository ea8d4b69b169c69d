//! Parse trees of lines, and syntax errors in our words.

pub use crate::address::syntax::grammar::Rule;
use crate::address::syntax::peg::{self, Failure, Nodes};
use crate::base::diagnostics::{Diagnostic, Span};

pub type Node<'a> = peg::Node<'a, Rule>;

/// Parses a logical line, which lies at `span`.
pub fn parse(rule: Rule, text: &str, span: Span) -> Result<Nodes<'_, Rule>, Diagnostic> {
    peg::parse(rule, text).map_err(|failure| explain(failure, text, span))
}

/// Whether a line starts as only a line of the header can.
pub fn starts_header(text: &str) -> bool {
    peg::parse(Rule::header_start, text).is_ok()
}

pub fn starts_assumption(text: &str) -> bool {
    peg::parse(Rule::assumption_start, text).is_ok()
}

/// The children of a node, without brackets and commas.
pub fn parts(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    use Rule::{close, close_brace, comma, equals, open, open_brace, semicolon};
    let is_punctuation =
        |rule| matches!(rule, open | close | open_brace | close_brace | comma | semicolon | equals);
    node.into_children().filter(move |child| !is_punctuation(child.rule()))
}

/// The first `N` [`parts`] of a node, for a rule that always has them.
pub fn first_parts<const N: usize>(node: Node<'_>) -> [Node<'_>; N] {
    let mut parts = parts(node);
    std::array::from_fn(|_| parts.next().expect("the grammar requires this part"))
}

fn explain(Failure { at, expected }: Failure<Rule>, text: &str, span: Span) -> Diagnostic {
    let (before, rest) = text.split_at(at);
    let word = rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len());
    let found = &rest[..word.max(rest.chars().next().map_or(0, char::len_utf8))];
    let message = match found.chars().next() {
        None => "the line ends too early".to_owned(),
        Some(first) if first.is_control() => {
            format!("unexpected character {}", first.escape_unicode())
        }
        Some(_) => format!("unexpected `{}`", found.chars().take(40).collect::<String>()),
    };
    let mut diagnostic = Diagnostic::error(span.part(at..at + found.len()), message);
    diagnostic.notes.extend(expectation(&expected));
    diagnostic.help = fix(before.trim_end(), rest).map(str::to_owned);
    diagnostic
}

fn expectation(rules: &[Rule]) -> Option<String> {
    let mut wanted: Vec<_> = rules.iter().filter_map(|&rule| describe(rule)).collect();
    wanted.sort_unstable();
    wanted.dedup();
    if wanted.contains(&"a formula") || wanted.contains(&"an expression") {
        wanted.retain(|&other| other != "a name");
    }
    if wanted.contains(&"a formula") {
        wanted.retain(|&other| other != "an expression");
    }
    let last = wanted.pop()?;
    Some(if wanted.is_empty() {
        format!("expected {last}")
    } else {
        format!("expected {} or {last}", wanted.join(", "))
    })
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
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
        Rule::line_end => "the end of the line",
        _ => return None,
    })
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
