//! Reads an address function that stands by itself, as a debugger is given one.

use rustc_hash::FxHashSet;

use super::parse::{Rule, parse};
use super::{Built, Reader, lines};
use crate::address::program::{Expr, Name, Names, Program};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::limits;

/// Reads `text`, which lies at `span`. For the `indexed` arrays, `s_i` means `s_{i}`.
pub fn read_expression(
    text: &str,
    span: Span,
    names: &mut Names,
    indexed: FxHashSet<Name>,
) -> Built<Expr> {
    let mut errors = Vec::new();
    let lines = lines::split(text, span, &mut errors).lines;
    let line = match (errors.into_iter().next(), &lines[..]) {
        (Some(error), _) => return Err(error),
        (_, [line]) if !line.too_deep && line.tokens <= limits::FORMULA_LINE => line,
        (_, [_]) => return Err(Diagnostic::error(span, "this is too long, or nests too deeply")),
        _ => return Err(Diagnostic::error(span, "expected one address function")),
    };
    let mut nodes = parse(Rule::lone_expression, &line.text, line.span)?;
    let node = nodes.next().expect("the grammar requires this part");
    let mut program = Program { names: std::mem::take(names), ..Program::default() };
    let mut reader =
        Reader { indexed, line: line.span, in_header: false, ..Reader::new(&mut program) };
    let expression = reader.expression(node);
    *names = program.names;
    expression
}
