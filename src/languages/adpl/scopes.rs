//! Which subprogram each line belongs to, and which variables each has.

use rustc_hash::FxHashSet;

use super::tree::{Expression, Line, Term, Word};
use crate::base::diagnostics::{Diagnostic, Span};
use crate::base::text::counted;

/// The scope of the lines outside every subprogram.
pub const MAIN: usize = 0;

pub struct Scopes<'a> {
    pub of_line: Vec<usize>,
    /// The variables of each scope in the order of first mention, which decides their addresses.
    pub variables: Vec<Vec<&'a str>>,
}

impl<'a> Scopes<'a> {
    /// A subprogram runs from a line of parameters to the first line that is `Ret` alone.
    pub fn of(lines: &[Line<'a>], errors: &mut Vec<Diagnostic>) -> Self {
        let mut scopes = Self { of_line: Vec::new(), variables: vec![Vec::new()] };
        let mut scope = MAIN;
        for line in lines {
            if line.starts_subprogram() {
                errors.extend(heading_error(line));
                scope = scopes.variables.len();
                scopes.variables.push(Vec::new());
            }
            scopes.of_line.push(scope);
            for statement in &line.statements {
                statement.walk(&mut |statement| {
                    for expression in statement.expressions() {
                        mentions(expression, &mut scopes.variables[scope]);
                    }
                });
            }
            if line.ends_subprogram() {
                scope = MAIN;
            }
        }
        for variables in &mut scopes.variables {
            let mut seen = FxHashSet::default();
            variables.retain(|name| seen.insert(*name));
        }
        scopes
    }
}

/// A mention inside a list or after a function makes no variable in ADPL.
fn mentions<'a>(expression: &Expression<'a>, names: &mut Vec<&'a str>) {
    match expression.it {
        Term::Variable(name) => names.push(name),
        Term::Function(..) => {}
        _ => expression.operands().iter().for_each(|operand| mentions(operand, names)),
    }
}

fn heading_error(line: &Line) -> Option<Diagnostic> {
    if line.labels.is_empty() {
        let error = Diagnostic::error(line.statements[0].span, "this subprogram has no name");
        return Some(error.with_help("label the line of its parameters: `@f ... Nil => x`"));
    }
    let other = line.statements.iter().find(|statement| statement.parameter().is_none())?;
    let error = Diagnostic::error(other.span, "a subprogram's first line holds only parameters");
    Some(error.with_help("move this to the next line"))
}

pub fn unknown_label(label: &Word) -> Diagnostic {
    Diagnostic::error(label.span, format!("no line is labelled `{}`", label.it))
}

pub fn wrong_arity(callee: &str, taken: usize, given: usize, span: Span) -> Diagnostic {
    let taken = counted(taken, "argument");
    Diagnostic::error(span, format!("`{callee}` takes {taken}, not {given}"))
}
