//! The reader. Each builder is named after the rule of the grammar that it takes.

mod expression;
mod statement;

use pest_derive::Parser;

use super::tree::{Line, Located, Word};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;
use crate::base::parsing::{self, Grammar, Nesting, SyntaxError};

#[derive(Parser)]
#[grammar = "languages/adpl/parse/grammar.pest"]
pub struct AdplParser;

type Node<'a> = parsing::Node<'a, Rule>;
type Built<T> = Result<T, Diagnostic>;

/// The lines that hold a label or a statement.
pub fn lines<'a>(text: &'a str, span: Span, errors: &mut Vec<Diagnostic>) -> Vec<Line<'a>> {
    let mut lines = Vec::new();
    for (line, span) in parsing::lines(text, span) {
        match Reader::default().line(line, span) {
            Ok(line) if line.labels.is_empty() && line.statements.is_empty() => {}
            Ok(line) => lines.push(line),
            Err(error) => errors.push(error),
        }
        if errors.len() >= limits::ERRORS {
            break;
        }
    }
    lines
}

#[derive(Default)]
struct Reader {
    depth: usize,
    /// The binary operations so far on the line, which bound the depth of its trees.
    signs: usize,
}

impl Reader {
    fn line<'a>(&mut self, text: &'a str, span: Span) -> Built<Line<'a>> {
        let code = text.split_once("//").map_or(text, |(code, _)| code).trim_end();
        check_size(code, span)?;
        let mut line = Line { labels: Vec::new(), statements: Vec::new(), span };
        for node in parsing::parse(Rule::line, code, span).map_err(|it| explain(it, code))? {
            match node.rule() {
                Rule::mark => line.labels.push(word(&node)),
                Rule::statements => line.statements = self.statements(&node)?,
                _ => {}
            }
        }
        Ok(line)
    }

    fn nested<T>(&mut self, node: &Node, build: impl FnOnce(&mut Self) -> Built<T>) -> Built<T> {
        if self.depth == limits::NESTING {
            return Err(parsing::too_deep(node.span()));
        }
        self.depth += 1;
        let built = build(self);
        self.depth -= 1;
        built
    }
}

fn word<'a>(node: &Node<'a>) -> Word<'a> {
    Located { it: node.as_str(), span: node.span() }
}

/// Bounds the parser's stack and memory. [`Reader::nested`] then counts the levels exactly.
fn check_size(code: &str, span: Span) -> Built<()> {
    let words = code.split(|next: char| !next.is_ascii_alphabetic());
    let openings = words.filter(|&word| word == "P" || expression::builtin(word).is_some());
    let unpaired = openings.count() + code.matches('`').count();
    let mut nesting = Nesting { open_brackets: 0, unpaired };
    for (at, next) in code.char_indices() {
        nesting.count_bracket(next);
        if nesting.is_too_deep(limits::OPERATIONS) {
            return Err(parsing::too_deep(span.part(at..at + next.len_utf8())));
        }
    }
    if code.len() > limits::HEADER_LINE {
        let message = format!("this line has more than {} bytes", limits::HEADER_LINE);
        return Err(Diagnostic::error(span, message).with_help("split it"));
    }
    Ok(())
}

fn explain<'a>(mut error: SyntaxError<'a>, code: &'a str) -> Diagnostic {
    let tokens = parsing::parse(Rule::token, &code[error.before.len()..], Span::NONE);
    error.found = tokens.into_iter().flatten().next().map_or("", |token| token.as_str());
    for narrow in ["`;`", "the end of the line"] {
        error.merge(narrow, "a formula");
    }
    let expects = |wanted| error.expected.contains(&wanted);
    let may_compare = expects("`}`") && expects("an operator");
    error.help = match error.found {
        _ if expects("the label of the loop's end") => Some("name the label that ends the loop"),
        "..." => Some("a label starts with `@`: `@again ...`"),
        "=" if may_compare => Some("equality is written `==`"),
        "!" if may_compare => Some("inequality is written `/=`"),
        _ if expects("`|`") => Some("a predicate needs its `|` even if nothing follows"),
        _ if expects("`(`") && expects("an expression") => {
            Some("a function takes all the expressions that follow it: put it in brackets")
        }
        _ => None,
    };
    error.into()
}

impl Grammar for Rule {
    type Parser = AdplParser;

    fn describe(self) -> Option<&'static str> {
        Some(match self {
            Self::statement | Self::phrase => "a formula",
            Self::expression | Self::number => "an expression",
            Self::rule => "a rule such as `a -> b`",
            Self::mark | Self::label => "a label",
            Self::end_label => "the label of the loop's end",
            Self::name => "a name",
            Self::sign => "an operator",
            Self::arithmetic_sign => "a sign of arithmetic",
            Self::arrow | Self::thick_arrow => "`=>`",
            Self::thin_arrow => "`->`",
            Self::dots => "`...`",
            Self::otherwise => "`|`",
            Self::separator | Self::semicolon => "`;`",
            Self::comma => "`,`",
            Self::backtick => "a closing backtick",
            Self::open => "`(`",
            Self::close => "`)`",
            Self::open_brace => "`{`",
            Self::close_brace => "`}`",
            Self::close_list => "`]`",
            Self::EOI => "the end of the line",
            _ => return None,
        })
    }

    fn is_punctuation(self) -> bool {
        use Rule::{close, close_brace, comma, open, open_brace, semicolon, separator};
        matches!(self, open | close | open_brace | close_brace | comma | semicolon | separator)
    }
}
