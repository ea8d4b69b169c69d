//! The formatter. The printer starts from a program, and so knows nothing of how it was written.
//! This starts from the parse tree, and keeps numbers, brackets, comments and line breaks.

mod expression;
mod latex;
mod rows;
mod tokens;

pub use latex::latex;

use self::rows::Row;
use super::{Spelling, parse};
use crate::address::program::{Expr, Program};
use crate::base::diagnostics::{Diagnostic, Span};

/// A text in the usual layout. With no `spelling` it keeps the one that it mostly has.
pub fn format(
    text: &str,
    span: Span,
    spelling: Option<Spelling>,
) -> Result<String, Vec<Diagnostic>> {
    let program = parse(text, span)?;
    let spelling = spelling.unwrap_or_else(|| rows::usual_spelling(text, span));
    let formatted: String =
        rows::of(text, span, &program, spelling)?.iter().map(Row::text).collect();
    // The result takes the place of somebody's only copy, so it is not taken on trust.
    if formatted != text
        && !parse(&formatted, span).is_ok_and(|reread| meaning(reread) == meaning(program))
    {
        let error = Diagnostic::error(span.part(0..0), "formatting would change this program");
        return Err(error.with_help("a name may be a keyword in the other spelling").into());
    }
    Ok(formatted)
}

/// A program without what a change of spelling or layout may change.
pub(super) fn meaning(mut program: Program) -> impl PartialEq + std::fmt::Debug {
    program.walk_formulas_mut(&mut |formula| formula.expressions_mut(&mut |e, _| e.uncircle()));
    let Program { names, header, lines, .. } = program;
    let mut declarations: Vec<_> = header.declarations.into_iter().map(|each| each.kind).collect();
    declarations.iter_mut().for_each(|kind| kind.expressions_mut(&mut Expr::uncircle));
    let mut assumed: Vec<_> = header.assumptions.into_iter().map(|each| each.assumption).collect();
    assumed.iter_mut().for_each(|each| each.expressions_mut(&mut Expr::uncircle));
    let names: Vec<_> = names.iter().map(|name| names[name].to_owned()).collect();
    let lines: Vec<_> = lines.into_iter().map(|line| (line.labels, line.formulas)).collect();
    (names, declarations, assumed, lines)
}
