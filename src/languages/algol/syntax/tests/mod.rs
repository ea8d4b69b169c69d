mod errors;
mod grammar;
mod layout;
mod spellings;
mod words;

use super::parse;
use crate::base::diagnostics::{Diagnostic, Span};
use crate::languages::algol::tree::{Element, Expr, ExprKind, Statement, StatementKind};

/// A text does not start at 0 among the sources.
fn span_of(text: &str) -> Span {
    Span { start: 7, end: 7 + text.len() as u32 }
}

fn text_at(text: &str, span: Span) -> &str {
    &text[span.start as usize - 7..span.end as usize - 7]
}

#[track_caller]
fn program(text: &str) -> Statement {
    parse(text, span_of(text)).unwrap_or_else(|errors| panic!("{text}\n{errors:#?}")).0
}

#[track_caller]
fn errors(text: &str) -> Vec<Diagnostic> {
    parse(text, span_of(text)).expect_err(text)
}

/// The tree with no positions, by which two texts can be compared.
#[track_caller]
fn shape(text: &str) -> String {
    let tree = format!("{:?}", program(text));
    let pieces = tree.split("Span { start").enumerate();
    pieces.map(|(n, piece)| if n == 0 { piece } else { piece.split_once('}').unwrap().1 }).collect()
}

#[track_caller]
fn assert_same(text: &str, other: &str) {
    assert_eq!(shape(text), shape(other), "{text}");
}

/// The statements of a block.
#[track_caller]
fn statements(text: &str) -> Vec<StatementKind> {
    let StatementKind::Block(_, statements) = program(text).kind else { panic!("{text}") };
    statements.into_iter().map(|statement| statement.kind).collect()
}

/// Checks how an expression is read, against a form with every operation in brackets.
#[track_caller]
fn assert_reads(expression: &str, expected: &str) {
    let text = format!("begin x := {expression}; end");
    let StatementKind::Assign(_, value) = &statements(&text)[0] else { panic!("{text}") };
    assert_eq!(show(value), expected, "{expression}");
    assert_eq!(text_at(&text, value.span), expression);
}

fn show(expr: &Expr) -> String {
    let list = |items: &[Expr]| items.iter().map(show).collect::<Vec<_>>().join(", ");
    match &expr.kind {
        ExprKind::Integer(integer) => integer.to_string(),
        ExprKind::Real(real) => format!("{real:?}"),
        ExprKind::Logical(logical) => logical.to_string(),
        ExprKind::String(string) => format!("«{string}»"),
        ExprKind::Word(parts) => {
            let spell = |part: &Vec<Element>| part.iter().map(show_element).collect::<String>();
            format!("⟨{}⟩", parts.iter().map(spell).collect::<Vec<_>>().join("*"))
        }
        ExprKind::Name(name) => name.text.clone(),
        ExprKind::Subscripted(name, subscripts) => format!("{}[{}]", name.text, list(subscripts)),
        ExprKind::Call(name, arguments) => format!("{}({})", name.text, list(arguments)),
        ExprKind::Bracketed(inner) => show(inner),
        ExprKind::Unary(prefix, operand) => format!("({prefix:?} {})", show(operand)),
        ExprKind::Binary(left, infix, right) => {
            let infix = format!("{infix:?}").replace("Relation(", "").replace(')', "");
            format!("({} {infix} {})", show(left), show(right))
        }
        ExprKind::If(parts) => format!("If({})", list(&parts[..])),
    }
}

fn show_element(element: &Element) -> String {
    match element {
        Element::Character(c) => c.to_string(),
        Element::Keyword(keyword) => format!("[{keyword}]"),
        Element::Address(name) => format!("{{{}}}", name.text),
    }
}
