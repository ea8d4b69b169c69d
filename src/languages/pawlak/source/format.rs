//! The usual layout of a file. Only spaces and the signs of operations change.

use super::document::{Document, Line, Statement};
use crate::base::diagnostics::Span;
use crate::languages::pawlak::notation::{Spacing, comment_start};
use crate::languages::pawlak::{Datum, Form, Formula, Sign, Symbol};

pub fn format(document: &Document, text: &str, whole: Span) -> String {
    let source =
        |span: Span| &text[(span.start - whole.start) as usize..(span.end - whole.start) as usize];
    let (mut output, mut depth) = (String::new(), 0_usize);
    for Line { span, statements, comment } in &document.lines {
        let mut indent = depth;
        for (statement, _) in statements {
            match statement {
                Statement::Begin => depth += 1,
                Statement::Step(step)
                    if step.formula.is_none()
                        && step.iteration.as_ref().is_some_and(|it| it.first.is_none()) =>
                {
                    depth = depth.saturating_sub(1);
                }
                _ => {}
            }
            indent = indent.min(depth);
        }
        let line = if source(*span).contains('\n') {
            source(*span).to_owned()
        } else {
            let texts: Vec<_> =
                statements.iter().map(|(it, span)| statement(it, *span, &source)).collect();
            let line = format!("{}  {}", texts.join("; "), comment.map_or("", &source));
            format!("{}{}", "  ".repeat(indent), line.trim())
        };
        if !line.trim().is_empty() || !(output.is_empty() || output.ends_with("\n\n")) {
            output.push_str(line.trim_end());
            output.push('\n');
        }
    }
    output.truncate(output.trim_end().len() + usize::from(!output.is_empty()));
    output
}

fn statement<'a>(statement: &Statement, span: Span, source: &impl Fn(Span) -> &'a str) -> String {
    let formula = match statement {
        Statement::Definition(definition) => Some(&definition.body),
        Statement::Step(step) => step.formula.as_ref(),
        _ => None,
    };
    let Some((formula, [first, .., last] | [first @ last])) =
        formula.map(|it| (it, &it.symbols[..]))
    else {
        return spaced(source(span));
    };
    let before = spaced(source(Span { end: first.span.start, ..span }));
    let after = spaced(source(Span { start: last.span.end, ..span }));
    let tidy = Some(tidy(formula, source))
        .filter(|it| comment_start(it, formula.dialect.notation).is_none());
    let tidy = tidy.unwrap_or_else(|| source(first.span.to(last.span)).to_owned());
    format!("{before} {tidy} {after}").trim().to_owned()
}

fn spaced(text: &str) -> String {
    let text = text.replace('=', " = ").replace(',', ", ");
    text.split_whitespace().collect::<Vec<_>>().join(" ").replace(" ,", ",")
}

fn tidy<'a>(formula: &Formula, source: &impl Fn(Span) -> &'a str) -> String {
    let Formula { dialect, form, symbols, .. } = formula;
    let is_long = |symbol: &Symbol| match &symbol.sign {
        Sign::Datum(Datum::Name(_) | Datum::Parameter(_) | Datum::Value(_)) => {
            let text = source(symbol.span).trim_end_matches('\'');
            !text.starts_with('[') && text.chars().nth(1).is_some()
        }
        Sign::Datum(Datum::Call(_)) => *form != Form::Simplified,
        _ => false,
    };
    let spacing = Spacing::new(*dialect, symbols.len(), symbols.iter().any(is_long));
    let mut text = String::new();
    for (index, Symbol { sign, span }) in symbols.iter().enumerate() {
        text.push_str(spacing.before(index));
        match sign {
            Sign::Operation(operator) => text.push_str(&operator.to_string()),
            _ => text.extend(source(*span).split_whitespace()),
        }
    }
    text
}
