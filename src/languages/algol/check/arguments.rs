//! Whether actual parameters suit formal ones (Revised Report, §4.7.5).

use super::super::bindings::Bindings;
use super::super::standard::{OnWords, Standard, Takes};
use super::super::symbols::{Id, Role, Table};
use super::super::tree::{Expr, ExprKind, Specifier, Type};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::text::counted;

/// What is wrong with a call of a declared or a standard procedure.
///
/// Where the callee comes through a parameter, this is an error only if the call is made.
pub fn mismatch(
    (callee, arguments, span): (Id, &[Expr], Span),
    table: &Table,
    bindings: &Bindings,
) -> Option<Diagnostic> {
    let name = table[callee].name;
    let count = table.parameter_count(callee, arguments.len());
    let error = if count != arguments.len() {
        let takes = counted(count, "argument");
        Diagnostic::error(span, format!("`{name}` takes {takes}, not {}", arguments.len()))
    } else {
        let wants: Vec<_> = match &table[callee].role {
            Role::Procedure { formals, .. } => {
                let pairs = formals.clone().zip(arguments);
                pairs.map(|(formal, actual)| unmet(formal, actual, table, bindings)).collect()
            }
            Role::Standard(standard) => {
                let pairs = standard.takes(count).into_iter().zip(arguments);
                pairs.map(|(takes, actual)| unmet_standard(takes, actual, table)).collect()
            }
            _ => Vec::new(),
        };
        let (wanted, actual) = wants.into_iter().zip(arguments).find(|(want, _)| want.is_some())?;
        let (wanted, found) = (wanted?, describe(actual, table)?);
        Diagnostic::error(actual.span, format!("`{name}` takes {wanted} here, not {found}"))
    };
    Some(match table[callee].span {
        Span::NONE => error,
        declared => error.with_related(declared, "it is declared here"),
    })
}

fn describe(actual: &Expr, table: &Table) -> Option<String> {
    let description = table.sort_of(actual)?.description();
    Some(match table.named_by(actual) {
        Some(named) if is_fix(named, table) => "`fix`, which needs its own call".to_owned(),
        Some(named) if table.parameter_count(named, 0) > 0 => description + " with parameters",
        _ => description,
    })
}

/// It finds variables by the place of its call, which a parameter would hide.
fn is_fix(symbol: Id, table: &Table) -> bool {
    matches!(table[symbol].role, Role::Standard(Standard::Words(OnWords::Fix)))
}

/// What a formal asks for, if an actual is not that.
fn unmet(formal: Id, actual: &Expr, table: &Table, bindings: &Bindings) -> Option<String> {
    let (wanted, found) = (table[formal].sort?, table.sort_of(actual)?);
    let is_met = match (wanted, found) {
        (Specifier::Simple(of), _) => has_value(of, actual, table),
        (Specifier::Array(Some(wanted)), Specifier::Array(Some(found))) => {
            // Integers can be read as reals, but nothing would round what is assigned.
            let is_read = found == Type::Integer && !bindings.is_assigned(formal, table);
            let converts = !table[formal].is_by_name() || is_read;
            wanted == found || (converts && wanted.agrees_with(found))
        }
        (Specifier::Array(_), Specifier::Array(_)) => true,
        (Specifier::Procedure(_), Specifier::Procedure(found)) => {
            let named = table.named_by(actual)?;
            let agrees = match table[formal].role {
                Role::Formal { specified: Some(Specifier::Procedure(Some(wanted))), .. } => {
                    found.map_or(table[named].is_formal(), |found| wanted.agrees_with(found))
                }
                _ => true,
            };
            agrees && !is_fix(named, table)
        }
        (Specifier::Label, _) => is_designational(actual, table),
        _ => wanted == found,
    };
    (!is_met).then(|| wanted.description())
}

fn unmet_standard(takes: Takes, actual: &Expr, table: &Table) -> Option<String> {
    let is_string = table.sort_of(actual)? == Specifier::String;
    let has = |of| has_value(of, actual, table);
    let (is_met, wanted) = match takes {
        Takes::Value(of) => (has(of), Specifier::Simple(of).description()),
        Takes::Variable(of) => {
            let wanted = Specifier::Simple(of).description() + " variable";
            (table.is_variable(actual) && has(of), wanted)
        }
        Takes::String => (is_string, "a string".to_owned()),
        Takes::StringOrWord => (is_string || has(Type::Word), "a string or a word".to_owned()),
        Takes::Printable => {
            (is_string || table.type_of(actual).is_some_and(has), "a value or a string".to_owned())
        }
    };
    (!is_met).then_some(wanted)
}

fn has_value(of: Type, actual: &Expr, table: &Table) -> bool {
    table.type_of(actual).is_some_and(|found| found.agrees_with(of))
        && table.named_by(actual).is_none_or(|named| table.parameter_count(named, 0) == 0)
}

fn is_designational(expression: &Expr, table: &Table) -> bool {
    match &expression.kind {
        ExprKind::Bracketed(inner) => is_designational(inner, table),
        ExprKind::If(parts) => parts[1..].iter().all(|part| is_designational(part, table)),
        ExprKind::Integer(_) => table.label_of(expression).is_some(),
        _ => table.sort_of(expression).is_none_or(|sort| sort == Specifier::Label),
    }
}
